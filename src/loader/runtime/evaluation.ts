// Runs a graph of modules in the order that the language lays down, with no recursion: a chain may be thousands deep.

import type { GraphModule } from './graph-module.js';

let turns = 0;

/** False, with nothing run, if some module would have to be awaited. */
export function evaluate(root: GraphModule): boolean {
  const order = link(root);
  const blocks = (module: GraphModule): boolean => module.cycleRoot.state === 'waiting' || module.state === 'waiting';
  if (blocks(root) || order.some((module) => module.awaits || module.dependencies.some(blocks))) return false;
  for (const module of order) start(module);
  if (root.state === 'failed') throw root.error;
  return true;
}

export async function evaluateAsync(root: GraphModule): Promise<void> {
  const order = link(root);
  const reservations = order.flatMap((module) => module.reserve() ?? []);
  if (reservations.length > 0) await Promise.all(reservations);
  for (const module of order) {
    const preparation = module.state === 'new' ? module.prepare() : undefined;
    if (preparation !== undefined) await preparation;
    start(module);
  }
  for (const module of [root, root.cycleRoot]) {
    if (module.state === 'waiting') await new Promise<void>((resolve) => module.wait!.listeners.push(resolve));
    if (module.state === 'failed') throw module.error;
  }
}

/** The modules that have not run, each after its imports. On the way it finds the cycles, by Tarjan's method. */
export function link(root: GraphModule): GraphModule[] {
  if (root.state !== 'new') return [];
  if (root.dependencies.every(({ state }) => state !== 'new')) return (root.link(), [root]);
  const order: GraphModule[] = [];
  const open: GraphModule[] = [];
  /** Where each stands in `open`; Infinity once its cycle is complete. */
  const places = new Map<GraphModule, number>();
  const enter = (module: GraphModule): { module: GraphModule; next: number; lowest: number } => {
    places.set(module, open.length);
    return { module, next: 0, lowest: open.push(module) - 1 };
  };
  const path = [enter(root)];
  for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
    const dependency = top.module.dependencies[top.next++];
    if (dependency !== undefined) {
      if (places.has(dependency)) top.lowest = Math.min(top.lowest, places.get(dependency)!);
      else if (dependency.state === 'new') path.push(enter(dependency));
      continue;
    }
    order.push(path.pop()!.module);
    if (top.lowest < places.get(top.module)!) path.at(-1)!.lowest = Math.min(path.at(-1)!.lowest, top.lowest);
    else {
      for (const member of open.splice(top.lowest)) {
        member.cycleRoot = top.module;
        places.set(member, Infinity);
      }
    }
  }
  for (const module of order) module.link();
  return order;
}

/** Runs a module whose imports have been started, or leaves it to wait for them. */
function start(module: GraphModule): void {
  if (module.state !== 'new') return;
  let awaited: Set<GraphModule> | undefined;
  for (const imported of module.dependencies) {
    const dependency =
      imported.cycleRoot === module.cycleRoot || imported.state === 'failed' ? imported : imported.cycleRoot;
    if (dependency.state === 'failed') throw fail(module, dependency.error);
    if (dependency.state === 'waiting') (awaited ??= new Set()).add(dependency);
  }
  if (awaited !== undefined || module.awaits) {
    module.state = 'waiting';
    module.wait = { turn: turns++, pendingImports: awaited?.size ?? 0, importers: [], listeners: [] };
    for (const dependency of awaited ?? []) dependency.wait!.importers.push(module);
    if (awaited === undefined) resume([module]);
    return;
  }
  module.state = 'running';
  try {
    module.run();
    module.state = 'done';
  } catch (error) {
    throw fail(module, error);
  }
}

/** Runs waiting modules whose imports are done, and those that this makes ready. */
function resume(ready: GraphModule[]): void {
  while (ready.length > 0) {
    const module = ready.sort((a, b) => b.wait!.turn - a.wait!.turn).pop()!;
    if (module.state !== 'waiting') continue;
    try {
      const result = module.run();
      if (!module.awaits) ready.push(...finish(module));
      else
        (result as Promise<unknown>).then(
          () => resume(finish(module)),
          (error: unknown) => void fail(module, error),
        );
    } catch (error) {
      fail(module, error);
    }
  }
}

/** Returns the importers that waited for nothing else. */
function finish(module: GraphModule): GraphModule[] {
  const { importers, listeners } = module.wait!;
  module.state = 'done';
  for (const listener of listeners) listener();
  return importers.filter((importer) => --importer.wait!.pendingImports === 0);
}

/** As in Node, a module that has thrown throws the same again, and so do those that wait for it. */
function fail(start: GraphModule, error: unknown): unknown {
  const failed = new Set([start]);
  for (const module of failed) {
    const wait = module.state === 'waiting' ? module.wait : undefined;
    Object.assign(module, { state: 'failed', error });
    for (const importer of wait?.importers ?? []) failed.add(importer);
    for (const listener of wait?.listeners ?? []) listener();
  }
  return error;
}
