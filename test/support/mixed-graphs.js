// Random applications that mix settings, processors, aspects, factories, scopes, parents and async beans.
// Each is a folder of sources whose beans say what happens to them. `observe-graphs.js` runs them.
import fc from 'fast-check';

const mostly = (usual, ...others) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight: 1 }, { arbitrary: fc.constantFrom(...others), weight: 1 });
const rarely = fc.nat(4).map((roll) => roll === 0);

const bean = fc.record({
  madeBy: mostly('constructor', 'method', 'factoryBean'),
  scope: mostly('singleton', 'prototype', 'prototype', 'shift'),
  needs: fc.array(fc.record({ pick: fc.nat(20), as: mostly('bean', 'lazy', 'provider', 'list') }), { maxLength: 3 }),
  field: fc.option(fc.nat(20)),
  setting: mostly(undefined, '${size}', '${absent:7}', '#{${size} + 1}'),
  hasInit: fc.boolean(),
  waits: rarely,
  isAdvised: rarely,
  isReplaced: rarely,
});

export const mixedGraphs = fc.record({
  beans: fc.array(bean, { minLength: 3, maxLength: 8 }),
  /** How many of the last beans live in a parent context. */
  inParent: fc.nat(2),
  hasProcessor: fc.boolean(),
  hasWaits: fc.boolean(),
  /** Which call of the application's code throws, in the runs that have a failure. */
  failingCall: fc.nat(12),
});

const IMPORTS = `import { Around, Aspect, Autowired, Bean, Component, Configuration, PostConstruct, PreDestroy, Scope } from 'roastery';
import type { BeanPostProcessor, FactoryBean, Lazy, ObjectProvider, ProceedingJoinPoint, Value } from 'roastery';
declare function say(event: string): void;`;

const PARAMETERS = {
  bean: (type) => type,
  lazy: (type) => `Lazy<${type}>`,
  provider: (type) => `ObjectProvider<${type}>`,
  list: (type) => `${type}[]`,
};
const USES = {
  bean: (value) => `${value}.describe()`,
  lazy: (value) => `${value}.describe()`,
  provider: (value) => `${value}.getObject().describe()`,
  list: (value) => `${value}.map((item) => item.describe())`,
};

/** The files of one application. The first bean is a prototype, so that it can be asked for until it is hot. */
export function sourcesOf({ beans, inParent, hasProcessor, hasWaits }) {
  const firstInParent = beans.length - inParent;
  const later = (index, pick) => index + 1 + (pick % (beans.length - index - 1));
  const specs = beans.map((spec, index) => {
    const scope = index === 0 ? 'prototype' : spec.scope;
    const isLast = index === beans.length - 1;
    return {
      ...spec,
      index,
      scope,
      needs: isLast ? [] : spec.needs.map(({ pick, as }) => ({ as, type: `B${later(index, pick)}` })),
      field: isLast || spec.field === null ? undefined : `B${later(index, spec.field)}`,
      // A stand-in or a provider cannot wait, so only what exists by then may.
      waits: hasWaits && spec.waits && (index === 0 || (scope === 'singleton' && spec.madeBy !== 'factoryBean')),
    };
  });
  const fromParent = specs.slice(firstInParent).map(({ index }) => `B${index}`);
  const moduleOf = (own, imports) =>
    [IMPORTS, imports, ...own.toReversed().map(beanSource), aspectSource(own), hasProcessor && processorSource(own)]
      .filter(Boolean)
      .join('\n');
  return {
    'parent/beans.ts': moduleOf(specs.slice(firstInParent)),
    'child/beans.ts': moduleOf(specs.slice(0, firstInParent), `import { ${fromParent} } from '../parent/beans.js';`),
    'idle/processor.ts': `${IMPORTS}
      @Component() export class Idle implements BeanPostProcessor {
        postProcessBeforeInitialization(): void {}
        postProcessAfterInitialization(bean: object): object { return bean; }
      }`,
  };
}

function beanSource({ index, madeBy, scope, needs, field, setting, hasInit, waits }) {
  const [type, name] = [`B${index}`, `b${index}`];
  const declared = needs.map(({ as, type: needed }, at) => `p${at}: ${PARAMETERS[as](needed)}`);
  if (setting) declared.push(`size: Value<number, '${setting}'>`);
  const args = declared.map((parameter) => parameter.split(':')[0]);
  const parameters = declared.map((parameter) => `readonly ${parameter}`);
  const parts = needs.map(({ as }, at) => USES[as](`this.p${at}`));
  const decorators = madeBy === 'constructor' ? `@Component('${name}') @Scope('${scope}')` : '';
  const pause = waits ? `await null; say('${name} has waited');` : '';
  const product = `${decorators} export class ${type} {
    ${field ? `@Autowired() other?: ${field};` : ''}
    isOpen = false;
    constructor(${parameters}) { say('new ${name}'); }
    ${hasInit || waits ? `@PostConstruct() ${waits ? 'async' : ''} open() { say('open ${name}'); ${pause} this.isOpen = true; }` : ''}
    @PreDestroy() shut() { say('shut ${name}'); }
    describe(): unknown { return ['${name}', this.isOpen, ${setting ? 'this.size' : 'null'}, ${field ? 'this.other?.describe()' : 'null'}, ${parts}]; }
  }`;
  if (madeBy === 'constructor') return product;
  if (madeBy === 'method') {
    return `${product} @Configuration() export class Makes${type} {
      @Bean() @Scope('${scope}') ${waits ? 'async' : ''} ${name}(${declared}): ${waits ? `Promise<${type}>` : type} {
        say('call ${name}'); ${pause} return new ${type}(${args});
      }
    }`;
  }
  return `${product} @Component('${name}') @Scope('${scope}') export class Makes${type} implements FactoryBean<${type}> {
    constructor(${parameters}) { say('new &${name}'); }
    getObject(): ${type} { say('get ${name}'); return new ${type}(${args.map((arg) => `this.${arg}`)}); }
  }`;
}

function aspectSource(specs) {
  const pointcut = specs.flatMap(({ index, isAdvised }) => (isAdvised ? `execution(* *..B${index}.describe(..))` : []));
  return (
    pointcut.length > 0 &&
    `@Aspect() @Component() export class Watch${specs[0].index} {
      @Around('${pointcut.join(' || ')}') watch(point: ProceedingJoinPoint): unknown { return ['advised', point.proceed()]; }
    }`
  );
}

function processorSource(specs) {
  const replaced = specs.flatMap(({ index, isReplaced }) => (isReplaced ? `'b${index}'` : []));
  return `@Component() export class Processor implements BeanPostProcessor {
    postProcessBeforeInitialization(bean: object, name: string): void { if (/^b\\d/.test(name)) say('before ' + name); }
    postProcessAfterInitialization(bean: any, name: string): object | undefined {
      if (!([${replaced}] as string[]).includes(name) || !bean.describe) return undefined;
      say('replace ' + name);
      return Object.create(bean, { describe: { value: () => ['replaced', bean.describe()] } });
    }
  }`;
}
