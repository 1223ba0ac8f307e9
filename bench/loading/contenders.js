// The ways to start an application from src/main.ts. Each folder is generated when a contender first needs it.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import Module from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { command, SCRATCH, workspace, writeFiles } from '../frame/workspace.js';
import { copyPackages } from './packages.js';

export const hasCompileCache = 'enableCompileCache' in Module;

const ENTRY = 'src/main.ts';
/** A loader may fill its cache in the first run, and take V8's code cache of that in the second. */
const WARM_UPS = 2;

/** Makers of contenders, each of which takes the contender's name. */
export function waysToStart(application) {
  const { packages, files, expect } = application;
  const version = JSON.stringify([packages, files]);

  function inFolder(suffix, finish) {
    const name = `loading-${application.name}-${suffix}`;
    async function generate(folder) {
      await copyPackages(packages, folder);
      writeFiles(folder, files);
      finish?.(folder);
    }
    const prepare = () => workspace(name, generate, { version });
    return { cwd: join(SCRATCH, name), prepare, expect, warmUp: WARM_UPS };
  }

  const peers = inFolder('peers', compileAhead);
  const peerCache = (name) => join(peers.cwd, 'node_modules/.cache', name);

  function compiled(name) {
    return { name, ...peers, args: ['dist/main.js'] };
  }

  function compiledWithCache(name) {
    return { ...compiled(name), env: { NODE_COMPILE_CACHE: peerCache('node') } };
  }

  function bundled(name) {
    const prepare = async () => (await peers.prepare(), bundleCompiled(peers.cwd));
    return { name, ...peers, prepare, args: ['bundle.cjs'] };
  }

  function bundledWithCache(name) {
    return { ...bundled(name), env: { NODE_COMPILE_CACHE: peerCache('node-bundle') } };
  }

  function swc(name) {
    const { args, env, ...rest } = application.swc;
    const fastest = {
      SWC_NODE_CACHE_DIR: peerCache('swc'),
      SWC_NODE_SOURCE_MAP_MODE: 'none',
      ...(hasCompileCache && { NODE_COMPILE_CACHE: peerCache('node-with-swc') }),
    };
    return { name, ...peers, ...rest, args: [...args, ENTRY], env: { ...fastest, ...env } };
  }

  /** A folder of its own, so that no other contender's edits or emptied cache reach this one. */
  function roastery(name, suffix) {
    return { name, ...inFolder(suffix), args: [command, 'run', ENTRY] };
  }

  function warm(name) {
    return roastery(name, 'warm');
  }

  function edited(name) {
    const contender = roastery(name, 'edited');
    return { ...contender, before: () => application.edit(contender.cwd) };
  }

  function cold(name) {
    const contender = roastery(name, 'cold');
    const before = () => rmSync(join(contender.cwd, 'node_modules/.cache'), { recursive: true, force: true });
    // One run first brings the files into the operating system's cache, as the others' warm-ups do.
    return { ...contender, before, warmUp: 1 };
  }

  function built(name) {
    const { cwd, prepare, ...contender } = warm(name);
    const out = `${cwd}-built`;
    async function prepareAndBuild() {
      await prepare();
      execFileSync(process.execPath, [command, 'build', ENTRY, '--out', out, '--minify'], { cwd, stdio: 'pipe' });
    }
    return { ...contender, cwd: out, args: ['main.js'], prepare: prepareAndBuild };
  }

  return { bundled, bundledWithCache, built, compiled, compiledWithCache, swc, warm, edited, cold };
}

function compileAhead(folder) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { cwd: folder, stdio: 'inherit' });
}

/** The packages that NestJS requires only if they are installed must be named. */
function bundleCompiled(folder) {
  return build({
    absWorkingDir: folder,
    entryPoints: ['dist/main.js'],
    outfile: 'bundle.cjs',
    bundle: true,
    minify: true,
    keepNames: true,
    platform: 'node',
    external: ['@nestjs/microservices*', '@nestjs/websockets*', '@fastify/static', 'class-transformer/storage'],
    logLevel: 'error',
  });
}
