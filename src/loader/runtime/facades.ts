// Node's own loader reaches one of our modules through a facade: a small ES module that passes its exports on.

import { evaluate, evaluateAsync, link } from './evaluation.js';
import { urlOf } from './file-urls.js';
import { type GraphModule, peek } from './graph-module.js';
import { evaluateAsModule } from './node-internals.js';
import { PackedModule } from './packed-module.js';
import { expressionFor, runtime } from './state.js';

const published = new WeakSet<GraphModule>();

/** The text of a module that runs this one, and then has its exports. With `mayAwait` it uses `await` if it must. */
export function facadeOf(module: GraphModule, mayAwait: boolean): string {
  const provider = runtime.providers.get(module.file)!;
  link(module);
  const isPacked = module instanceof PackedModule;
  const all = isPacked ? [...module.exportNames()] : [...new Set(['default', ...provider.exportNamesOf(module.file)])];
  const names = all.filter((name) => typeof module.resolveExport(name) === 'function');
  const stars = isPacked && module.state !== 'done' ? module.opaqueStars : [];
  const awaits =
    mayAwait && module.state !== 'done' && (runtime.foreignHooks.thread || provider.reachesAwait(module.file));

  const follow = (assign: (values: unknown[]) => void): void => followExports(module, names, assign);

  published.add(module);
  return [
    ...stars.map(({ file }) => `export * from ${JSON.stringify(file.startsWith('node:') ? file : urlOf(file))};`),
    awaits ? `await ${expressionFor(() => evaluateAsync(module))}();` : `${expressionFor(() => evaluate(module))}();`,
    ...names.map((name, index) => `let $${index}; export { $${index} as ${JSON.stringify(name)} };`),
    `${expressionFor(follow)}((values) => { [${names.map((_, index) => `$${index}`).join()}] = values; });`,
  ].join('\n');
}

/** Calls `assign` with the values of these exports: now, and whenever one changes. */
export function followExports(
  module: GraphModule,
  names: readonly string[],
  assign: (values: unknown[]) => void,
): void {
  const reads = names.map((name) => module.resolveExport(name));
  const update = (): void => assign(reads.map((read) => (typeof read === 'function' ? peek(read) : undefined)));
  update();
  if (module instanceof PackedModule) module.observe(update);
}

/** For a Node whose `require` passes through no hooks: after this, it finds the module among its own. */
export function publish(module: GraphModule): void {
  if (module.state === 'done' && !published.has(module)) evaluateAsModule(module.file, facadeOf(module, false));
}
