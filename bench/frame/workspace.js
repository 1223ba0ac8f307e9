// Folders for generated applications. They outlive a run, so that a contender can be profiled on them afterwards.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const checkout = resolve(import.meta.dirname, '../..');
export const command = join(checkout, 'dist/cli.js');

/** One for each checkout, since the applications in it link to that checkout's roastery. */
export const SCRATCH = process.env.ROASTERY_BENCH_DIR ?? join(tmpdir(), `roastery-bench-${digest(checkout)}`);

/**
 * The folder `name`, filled by `generate(folder)`, with roastery and `packages` installed.
 * With a `version` (any text; the generator's source is a good one) it is kept until that changes.
 */
export async function workspace(name, generate, { version, packages = [] } = {}) {
  const folder = join(SCRATCH, name);
  const stamp = join(folder, '.generated');
  if (version !== undefined && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest(version)) return folder;

  rmSync(folder, { recursive: true, force: true });
  writeFiles(folder, { 'package.json': { private: true, type: 'module' } });
  link(checkout, join(folder, 'node_modules/roastery'));
  for (const name of packages) link(join(checkout, 'node_modules', name), join(folder, 'node_modules', name));
  await generate(folder);
  writeFileSync(stamp, digest(version ?? ''));
  return folder;
}

/** Writes files below `folder`. An object is written as JSON. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content, null, 2));
  }
}

export function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'dir');
}

function digest(text) {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}
