// What the application does that a build cannot foresee. The build goes on, and says so.

import { dirname, resolve } from 'node:path';
import { formatLocation, formatPath } from '../errors/format.js';
import { originOf, splitAnchors } from '../loader/compiler/source-maps.js';
import { isFile, readText } from '../scan/disk.js';
import { isScript } from '../scan/file-kinds.js';
import { positionAt } from '../scan/outline/syntax-walk.js';
import { needsNoResolving } from '../scan/resolution/specifiers.js';
import { isApplicationFile } from './collect/ownership.js';
import { type ModuleGraph, Need } from './modules/graph.js';
import type { HeldModule, Target } from './modules/held-module.js';
import { pathsIn } from './modules/late-imports.js';
import type { Places } from './places.js';

/** `held` are the resources that the container has. */
export function notesOn(graph: ModuleGraph, places: Places, held: ReadonlySet<string>): string[] {
  return [...graph.modules.values()]
    .filter(
      (module) => module.late !== undefined && isApplicationFile(module.file) && graph.needOf(module) !== Need.guessed,
    )
    .flatMap((module) => [
      ...computedImportsOf(module),
      ...missingImportsOf(module),
      ...filesReadBy(module, places, held),
    ]);
}

function computedImportsOf(module: HeldModule): string[] {
  return module.late!.computed.map(
    (offset) =>
      `${placeIn(module, offset)} loads a module by a name that only a run can tell. If that is a file of yours, name it with --include; if a package, with --external.`,
  );
}

function missingImportsOf(module: HeldModule): string[] {
  return module
    .late!.named.filter(({ way, specifier }) => !needsNoResolving(specifier) && !module.targets[way].get(specifier))
    .map(
      ({ specifier, offset }) =>
        `${placeIn(module, offset)} may load '${specifier}', which was not found and is not in the build.`,
    );
}

function placeIn({ file, code }: HeldModule, offset: number): string {
  return formatLocation({ file, ...positionAt(readText(file) ?? '', originOf(splitAnchors(code).anchors, offset)) });
}

function filesReadBy({ file, code, late, targets }: HeldModule, places: Places, held: ReadonlySet<string>): string[] {
  const isOther = (target: Target): boolean => typeof target === 'object' && target.kind === 'other';
  const others = [...targets.import, ...targets.require]
    .filter(([path, target]) => isOther(target) && path.startsWith('.'))
    .map(([path]) => path);
  const paths = [...new Set([...others, ...(late!.usesPlace ? pathsIn(code) : [])])];
  return paths.flatMap((path) => {
    if (path.includes('*') && /\b[jt]s\b/.test(path))
      return `${formatPath(file)} looks for modules by the pattern '${path}', and a build has none on the disk. Import them instead.`;
    const found = resolve(dirname(file), path);
    const isImported = !others.includes(path) && (targets.import.has(path) || targets.require.has(path));
    if (isImported || isScript(found) || held.has(found) || !isFile(found)) return [];
    return `${formatPath(file)} may read ${formatPath(found)}. A build does not copy it: put it at '${places.placeOf(found)}', as seen from the build's folder.`;
  });
}
