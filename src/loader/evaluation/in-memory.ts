import Module from 'node:module';
import { fileURLToPath } from 'node:url';
import { RUNTIME } from '../compiler/prologue.js';

const namespaces = new Map<string, Record<string, unknown>>();

/**
 * Evaluates text as the ES module at `path`, so that later imports of that path get it. This is the last step of
 * `require`, without the search for a file.
 */
export function evaluateAs(path: string, text: string): Record<string, unknown> {
  const module = new Module(path) as Module & { _compile(text: string, path: string, format: 'module'): void };
  module._compile(text, path, 'module');
  return module.exports as Record<string, unknown>;
}

/** What `import * as` gives. `require` gives something else for CommonJS, JSON, and a module with a default export. */
export function namespaceAt(url: string): Record<string, unknown> {
  let namespace = namespaces.get(url);
  if (namespace === undefined) {
    const text = `export * as namespace from ${JSON.stringify(url)}${url.endsWith('.json') ? ' with { type: "json" }' : ''};`;
    const path = `${fileURLToPath(import.meta.url)}.${Math.random().toString(36).slice(2)}.mjs`;
    namespaces.set(url, (namespace = evaluateAs(path, text).namespace as Record<string, unknown>));
  }
  return namespace;
}

/** An ES module with the exports of one that has run from a pack. */
export function facadeOf(file: string, exports: object): string {
  const names = Object.keys(exports).map((name) => JSON.stringify(name));
  const taken = names.map((name, index) => `${name}: $${index}`);
  const given = names.map((name, index) => `$${index} as ${name}`);
  return `const { ${taken.join()} } = ${RUNTIME}.packed.get(${JSON.stringify(file)}).exports; export { ${given.join()} };`;
}
