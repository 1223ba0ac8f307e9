import { badHookResult, selectedClassUnknown } from '../../errors/components.js';
import type { Class } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import type { ImportSelector } from '../../model/extensions.js';
import type { TypeIndex } from '../../model/sources.js';
import { classOf, requireClass } from './arguments.js';
import { callHook, type Hook, metadataOf } from './hooks.js';

/** What a class imports: first through decorators such as `@EnableX()`, then by its own `@Import`. */
export function declaredImports({ annotations }: Declaration, types: TypeIndex): Declaration[] {
  const tagged = annotations.flatMap(({ declaration }) =>
    declaration ? classesInTag(declaration, 'imports', types) : [],
  );
  const direct = annotations
    .filter(({ name }) => name === 'Import')
    .flatMap((annotation) => annotation.args.map((argument) => classOf(annotation, argument, types)));
  return [...new Set([...tagged, ...direct])];
}

/** Asks a selector what `importer` is to import. */
export function selectedImports(
  selector: Hook<ImportSelector>,
  importer: Declaration,
  types: TypeIndex,
): Declaration[] {
  const { declaration, instance } = selector;
  const { name, location } = declaration;
  const metadata = metadataOf(importer, types);
  const selected: unknown = callHook(declaration, 'selectImports', () => instance.selectImports(metadata));
  if (!Array.isArray(selected) || !selected.every(isClassOrReference)) {
    throw badHookResult(`${name}.selectImports`, 'an array of classes and references', location);
  }
  return selected.map((item) => {
    if (typeof item === 'string') return requireClass(item, `the selector ${name}`, types, location);
    const found = types.declarationOf(item);
    if (found === undefined) throw selectedClassUnknown(declaration, item.name);
    return found;
  });
}

/** The classes that a doc tag of a decorator's function names. */
export function classesInTag(decorator: Declaration, tag: string, types: TypeIndex): Declaration[] {
  const references = decorator.tags[tag]?.map(referenceIn) ?? [];
  return references.map((it) => requireClass(it, `the tag @${tag} of ${decorator.name}`, types, decorator.location));
}

/** In a doc tag, prose may follow the reference. */
export function referenceIn(tag: string): string {
  return /^.*?#\S+|\S*/.exec(tag.trim())![0];
}

function isClassOrReference(item: unknown): item is Class | string {
  return typeof item === 'string' || typeof item === 'function';
}
