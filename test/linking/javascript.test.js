import test from 'ava';
import { describeType } from 'roastery';
import { start } from '../support/project.js';
import { mapValues, parameterTypes, typesOf } from './support.js';

test('plain JavaScript is wired by its doc comments', async (t) => {
  const context = await start(t, {
    'src/ports.d.ts': 'export interface Repo<T> { all(): T[] }',
    'src/app.js': `import { Service } from 'roastery';
      /** @import { Repo } from './ports.js' */
      /** @typedef {import('./ports.js').Repo<string>} Names */

      /** @implements {Repo<string>} */
      @Service() export class Words {}
      /** @implements {Repo<number>} */
      @Service() export class Numbers {}
      /** @template T */
      export class Base {
        /** @param {Repo<T>} repo */
        constructor(repo) { this.repo = repo; }
      }
      /** @extends {Base<number>} */
      @Service() export class Sums extends Base {}
      @Service() export class Greeter {
        /**
         * @param {import('roastery').Value<number, '\${times:2}'>} times how often
         * @param {Names} names
         * @param {Date} [since]
         */
        constructor(names, times, since) { Object.assign(this, { names, times, since }); }
      }`,
  });
  t.is(context.getBean('sums').repo, context.getBean('numbers'));
  t.deepEqual({ ...context.getBean('greeter') }, { names: context.getBean('words'), times: 2, since: undefined });
});

test('fields, overloads and the older spellings of types are read', async (t) => {
  const types = await typesOf(t, {
    'a.js': `/**
       * @typedef {Object} Options
       * @property {string} host
       * @property {number} [port]
       */
      export class A {
        /**
         * @overload
         * @param {Array.<string>} list
         * @param {?number} count
         * @param {Object<string, *>} map
         * @param {function(string): void} callback
         * @param {Options=} options
         */
        /**
         * @overload
         * @param {...string} words
         */
        constructor(...args) {
          /** @type {Set<Date>} */
          this.dates = new Set();
          if (args.length) this.retries = 3;
        }
        /** @returns {Promise<A>} */
        async copy() {}
      }`,
  });
  const type = types.find('./a.js#A');
  t.deepEqual(mapValues(parameterTypes(type), describeType), {
    list: 'string[]',
    count: 'number',
    map: 'Record<string, unknown>',
    callback: 'function',
    options: 'Options',
  });
  t.true(parameterTypes(type).count.nullable);
  t.like(type.signatures[1].parameters[0], { name: 'words', rest: true });
  t.deepEqual(
    type.members.map((member) => `${member.name}: ${describeType(member.type)}`),
    ['copy: Promise<A>', 'dates: Set<Date>', 'retries: number'],
  );
  t.deepEqual(
    types.find('./a.js#Options').members.map(({ name, optional }) => [name, optional]),
    [
      ['host', false],
      ['port', true],
    ],
  );
});

test('the exports of CommonJS are followed and loaded', async (t) => {
  const types = await typesOf(t, {
    'whole.cjs': 'module.exports = class Whole {}; module.exports.Part = class {};',
    'listed.cjs': `const Whole = require('./whole.cjs'); const { Part } = require('./whole.cjs');
      class Child extends Whole {} class Other extends Part {}
      module.exports = { Child, Renamed: Other };`,
    'all.cjs': "module.exports = { ...require('./listed.cjs') };",
  });
  const [child, other] = [types.find('./all.cjs#Child'), types.find('./all.cjs#Renamed')];
  t.is(child.superclass.declaration, types.find('./whole.cjs#default'));
  t.is(other.superclass.declaration, types.find('./whole.cjs#Part'));
  for (const type of [child, other])
    t.is(Object.getPrototypeOf(types.loadClass(type)), types.loadClass(type.superclass.declaration));
});
