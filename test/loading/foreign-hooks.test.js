// Tracing agents, mocks and coverage tools hook Node's loaders. They must see what they see without roastery.
import Module from 'node:module';
import test from 'ava';
import { project } from '../support/project.js';
import { application, COMMONJS, installed, printed, printsColdAndWarm, WAYS } from './launch.js';

const ES = { type: 'module', main: 'index.js' };
/** Node 20 has no such hooks, so there is nothing to test and nothing to install. */
const testWithHooksInThread = 'registerHooks' in Module ? test.serial : () => {};

const DRIVER = installed(
  'driver',
  {},
  {
    'index.js': "require('node:zlib'); exports.state = require('./lib/state');",
    'lib/state.js': "module.exports = 'untouched';",
  },
);

/** Each sets `seen`, and changes what the driver gets from its inner module. */
const REQUIRE_PATCHES = {
  'Module.prototype.require': {
    seen: ['driver', 'node:zlib', './lib/state'],
    code: `const original = Module.prototype.require;
      Module.prototype.require = function (request) {
        if (/driver|zlib|state/.test(request)) seen.push(request);
        const exports = original.apply(this, arguments);
        return request === './lib/state' ? 'patched' : exports;
      };`,
  },
  'Module._load': {
    seen: ['driver', 'node:zlib', './lib/state'],
    code: `const original = Module._load;
      Module._load = function (request) {
        if (/driver|zlib|state/.test(request)) seen.push(request);
        return request === './lib/state' ? 'patched' : original.apply(this, arguments);
      };`,
  },
  'Module._resolveFilename': {
    seen: ['./lib/state'],
    code: `const original = Module._resolveFilename;
      Module._resolveFilename = function (request) {
        if (request !== './lib/state') return original.apply(this, arguments);
        seen.push(request);
        return require.resolve('./mock.cjs');
      };`,
  },
  'require.extensions': {
    seen: ['index.js', 'state.js'],
    code: `const original = require.extensions['.js'];
      require.extensions['.js'] = (module, file) => {
        const compile = module._compile;
        if (file.includes('driver')) module._compile = (code, ...rest) => {
          module._compile = compile;
          seen.push(basename(file));
          return module._compile(code.replace('untouched', 'patched'), ...rest);
        };
        return original(module, file);
      };`,
  },
  'Module.prototype._compile': {
    seen: ['index.js', 'state.js'],
    code: `const original = Module.prototype._compile;
      Module.prototype._compile = function (code, file, ...rest) {
        if (file.includes('driver')) seen.push(basename(file));
        return original.call(this, code.replace('untouched', 'patched'), file, ...rest);
      };`,
  },
};

for (const [name, { seen, code }] of Object.entries(REQUIRE_PATCHES)) {
  test.serial(`a patch of ${name} sees and changes packed modules, and leaves no trace in the cache`, async (t) => {
    const root = project(t, {
      ...COMMONJS,
      ...DRIVER,
      ...application(
        "if (process.env.AGENT) require('../agent.cjs'); import { state } from 'driver';",
        '[state, (globalThis as any).seen ?? []]',
      ),
      'agent.cjs': `const Module = require('node:module'), { basename } = require('node:path');
        const seen = (globalThis.seen = []); ${code}`,
      'mock.cjs': "module.exports = 'patched';",
    });
    const preloaded = { flags: ['--require', './agent.cjs'] };
    t.deepEqual(await printed(root, preloaded), ['patched', seen], 'preloaded, cold');
    t.deepEqual(await printed(root), ['untouched', []], 'without the patch');
    t.deepEqual(await printed(root, preloaded), ['patched', seen], 'preloaded, warm');
    t.deepEqual(await printed(root, { env: { ...process.env, AGENT: '1' } }), ['patched', seen], 'at run time');
    t.deepEqual(await printed(root, { ...preloaded, way: 'container' }), ['patched', seen], 'under plain node');
  });
}

test.serial('a handler in require.extensions loads files of a new kind', async (t) => {
  const root = project(t, {
    ...COMMONJS,
    ...application("import './sql'; import query = require('./all.sql');", "[query, require('./all')]"),
    'src/sql.ts': `require.extensions['.sql'] = (module, file) => {
      module.exports = require('node:fs').readFileSync(file, 'utf8');
    };`,
    'src/all.sql': 'select 1',
  });
  await printsColdAndWarm(t, root, ['select 1', 'select 1']);
});

const TRACED = {
  ...installed('client', ES, { 'index.js': "export { state } from './state.js';" }),
  'node_modules/client/state.js': "export const state = 'untouched';",
  'hooks.mjs': `const traced = (loaded) => ({ ...loaded, source: String(loaded.source).replace('untouched', 'traced') });
    export function resolve(specifier, context, next) {
      return next(specifier === 'virtual:flag' ? 'data:text/javascript,export default "on"' : specifier, context);
    }
    export function load(url, context, next) {
      const loaded = next(url, context);
      return !url.endsWith('/client/state.js') ? loaded : loaded.then ? loaded.then(traced) : traced(loaded);
    }`,
};

const AGENTS = {
  'module.register': [test.serial, "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);"],
  'module.registerHooks': [
    testWithHooksInThread,
    "import { registerHooks } from 'node:module'; import * as hooks from './hooks.mjs'; registerHooks({ ...hooks });",
  ],
};

for (const [name, [testIt, agent]] of Object.entries(AGENTS)) {
  for (const way of WAYS) {
    testIt(`hooks that a preload sets with ${name} see the imports of sources and packages (${way})`, async (t) => {
      const root = project(t, {
        ...TRACED,
        ...application(
          "import { state } from 'client';",
          "[state, (await import('virtual:flag').catch(() => {}))?.default ?? 'off']",
        ),
        'agent.mjs': agent,
      });
      t.deepEqual(await printed(root, { way }), ['untouched', 'off']);
      await printsColdAndWarm(t, root, ['traced', 'on'], { way, flags: ['--import', './agent.mjs'] });
    });

    testIt(`hooks that the application sets with ${name} see its later imports (${way})`, async (t) => {
      const root = project(t, {
        ...TRACED,
        ...application(
          "import '../agent.mjs'; import { token } from 'early';",
          "(await import('./late.js')).report(token)",
        ),
        ...installed('early', ES, { 'index.js': 'export const token = {};' }),
        ...installed('user', ES, { 'index.js': "export { token } from 'early';" }),
        'src/late.ts': `import { state } from 'client'; import flag from 'virtual:flag'; import { token } from 'user';
          export const report = (early: object) => [state, flag, token === early];`,
        'agent.mjs': agent,
      });
      await printsColdAndWarm(t, root, ['traced', 'on', true], { way });
    });
  }
}

for (const way of WAYS) {
  testWithHooksInThread(`hooks from module.registerHooks see \`require\` inside a package (${way})`, async (t) => {
    const root = project(t, {
      ...COMMONJS,
      ...DRIVER,
      ...application("import { state } from 'driver';", '[state, (globalThis as any).seen]'),
      'agent.cjs': `const seen = (globalThis.seen = []);
        require('node:module').registerHooks({
          resolve: (name, context, next) => (/^driver|lib.state/.test(name) && seen.push(name), next(name, context)),
          load(url, context, next) {
            const loaded = next(url, context);
            return url.endsWith('/state.js') ? { ...loaded, source: "module.exports = 'traced';" } : loaded;
          },
        });`,
    });
    await printsColdAndWarm(t, root, ['traced', ['driver', './lib/state']], { way, flags: ['-r', './agent.cjs'] });
  });
}
