import { isBuiltin } from 'node:module';
import type { Program } from 'oxc-parser';
import { NONE } from '../../model/basics.js';
import { requireLibrary } from '../../model/libraries.js';
import type { Outline } from '../../scan/outline/outline.js';
import type { Project } from '../../scan/resolution/projects.js';
import { exportSpecifiersOf } from '../../scan/outline/export-outline.js';
import { isRoastery } from '../../scan/resolution/specifiers.js';
import type { SourceStore } from '../../scan/store.js';
import { blank } from './own-decorators.js';

const IMPORTED = '<';

/**
 * The names that a module imports or passes on as if they were values, and that turn out to be types. Node would refuse
 * to link them. A name that is imported is marked with a leading `<`.
 */
export function typesUsedAsValues(file: string, store: SourceStore): readonly string[] {
  const entry = store.entry(file);
  if (entry === undefined || !mayTakeTypesForValues(entry.outline, store.resolver.projectOf(file))) return NONE;
  const suspects = [...(entry.outline.passedOn ?? NONE)];
  const imports = entry.outline.foreignDecorators ? (entry.facts.imports ?? NONE) : NONE;
  for (let at = 0; at < imports.length; at += 3)
    suspects.push([IMPORTED + imports[at]!, imports[at + 1]!, imports[at + 2]!]);
  return suspects
    .filter(([, specifier, name]) => isType(file, specifier, name, store, new Set()))
    .map(([name]) => name);
}

/** Then it cannot be compiled without a look at other files. Decorator metadata makes values of parameters' types. */
export function mayTakeTypesForValues({ passedOn, foreignDecorators }: Outline, { options }: Project): boolean {
  return passedOn !== undefined || (foreignDecorators === true && options.emitDecoratorMetadata === true);
}

/** The text without those names, and with every other character in its place. */
export function dropNames(text: string, program: Program, names: readonly string[]): string {
  if (names.length === 0) return text;
  const imported = program.body.flatMap((statement) =>
    statement.type === 'ImportDeclaration' ? statement.specifiers : [],
  );
  const unwanted = imported.filter(
    ({ type, local }) => type === 'ImportSpecifier' && names.includes(IMPORTED + local.name),
  );
  return [...unwanted, ...exportSpecifiersOf(program, names)].reduce((kept, { start, end }) => {
    const after = end + (/^(?:\s|\/\*[^]*?\*\/)*,/.exec(kept.slice(end))?.[0].length ?? 0);
    return kept.slice(0, start) + blank(kept.slice(start, after)) + kept.slice(after);
  }, text);
}

function isType(fromFile: string, specifier: string, name: string, store: SourceStore, seen: Set<string>): boolean {
  if (isRoastery(specifier) || isBuiltin(specifier))
    return !['default', '*'].includes(name) && !(name in requireLibrary<object>(specifier));
  const file = store.resolve(fromFile, specifier);
  const entry = file === undefined || seen.has(`${file}#${name}`) ? undefined : store.entry(file);
  if (file === undefined || entry === undefined) return false;
  seen.add(`${file}#${name}`);
  if (entry.outline.types?.includes(name)) return true;
  const passedOn = entry.outline.passedOn?.find(([exported]) => exported === name);
  if (passedOn !== undefined) return isType(file, passedOn[1], passedOn[2], store, seen);
  if (entry.facts.bindings?.some((binding) => binding.name === name && binding.exported)) return false;
  return entry.facts.stars?.some((star) => isType(file, star, name, store, seen)) ?? false;
}
