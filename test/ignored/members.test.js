import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { transformSync } from 'esbuild';
import { roasteryJson } from '../diagnose/support.js';
import { checkout, node, project } from '../support/project.js';
import { reports, source, warningsOf } from './support.js';

const BOILER = source(`const warmUp = Symbol(), other = Symbol();
  export class Machine {
    calls: string[] = [];
    get [Symbol.toStringTag]() { return 'machine'; }
    [other]() { this.calls.push('never'); }
    @PostConstruct() async [warmUp]() { await null; this.calls.push('warm'); }
    @PreDestroy() [Symbol.for('drain')]() { this.calls.push('drain'); }
  }
  @Component() export class Boiler extends Machine {
    @PostConstruct() check() { this.calls.push('check'); }
    @PreDestroy() [Symbol.dispose]() { this.calls.push('dispose'); }
  }`);

async function callsOf(t, files) {
  const { context, warnings } = await warningsOf(t, files);
  const { calls } = context.getBean('boiler');
  await context.close();
  t.deepEqual(warnings, []);
  return calls;
}

const tsconfig = (experimentalDecorators) => ({
  compilerOptions: { module: 'nodenext', target: 'es2022', experimentalDecorators, noCheck: true, types: [] },
});

const SHAPES = {
  'the source': (_, options) => ({ 'tsconfig.json': options, 'src/app.ts': BOILER }),
  "esbuild's output": (_, tsconfigRaw) => ({
    'src/app.js': transformSync(BOILER, { loader: 'ts', target: 'es2022', tsconfigRaw }).code,
  }),
  async "tsc's output"(t, options) {
    const cwd = project(t, { 'tsconfig.json': options, 'app.ts': BOILER });
    await node([join(checkout, 'node_modules/typescript/bin/tsc')], { cwd });
    return { 'src/app.js': readFileSync(join(cwd, 'app.js')) };
  },
};

for (const isLegacy of [false, true]) {
  for (const [shape, filesOf] of Object.entries(SHAPES)) {
    test(`init and destroy methods with symbols for names run once each, in ${shape} (legacy: ${isLegacy})`, async (t) => {
      t.deepEqual(await callsOf(t, await filesOf(t, tsconfig(isLegacy))), ['warm', 'check', 'dispose', 'drain']);
    });
  }
}

test('an init method is found by a constant or by a name that only a run can tell', async (t) => {
  const code = `const FILL = 'fill', heat = Symbol(), name = () => 'vent';
    export class Machine { calls: string[] = []; @PostConstruct() [name()]() { this.calls.push('vent'); } }
    @Component() export class Boiler extends Machine {
      @PostConstruct() [heat]() { this.calls.push('heat'); }
      @PostConstruct() [FILL]() { this.calls.push('fill'); }
    }`;
  t.deepEqual(await callsOf(t, code), ['vent', 'heat', 'fill']);
});

test('an override of a symbol method runs once, and a like-named symbol of another module is another method', async (t) => {
  const files = {
    'src/machine.ts': source(`export const shared = Symbol(); const init = Symbol('init');
      export class Machine {
        calls: string[] = [];
        @PostConstruct() [init]() { this.calls.push('machine'); }
        @PostConstruct() [shared]() { this.calls.push('overridden'); }
      }`),
    'src/boiler.ts': source(`import { Machine, shared } from './machine.js'; const init = Symbol('init');
      @Component() @Scope('prototype') export class Boiler extends Machine {
        @PostConstruct() [init]() { this.calls.push('boiler'); }
        @PostConstruct() [shared]() { this.calls.push('override'); }
      }`),
  };
  const { context } = await warningsOf(t, files);
  for (let round = 0; round < 40; round++)
    t.deepEqual(context.getBean('boiler').calls, ['machine', 'override', 'boiler']);
});

test('a computed init method that cannot be told from another is warned of, and neither is called', async (t) => {
  const code = `const name = () => 'vent';
    @Component() export class Boiler { @PostConstruct() [Symbol.for('a')]() { throw 1; } [name()]() { throw 2; } }`;
  t.deepEqual((await warningsOf(t, code)).warnings, [
    "The method [Symbol.for('a')]() of Boiler is not called, because it cannot be told from the other computed ones.",
  ]);
});

test('a Value<> field with no decorator is filled, unless the class or its maker has set it', async (t) => {
  const code = `type Seats = Value<number, '\${seats}'>;
    export class Room { floor?: Value<string, '\${floor:ground}'>; }
    @Service() @Scope('prototype') export class Door extends Room {
      capacity!: Value<number, '\${seats}'>;
      aliased!: Seats;
      doubled!: Value<number, '#{\${seats} * 2}'>;
      own: Value<number, '\${missing}'>;
      constructor(readonly given: Value<number, '\${other:7}'>) { super(); this.own = 1; }
    }
    export class Gate { capacity!: Value<number, '\${missing}'>; }
    @Configuration() export class Gates { @Bean() gate(): Gate { return Object.assign(new Gate(), { capacity: 3 }); } }`;
  const { context, warnings } = await warningsOf(t, code, { properties: { seats: 40 } });
  for (let round = 0; round < 40; round++)
    t.deepEqual(
      { ...context.getBean('door') },
      { floor: 'ground', capacity: 40, aliased: 40, doubled: 80, own: 1, given: 7 },
    );
  t.is(context.getBean('gate').capacity, 3);
  t.deepEqual(warnings, []);
});

for (const lazy of [false, true]) {
  test(`a Value<> field whose property is missing fails check, but not the start (lazy: ${lazy})`, async (t) => {
    const code = `@Service() @Lazy(false) export class Door { capacity!: Value<number, '\${seats}'>; }`;
    const { root, context, warnings } = await warningsOf(t, code, { lazy });
    t.is(context.getBean('door').capacity, undefined);
    t.regex(warnings.join(), /seats/);
    const { faults } = await roasteryJson(root, 'check', '--scan', 'src');
    t.like(faults, [{ code: 'UNRESOLVED_PLACEHOLDER', path: ['door'] }]);
  });
}

test('a field of a marker type that nothing injects is reported', async (t) => {
  const code = `@Service() export class Cup {}
    @Service() export class Till {
      cup!: Qualifier<Cup, 'cup'>;
      later?: Lazy<Cup>;
      seats: Value<number, '\${seats:1}'> = 10;
      static floor: Value<number, '\${floor:1}'>;
      @Autowired() injected!: Lazy<Cup>;
      kept: Lazy<Cup>;
      constructor(cup: Lazy<Cup>, readonly other: Qualifier<Cup, 'cup'>) { this.kept = cup; }
    }`;
  await reports(t, code, [
    'The field Till.cup is of the type Qualifier<>, but nothing injects it.',
    'The field Till.later is of the type Lazy<>, but nothing injects it.',
    'The field Till.seats is of the type Value<>, but nothing injects it.',
    'The field Till.floor is of the type Value<>, but nothing injects it.',
  ]);
});
