// Yarn keeps each package in an archive, and gives Node hooks that read them. Nothing here needs a network.
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { checkout, node, project, writeFiles } from '../support/project.js';
import { copyPackage, tool } from './support.js';

const yarn = (cwd, ...args) => node([tool('@yarnpkg/cli-dist/bin/yarn.js'), ...args], { cwd });
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Copies the installed dependencies of a package to vendor/, and returns the `resolutions` that lead there. */
function vendorDependencies(root, folder, resolutions = {}) {
  const { dependencies, optionalDependencies } = manifestIn(folder);
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    if (name in resolutions) continue;
    const copy = join(root, 'vendor', name);
    const installed = [join(folder, 'node_modules', name), tool(name)].find(existsSync);
    resolutions[name] = `file:${copy}`;
    // An add-on for another platform is not installed.
    if (installed === undefined) writeFiles(copy, { 'package.json': { name } });
    else {
      cpSync(installed, copy, { recursive: true });
      writeFiles(copy, { 'package.json': { ...manifestIn(installed), scripts: {} } });
      vendorDependencies(root, installed, resolutions);
    }
  }
  return resolutions;
}

const FILES = {
  '.yarnrc.yml': `nodeLinker: pnp
enableTelemetry: false
enableNetwork: false
enableGlobalCache: false
enableImmutableInstalls: false
globalFolder: ./.yarn/global`,
  'yarn.lock': '',
  'vendor/sundial/package.json': { name: 'sundial', version: '1.0.0', type: 'module', exports: './index.js' },
  'vendor/sundial/index.js': "evaluated.push('sundial'); export class Sundial { now() { return 'noon'; } }",
  'vendor/sundial/index.d.ts':
    'export interface Clock { now(): string }\nexport declare class Sundial implements Clock { now(): string }',
  'vendor/bell/package.json': { name: 'bell', version: '1.0.0', main: 'index.js' },
  'vendor/bell/index.js': "evaluated.push('bell'); exports.ring = () => 'ding';",
  'vendor/base/package.json': { name: 'base', version: '1.0.0' },
  'vendor/base/tsconfig.json': { compilerOptions: { module: 'nodenext', experimentalDecorators: true } },
  'tsconfig.json': { extends: 'base/tsconfig.json' },
  'sign/package.json': { name: 'sign', type: 'module', exports: './index.ts', peerDependencies: { roastery: '*' } },
  'sign/index.ts':
    "import { Service } from 'roastery'; evaluated.push('sign'); @Service() export class Sign { text = 'opens'; }",
  'count.js': 'globalThis.evaluated = [];',
  'vendor/lock/package.json': {
    name: 'lock',
    version: '1.0.0',
    type: 'module',
    main: 'index.js',
    peerDependencies: { roastery: '*' },
  },
  'vendor/lock/index.js': `import { Service } from 'roastery'; evaluated.push('lock');
    export class Lock {} Service()(Lock);`,
  'vendor/lock/index.d.ts': "export { Lock } from './lock.js';",
  'vendor/lock/lock.d.ts': 'export declare class Lock {}',
  'src/door.ts': `import { Configuration, Service } from 'roastery'; import { Cacheable, EnableCaching } from 'roastery/caching';
    import { ring } from 'bell'; import { Lock } from 'lock'; import { Sign } from 'sign'; import { type Clock, Sundial } from 'sundial';
    @Configuration() @EnableCaching() export class App {}
    @Service() export class Door {
      constructor(readonly clock: Clock, readonly sign: Sign, readonly lock: Lock) {}
      @Cacheable('signs') read(): string {
        const isShared = this.clock instanceof Sundial && this.sign instanceof Sign && this.lock instanceof Lock;
        return [this.sign.text, this.clock.now(), ring(), isShared].join(' ');
      }
    }`,
  'report.js': `import './count.js'; import 'bell'; import 'lock'; import { createContext } from 'roastery'; import { Sundial } from 'sundial';
    const context = await createContext({ scan: ['src', 'sign', 'bell'], classes: ['sundial#Sundial', 'lock#Lock'], workers: 1 });
    console.log(context.getBean('door').read(), context.getBean('sundial') instanceof Sundial, evaluated.sort().join());
    await context.close();`,
  'required.cjs':
    "const { createContext } = require('roastery'); require('roastery/testing'); import('roastery').then((it) => console.log(it.createContext === createContext));",
  'main.ts': "import './report.js';",
};

const PRINTED = 'opens noon ding true true bell,lock,sign,sundial\n';

test("an application runs under Yarn's Plug'n'Play, with its packages in archives, and follows an install", async (t) => {
  const root = project(t, FILES);
  rmSync(join(root, 'node_modules'), { recursive: true });
  const own = join(root, 'vendor/roastery');
  copyPackage(own);
  writeFiles(own, { 'package.json': { ...manifestIn(checkout), scripts: {} } });
  const vendored = ['roastery', 'sundial', 'bell', 'lock', 'base'].map((name) => [name, `file:${root}/vendor/${name}`]);
  const resolutions = vendorDependencies(root, checkout, Object.fromEntries(vendored));
  const dependencies = {
    ...Object.fromEntries(vendored),
    sign: 'workspace:*',
    'lru-cache': `file:${tool('lru-cache')}`,
  };
  writeFiles(root, { 'package.json': { type: 'module', workspaces: ['sign'], dependencies, resolutions } });
  const installed = await yarn(root, 'install');
  t.is(installed.status, 0, installed.stdout);

  for (const args of [
    ['node', 'report.js'],
    ['node', '--import', 'roastery/register', 'main.ts'],
    ['roastery', 'run', 'main.ts'],
  ]) {
    const { stdout, stderr } = await yarn(root, ...args);
    t.is(stdout, PRINTED, `${args.join(' ')}\n${stderr}`);
  }
  t.like(await yarn(root, 'node', 'required.cjs'), { stdout: 'true\n' });

  writeFiles(root, { 'vendor/bell/index.js': FILES['vendor/bell/index.js'].replace('ding', 'dong') });
  await yarn(root, 'install');
  t.like(await yarn(root, 'roastery', 'run', 'main.ts'), { stdout: PRINTED.replace('ding', 'dong') });
});
