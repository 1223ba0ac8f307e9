// The ways to start the monorepo. Each application is generated, and compiled, when a contender first needs it.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { checkout, command, SCRATCH, workspace } from '../frame/workspace.js';
import { editMethodBody } from './edits.js';
import { generateMonorepo } from './generate.js';
import { expectedOutput } from './graph.js';

const TSC = join(checkout, 'node_modules/.bin/tsc');

export const NEST_PACKAGES = ['@nestjs/common', '@nestjs/core', 'reflect-metadata'];
const NEST_OPTIONAL = ['class-*', '@nestjs/microservices*', '@nestjs/websockets*', '@nestjs/platform-*'];

/** An application is made again when the code that makes it, or the version of a peer, changes. */
const version = ['graph.js', 'sources.js', 'generate.js', 'contenders.js', '../../package-lock.json']
  .map((file) => readFileSync(join(import.meta.dirname, file), 'utf8'))
  .join('');

/** Makers of contenders, each of which takes the contender's name first. */
export function monorepo(count) {
  const expected = expectedOutput(count);

  function application(flavour, name = `${flavour}-${count}`) {
    async function generate(folder) {
      generateMonorepo(folder, flavour, count);
      if (flavour !== 'roastery') await compileAhead(folder);
    }
    const packages = flavour === 'nest' ? NEST_PACKAGES : [];
    return { cwd: join(SCRATCH, name), prepare: () => workspace(name, generate, { version, packages }) };
  }

  function peer(name, flavour, ...args) {
    return { name, ...application(flavour), args, expect: expected.all };
  }

  function warm(name, options = {}, app = application('roastery')) {
    const expect = options.lazy ? expected.lazy : expected.all;
    return { name, ...app, args: ['main.mjs', JSON.stringify(options)], expect, warmUp: true };
  }

  function cold(name, options = {}) {
    // A cache of its own, so that emptying it leaves the warm contenders warm.
    const cache = 'node_modules/.cache/cold';
    const contender = warm(name, { ...options, cache });
    const before = () => rmSync(join(contender.cwd, cache), { recursive: true, force: true });
    return { ...contender, before, warmUp: false };
  }

  function edited(name) {
    const contender = warm(name, {}, application('roastery', `roastery-${count}-edited`));
    return { ...contender, before: () => editMethodBody(contender.cwd) };
  }

  let isBuilt = false;
  function built(name, options = {}) {
    const { cwd, prepare, args, ...contender } = warm(name, options);
    const out = `${cwd}-built`;
    async function prepareAndBuild() {
      if (isBuilt) return;
      await prepare();
      rmSync(out, { recursive: true, force: true });
      execFileSync(process.execPath, [command, 'build', 'main.mjs', '--out', out, '--minify'], { cwd, stdio: 'pipe' });
      isBuilt = true;
    }
    return { ...contender, cwd: out, args: ['main.js', args[1]], prepare: prepareAndBuild };
  }

  function compiling(name, ...flags) {
    return { name, ...application('nest'), command: TSC, args: flags, expect: '', warmUp: true };
  }

  function building(name, { isCold = false } = {}) {
    const app = application('roastery', `roastery-${count}-${isCold ? 'building-cold' : 'building'}`);
    const emptyCache = () => rmSync(join(app.cwd, 'node_modules/.cache'), { recursive: true, force: true });
    const args = [command, 'build', 'main.mjs', '--out', `${app.cwd}-built`, '--minify'];
    const before = isCold ? emptyCache : () => editMethodBody(app.cwd);
    return { name, ...app, args, before, expect: new RegExp(`: ${count + 1} modules`), warmUp: true };
  }

  function check(name) {
    return { ...warm(name), args: [command, 'check', '--json'], expect: /"ok":\s*true/ };
  }

  return {
    application,
    expected,
    peer,
    warm,
    cold,
    edited,
    built,
    compiling,
    building,
    check,
    needed: expected.needed,
  };
}

async function compileAhead(folder) {
  execFileSync(TSC, ['--noCheck'], { cwd: folder, stdio: 'inherit' });
  await build({
    absWorkingDir: folder,
    entryPoints: ['main.mjs'],
    outfile: 'bundle.mjs',
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'esm',
    external: NEST_OPTIONAL,
    logLevel: 'error',
  });
}
