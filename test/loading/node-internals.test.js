// The private means of Node that src/loader/runtime/node-internals.ts relies on, tried without roastery.
import test from 'ava';
import { node, project } from '../support/project.js';

const FILES = {
  'package.json': {},
  'a.js': "exports.name = 'a'; exports.isMain = require.main === module; exports.id = module.id;",
  'b.js': "module.exports = require('./a.js');",
  'lib/c.mjs': "export const name = 'c';",
};

/** Runs the body of an async function in a fresh process, and gives its result. */
async function ask(t, body, { files, flags = [] } = {}) {
  const root = project(t, {
    ...FILES,
    ...files,
    'ask.cjs': `const Module = require('node:module');
      const at = (path) => require('node:path').join(__dirname, path);
      const hasLoaded = (name) => process.moduleLoadList.includes('NativeModule ' + name);
      (async () => { ${body} })().then((value) => console.log(JSON.stringify(value)));`,
  });
  const { status, stdout, stderr } = await node([...flags, 'ask.cjs'], { cwd: root });
  t.is(status, 0, stderr);
  return JSON.parse(stdout);
}

test.serial(
  '`require` asks Module._resolveFilename, with the parent, and loads the file that it answers',
  async (t) => {
    const body = `const original = Module._resolveFilename;
    Module._resolveFilename = (request, parent, ...rest) =>
      request === 'alias' && parent.filename === __filename ? at('a.js') : original(request, parent, ...rest);
    return [require('alias').name, Module._resolveFilename('./c.mjs', module, false, { paths: [at('lib')] }) === at('lib/c.mjs')];`;
    t.deepEqual(await ask(t, body), ['a', true]);
  },
);

test.serial('the handler of .js gets every file whose extension has no handler of its own', async (t) => {
  const files = { 'x.cjs': '', 'x.mjs': '', 'x.ts': '', 'x.cts': '', 'x.mts': '', 'x.tsx': '' };
  const body = `Module._extensions['.js'] = (module) => { module.exports = 'handled'; };
    return ${JSON.stringify(Object.keys(files))}.map((name) => require(at(name)));`;
  t.deepEqual(await ask(t, body, { files }), Array(6).fill('handled'));
});

test.serial('an extension in Module._extensions is tried for a request without one', async (t) => {
  const body = "Module._extensions['.tsx'] = Module._extensions['.js']; return require('./view');";
  t.is(await ask(t, body, { files: { 'view.tsx': 'module.exports = 1;' } }), 1);
});

test.serial("Node's own functions are known by names in their text", async (t) => {
  const body = `return [String(Module._resolveFilename).includes('_findPath'),
    String(Module._extensions['.js']).includes('getRequireESMError'), String(module._compile).includes('wrapSafe')];`;
  t.deepEqual(await ask(t, body), [true, true, true]);
});

test.serial("the handler of .js passes the file's text to the module's own _compile", async (t) => {
  const body = `const made = new Module(at('b.js')); let seen;
    made._compile = (text, file) => { seen = [text, file === at('b.js')]; };
    Module._extensions['.js'](made, at('b.js'));
    return seen;`;
  t.deepEqual(await ask(t, body), [FILES['b.js'], true]);
});

test.serial('_compile runs text as CommonJS when told so, whatever the name and the package say', async (t) => {
  const body = `const made = new Module(at('es/x.ts'));
    made._compile('module.exports = [this === exports, __filename.slice(-4)];', at('es/x.ts'), 'commonjs');
    return made.exports;`;
  t.deepEqual(await ask(t, body, { files: { 'es/package.json': { type: 'module' } } }), [true, 'x.ts']);
});

test.serial("a module's `require` is made of Module's parts, and has no others", async (t) => {
  const body = `module.require = (request) => 'through ' + request;
    return [require('x'), Object.keys(require).sort(), require.cache === Module._cache,
      require.extensions === Module._extensions, require.main === process.mainModule,
      String(require.resolve.paths('x')) === String(Module._resolveLookupPaths('x', module))];`;
  t.deepEqual(await ask(t, body), ['through x', ['cache', 'extensions', 'main', 'resolve'], true, true, true, true]);
});

test.serial('Module._load loads a file with no parent, and makes it the main module when asked', async (t) => {
  const body = `const plain = Module._load(at('a.js'), undefined, false).isMain;
    delete Module._cache[at('a.js')];
    return [plain, Module._load(at('a.js'), null, true)];`;
  t.deepEqual(await ask(t, body), [false, { name: 'a', isMain: true, id: '.' }]);
});

test.serial('a module put into Module._cache is found before it loads, and __esModule stops the warning', async (t) => {
  const body = `const reserved = (Module._cache[at('a.js')] = new Module(at('a.js'))), warnings = [];
    process.emitWarning = (warning) => warnings.push(warning);
    Object.defineProperty(reserved.exports, '__esModule', { value: true });
    process.mainModule = reserved;
    const early = require('./b.js'), before = early.name ?? 'unset';
    reserved.load(at('a.js'));
    return [before, early.name, early.isMain, reserved.loaded, warnings];`;
  t.deepEqual(await ask(t, body), ['unset', 'a', true, true, []]);
});

test.serial('_compile evaluates text as an ES module, which later imports of that path get', async (t) => {
  const body = `const evaluate = (path, text) => { const made = new Module(path); made._compile(text, path, 'module'); return made.exports; };
    evaluate(at('lib/c.mjs'), "export const name = 'replaced';");
    return [evaluate(at('lib/absent.mjs'), "export { name } from './c.mjs';").name, (await import('./lib/c.mjs')).name];`;
  t.deepEqual(await ask(t, body), ['replaced', 'replaced']);
});

test.serial('`import()` in text given to _compile resolves from the file that is named', async (t) => {
  const body = `const made = new Module(at('lib/absent.ts'));
    made._compile('module.exports = (name) => import(name);', at('lib/absent.ts'), 'commonjs');
    return (await made.exports('./c.mjs')).name;`;
  t.is(await ask(t, body), 'c');
});

test.serial('process.moduleLoadList shows whether there is a thread of hooks', async (t) => {
  const asked = "hasLoaded('internal/modules/esm/hooks')";
  const body = `await import('./lib/c.mjs'); Module.registerHooks?.({}); const before = ${asked};
    Module.register('data:text/javascript,');
    return [before, ${asked}];`;
  t.deepEqual(await ask(t, body), [false, true]);
  t.true(await ask(t, `return ${asked};`, { flags: ['--loader', 'data:text/javascript,'] }));
});

test.serial('process.moduleLoadList shows whether Node has stripped types', async (t) => {
  const asked = "hasLoaded('internal/deps/amaro/dist/index')";
  const body = `const before = ${asked}; if (process.features.typescript) await import('./typed.mts'); return [before, ${asked}];`;
  const files = { 'typed.mts': 'export const size: number = 1;' };
  t.deepEqual(await ask(t, body, { files }), [false, Boolean(process.features.typescript)]);
});
