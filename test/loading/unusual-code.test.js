// Valid code that is seldom written, in sources and in packages.
import test from 'ava';
import { command, node, project, writeFiles } from '../support/project.js';

const ES = { type: 'module', main: 'index.js' };
const installed = (name, manifest, text) => ({
  [`node_modules/${name}/package.json`]: manifest,
  [`node_modules/${name}/index.js`]: text,
});
const COUNTED = installed('counted', ES, 'globalThis.runs = (globalThis.runs ?? 0) + 1; export const token = {};');

async function expectOutput(t, files, expected) {
  const cwd = project(t, files);
  for (const start of ['cold', 'warm']) {
    t.deepEqual(
      await node([command, 'run', 'main.ts'], { cwd }),
      { status: 0, stdout: `${expected}\n`, stderr: '' },
      start,
    );
  }
}

test('an import with no names runs however it is spaced, and a comment may stand before a type', async (t) => {
  const files = {
    'a.ts': "console.log('a');",
    'main.ts': "import /* for its effect */        './a.js';\nconsole.log(((n? /* count */ : number) => n)(2));",
  };
  await expectOutput(t, files, 'a\n2');
});

test('a minified package may assign an export right after a keyword', async (t) => {
  const text = 'export let n=0,a=1,b=2;export function f(x){if(x)return++n;else[a,b]=[b,a]}';
  const main = "import { a, f, n } from 'small'; f(1); f(0); console.log(n, a);";
  await expectOutput(t, { ...installed('small', ES, text), 'main.ts': main }, '1 2');
});

test('a package that a `require` made by hand has loaded is the one that is imported', async (t) => {
  const main = `import { createRequire } from 'node:module';
    const required = createRequire(process.cwd() + '/')('counted');
    console.log(required.token === (await import('counted')).token, (globalThis as any).runs);`;
  await expectOutput(t, { ...COUNTED, 'main.ts': main }, 'true 1');
});

test('`import()` in text that a package evaluates gets the same module, and strings in that text stay', async (t) => {
  const text = `const Async = (async () => {}).constructor;
    exports.fromAsync = new Async('name', 'return import(name)');
    exports.evaluate = (code) => new Function(code)();
    /* after a comment */ exports.direct = () => import('counted');`;
  const main = `import { token } from 'counted'; import { direct, evaluate, fromAsync } from 'evaluating';
    const modules = await Promise.all([direct(), fromAsync('counted'), evaluate('return import("counted")')]);
    console.log(modules.every((module) => module.token === token), evaluate('return "see import(x)"'));`;
  await expectOutput(t, { ...COUNTED, ...installed('evaluating', {}, text), 'main.ts': main }, 'true see import(x)');
});

test('a namespace has exports that are not enumerable, and those of an `export *` after an early use in a cycle', async (t) => {
  const files = {
    ...installed('hidden', {}, "Object.defineProperty(exports, 'level', { value: 1 });"),
    'barrel.ts': "import './early.js'; export * from 'node:path';",
    'early.ts': "import * as barrel from './barrel.js'; export const kept = barrel;",
    'main.ts': `import './barrel.js'; import { kept } from './early.js'; import * as hidden from 'hidden';
      console.log(hidden.level, kept.basename('/a/b'));`,
  };
  await expectOutput(t, files, '1 b');
});

test('a package with no `type` is an ES module if it awaits', async (t) => {
  const files = {
    ...installed('waiting', {}, 'const value = await Promise.resolve(3);\nglobalThis.waited = value;'),
    'main.ts': "import 'waiting'; console.log((globalThis as any).waited);",
  };
  await expectOutput(t, files, '3');
});

