import { createRequire } from 'node:module';
import { ContainerError } from '../errors/container-error.js';
import { readText } from '../scan/disk.js';
import { isScript } from '../scan/file-kinds.js';
import { isOwnFile } from '../scan/installation.js';
import type { Way } from '../scan/resolution/resolver.js';
import { needsNoResolving } from '../scan/resolution/specifiers.js';
import { importKey, type ModulesSnapshot } from './provider/frozen-modules.js';
import type { Provider } from './provider/provider.js';
import { isSource } from './provider/records.js';

/** `import('…')` and `require('…')`. A false match only makes one module too many be read. */
const LATE_IMPORT = /\b(import|require)\s*\(\s*(['"`])([^'"`\\$\n]+)\2/g;

/** Compiles these sources and all of the application that they import. One that cannot be is left to fail where it is needed. */
export function freezeModules(files: readonly string[], provider: Provider): ModulesSnapshot {
  const running = new Map(files.map((file) => [file, provider.runningFileOf(file)]));
  const snapshot: ModulesSnapshot = {
    compiled: new Map(),
    plain: new Map(),
    json: new Map(),
    running,
    targets: new Map(),
  };
  const wanted = new Set(running.values());

  function locate(way: Way, file: string, specifier: string): string | undefined {
    try {
      const isForNode = way === 'require' && snapshot.plain.has(file);
      return isForNode ? createRequire(file).resolve(specifier) : provider.resolve(way, file, specifier);
    } catch {
      // The module may be optional, or named only in a comment.
      return undefined;
    }
  }

  function follow(way: Way, file: string, specifier: string): void {
    const target = needsNoResolving(specifier) ? undefined : locate(way, file, specifier);
    if (target === undefined || !isSource(target) || isOwnFile(target)) return;
    snapshot.targets.set(importKey(way, file, specifier), target);
    wanted.add(target);
  }

  function freezeScript(file: string): void {
    if (provider.records.of(file, false).native !== undefined) return;
    const { record, stored } = provider.records.codeOf(file);
    const { code } = stored;
    snapshot[provider.needsCompiler(file) ? 'compiled' : 'plain'].set(file, {
      record: { ...record, place: undefined },
      code,
    });
    for (const request of record.requests ?? [])
      follow(record.format === 'commonjs' ? 'require' : 'import', file, request);
    const text = /import\(|require/.test(code) ? (readText(file) ?? '') : '';
    for (const [, call, , specifier] of text.matchAll(LATE_IMPORT)) {
      if (call === 'import') follow('import', file, specifier!);
      // In CommonJS, tsc turns `import()` into `require`.
      if (call === 'require' || record.format === 'commonjs') follow('require', file, specifier!);
    }
  }

  for (const file of wanted) {
    try {
      const json = file.endsWith('.json') ? readText(file) : undefined;
      if (json !== undefined) snapshot.json.set(file, json);
      else if (isSource(file) && isScript(file)) freezeScript(file);
    } catch (error) {
      if (!(error instanceof ContainerError)) throw error;
    }
  }
  return snapshot;
}
