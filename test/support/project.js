// Small applications in temporary folders, with roastery installed as a user would have it.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ContainerError, createContext } from 'roastery';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));
export const command = join(checkout, 'dist/cli.js');

/** Writes files below `root`. An object is written as JSON. */
export function writeFiles(root, files) {
  for (const [path, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), isRaw ? content : JSON.stringify(content));
  }
}

/** Makes an ESM project that is removed after the test, and returns its root. `packages` are linked from ours. */
export function project(t, files = {}, { packages = [] } = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'roastery-test-')));
  t.teardown(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, { 'package.json': { type: 'module' }, ...files });
  for (const name of ['roastery', ...packages]) {
    const link = join(root, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(name === 'roastery' ? checkout : join(checkout, 'node_modules', name), link);
  }
  return root;
}

/** Starts a context on these files, and closes it after the test. With no `config` or `classes`, it scans `src`. */
export async function start(t, files, { packages, ...options } = {}) {
  const scan = options.config || options.classes ? [] : ['src'];
  const context = await createContext({ root: project(t, files, { packages }), scan, cache: false, ...options });
  t.teardown(() => context.close());
  return context;
}

/** Asserts that a promise rejects, or a function throws, with a ContainerError of that code, and returns it. */
export function failure(t, code, work) {
  return t.throwsAsync(async () => (typeof work === 'function' ? work() : work), { instanceOf: ContainerError, code });
}

/** Runs `node` with these arguments. It never rejects. */
export function node(args, options = {}) {
  return new Promise((resolve) => {
    execFile(process.execPath, args, { timeout: 120_000, ...options }, (error, stdout, stderr) => {
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr });
    });
  });
}

/** A logger that keeps what it is told, in `lines`. */
export function recordingLogger() {
  const lines = [];
  const record = (level) => (details, message) => lines.push({ level, message, ...details });
  return { lines, debug: record('debug'), info: record('info'), warn: record('warn'), error: record('error') };
}
