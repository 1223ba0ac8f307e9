// The modules that no import names, and that code may well load: by a path that it puts together, or by a name in its settings.

import { dirname, resolve, sep } from 'node:path';
import { isFile } from '../../scan/disk.js';
import { isDeclarationFile } from '../../scan/facts/format.js';
import { isScript } from '../../scan/file-kinds.js';
import { modulesAt } from '../../scan/resolution/module-paths.js';
import { packageNameOf } from '../../scan/resolution/specifiers.js';
import { manifestIn } from '../collect/ownership.js';
import type { HeldModule } from './held-module.js';
import { packageNamesIn, pathsIn, relativeSpecifiersIn } from './late-imports.js';
import { filesOfPackage, packageFolderOf } from './package-files.js';

const TESTS = /\.(?:test|spec)\.\w+$/;

/** Those that start with one of its prefixes, and those that it names from its own place, as a thread's entry. */
export function filesGuessedFor({ file, code, late }: HeldModule): string[] {
  const folder = dirname(file);
  const listsOwnFolder = late!.usesPlace && late!.computed.length > 0 && packageFolderOf(file) !== undefined;
  const prefixes = [...late!.prefixes, ...(listsOwnFolder && /\breaddir/.test(code) ? ['./'] : [])];
  const byPrefix = prefixes.flatMap((prefix) => {
    const start = resolve(folder, prefix) + (prefix.endsWith('/') ? sep : '');
    return filesOfPackage(dirname(`${start}*`)).filter(
      (path) => path.startsWith(start) && !TESTS.test(path),
    );
  });
  const byPath = [...(late!.usesPlace ? pathsIn(code).filter(isScript) : []), ...(late!.computed.length > 0 ? relativeSpecifiersIn(code) : [])]
    .map((path) => resolve(folder, path))
    .flatMap((path) => (isFile(path) ? [path] : [...modulesAt(path)].slice(0, 1)));
  return [...byPrefix, ...byPath].filter(
    (path) => (isScript(path) && !isDeclarationFile(path)) || path.endsWith('.json'),
  );
}

/** The specifiers among its texts that name one of the application's dependencies, or a peer of its own package. */
export function packagesGuessedFor({ file, code, targets }: HeldModule, dependencies: ReadonlySet<string>): string[] {
  const folder = packageFolderOf(file);
  const { peerDependencies, optionalDependencies } = folder === undefined ? {} : manifestIn(folder);
  const own = { ...peerDependencies, ...optionalDependencies };
  return [...packageNamesIn(code)].filter((specifier) => {
    const name = packageNameOf(specifier);
    const isKnown = targets.import.has(specifier) || targets.require.has(specifier);
    return (
      !isKnown && name !== undefined && name !== 'roastery' && (dependencies.has(name) || Object.hasOwn(own, name))
    );
  });
}

/** What the packages in these folders need when they run. */
export function dependenciesOf(folders: Iterable<string>): Set<string> {
  const manifests = [...folders].map(manifestIn);
  return new Set(manifests.flatMap((one) => Object.keys({ ...one.dependencies, ...one.optionalDependencies })));
}