test("the application's JavaScript may hold syntax that only a `require` hook can read", async (t) => {
  const main = `const load = require.extensions['.js'];
    require.extensions['.js'] = (module: any, file) => {
      const compile = module._compile;
      module._compile = (text: string, name: string) => compile.call(module, text.replace('#TWO#', '2'), name);
      load(module, file);
    };
    console.log(require('./odd.js'));`;
  const files = { 'package.json': {}, 'tsconfig.json': { compilerOptions: { module: 'commonjs' } } };
  await expectOutput(t, { ...files, 'odd.js': 'module.exports = #TWO#;', 'main.ts': main }, '2');
});

test('a source that is edited and taken out of `require.cache` runs anew', async (t) => {
  const cwd = project(t, { 'package.json': {}, 'tsconfig.json': { compilerOptions: { module: 'commonjs' } } });
  writeFiles(cwd, {
    'main.ts': `import { writeFileSync } from 'node:fs';
      void (async () => {
        for (const value of [1, 22, 333]) {
          writeFileSync(__dirname + '/plugin.ts', 'export const value: number = ' + value);
          delete require.cache[__dirname + '/plugin.ts'];
          console.log((await import('./plugin')).value);
        }
      })();`,
  });
  t.like(await node([command, 'run', 'main.ts'], { cwd }), { stdout: '1\n22\n333\n' });
});

test('a barrel passes on a constant that only renames something global', async (t) => {
  const files = {
    'shared.ts': '(globalThis as any).kept ??= 7; export const kept: number = (globalThis as any).kept;',
    'barrel.ts': "export { kept } from './shared.js';",
    'main.ts': "import * as barrel from './barrel.js'; console.log(barrel.kept);",
  };
  await expectOutput(t, files, '7');
});

test("a legacy decorator finds its class's file by the frame `__decorate`, as an ORM does", async (t) => {
  const files = {
    'tsconfig.json': { compilerOptions: { experimentalDecorators: true } },
    'orm.ts': 'export const Entity = () => console.log(/at __decorate .*?(\\w+\\.ts):/.exec(new Error().stack!)![1]);',
    'main.ts': "import { Entity } from './orm.js'; @Entity class User {}",
  };
  await expectOutput(t, files, 'main.ts');
});

/** Prints an expression for each of these ES modules, which lie in a CommonJS package. It may use their namespace. */
function inCommonJsPackage(texts, expression) {
  const imports = texts.map((_, at) => `import * as m${at} from './m${at}.js';`).join('\n');
  return {
    'package.json': {},
    'tsconfig.json': { compilerOptions: { module: 'esnext', target: 'es2022' } },
    'a.ts': 'export const a = 1;',
    ...Object.fromEntries(texts.map((text, at) => [`m${at}.ts`, text])),
    'main.ts': `${imports}
      console.log([${texts.map((_, at) => `m${at}`)}].map((namespace) => ${expression}).join(' '));`,
  };
}

test('a barrel gains no default export from the mere word `exports`', async (t) => {
  const barrels = [
    '// re-exports',
    "void ['module.exports', `exports`, /exports/];",
    'void { exports: 1 }.exports;',
    'interface Manifest { exports: typeof exports }',
    'const exports = {}; void exports;',
    "import { a as exports } from './a.js'; void exports;",
    '((module, exports) => (module.exports = exports))({ exports: 1 }, 2);',
    'void typeof module; // re-exports',
  ].map((text) => `${text}\nexport * from './a.js';`);
  await expectOutput(t, inCommonJsPackage(barrels, 'Object.keys(namespace)'), barrels.map(() => 'a').join(' '));
});

test('what an ES module in a CommonJS package puts into `module.exports` is its default export', async (t) => {
  const texts = [
    'module.exports = { n: 1 };',
    'exports.n = 2;',
    "declare const module: unknown; (module as any)['exports'].n = 3;",
    '((target) => (target.exports = { n: 4 }))(module);',
    'Object.assign({ exports }.exports, { n: 5 });',
    'export = { n: 6 };',
    '{ using nothing = null; module.exports = { n: 7 }; }',
  ];
  await expectOutput(t, inCommonJsPackage(texts, 'namespace.default.n'), '1 2 3 4 5 6 7');
});
