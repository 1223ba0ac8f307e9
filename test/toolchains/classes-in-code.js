// Nothing is scanned here: each class is handed over as itself, and must get all its decorators under every tool.

export const EXPECTED = JSON.stringify({
  names: ['shop', 'ticket', 'till', 'spare', 'brewer'],
  isPrototype: [true, true],
  till: ['shot', 12, true],
  created: ['shot', 'opened'],
  wired: 'shot',
  destroyed: ['opened', 'shut'],
  kind: 'Espresso',
});

export const FILES = {
  'tsconfig.json': {
    include: ['main.ts', 'report.ts', 'lib'],
    compilerOptions: { module: 'nodenext', target: 'es2022', rootDir: '.', outDir: 'dist', types: ['node'] },
  },
  'lib/parts.ts': `import { Autowired, Bean, type Class, Configuration, PostConstruct, PreDestroy, Scope, Value } from 'roastery';
    export interface Brewer { brew(): string }
    export class Espresso implements Brewer { brew() { return 'shot'; } }
    @Configuration() export class Shop { @Bean() brewer(): Brewer { return new Espresso(); } }
    @Scope('prototype') export class Ticket {}
    export class Till {
      @Autowired() brewer!: Brewer;
      @Value('\${seats}') seats!: number;
      @Value('./lib/parts.ts#Espresso') kind!: Class;
      isOpen = false;
      @PostConstruct() open(): void { this.isOpen = true; }
    }
    export class Visit {
      log: string[] = [];
      constructor(readonly brewer: Brewer) {}
      @PostConstruct() open(): void { this.log.push('opened'); }
      @PreDestroy() shut(): void { this.log.push('shut'); }
    }
    export class Guest { @Autowired() brewer!: Brewer; }`,
  'report.ts': `import { ApplicationContext } from 'roastery';
    import { Guest, Shop, Ticket, Till, Visit } from './lib/parts.js';
    export async function report(): Promise<string> {
      const context = new ApplicationContext({ properties: { seats: 12 } }).register(Shop, Ticket).registerBean(Till);
      context.registerBeanDefinition('spare', { beanClass: Ticket });
      await context.refresh();
      const till = context.getBean(Till);
      const visit = context.createBean(Visit);
      const created = [visit.brewer.brew(), ...visit.log];
      const guest = new Guest();
      context.autowireBean(guest);
      await context.destroyBean(visit);
      return JSON.stringify({
        names: context.getBeanDefinitionNames(),
        isPrototype: ['ticket', 'spare'].map((name) => context.isPrototype(name)),
        till: [till.brewer.brew(), till.seats, till.isOpen],
        created,
        wired: guest.brewer.brew(),
        destroyed: visit.log,
        kind: till.kind.name,
      });
    }`,
  'main.ts': "import { report } from './report.js'; console.log(await report());",
};
