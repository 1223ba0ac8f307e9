// Usage: node .ci/lowest-peers.js FOLDER
// Makes FOLDER/roastery: a copy of the built checkout, in which each peer has the lowest version that package.json allows.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import semver from 'semver';

const COPIED = ['package.json', 'tsconfig.json', 'dist', 'examples', 'schemas', 'src', 'test'];

const checkout = resolve(import.meta.dirname, '..');
const scratch = resolve(process.argv[2]);
const copy = join(scratch, 'roastery');

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const lowest = Object.fromEntries(
  Object.entries(manifestIn(checkout).peerDependencies).map(([name, range]) => [
    name,
    semver.minVersion(range).version,
  ]),
);

installPeers();
// With their times, by which roastery tells that the build is no older than the sources.
for (const part of COPIED)
  cpSync(join(checkout, part), join(copy, part), { recursive: true, preserveTimestamps: true });
for (const name of packagesIn(checkout)) link(name, name in lowest ? scratch : checkout, copy);
// @fastify/session expects the application to have installed it.
link('@fastify/cookie', checkout, scratch);
for (const name in lowest) console.log(`# ${name} ${manifestIn(join(copy, 'node_modules', name)).version}`);

function installPeers() {
  mkdirSync(scratch, { recursive: true });
  writeFileSync(join(scratch, 'package.json'), JSON.stringify({ private: true, dependencies: lowest }));
  execFileSync('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'], {
    cwd: scratch,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

function packagesIn(folder) {
  const list = (path) => readdirSync(join(folder, 'node_modules', path)).filter((name) => !name.startsWith('.'));
  return list('').flatMap((name) => (name.startsWith('@') ? list(name).map((inner) => `${name}/${inner}`) : name));
}

function link(name, from, into) {
  const path = join(into, 'node_modules', name);
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(join(from, 'node_modules', name), path);
}
