// JavaScript checks no decorator's arguments, so they are checked here as they are read.

import { badArgument, notAClass, unknownType } from '../../errors/components.js';
import { ContainerError, type SourceLocation } from '../../errors/container-error.js';
import { type Annotation, Declaration } from '../../model/declaration.js';
import { isOwnDeclaration } from '../../model/own-types.js';
import type { TypeIndex } from '../../model/sources.js';

export type Options = Readonly<Record<string, unknown>>;

/** A decorator where it is used, or a class that takes the same options in code and so has no place. */
export type Site = Pick<Annotation, 'name'> & { readonly location?: SourceLocation | undefined };

export function textOf(annotation: Site, value: unknown, what: string): string {
  if (typeof value !== 'string') throw badArgument(annotation, `a string as ${what}`);
  return value;
}

export function optionalTextOf(annotation: Site, value: unknown, what: string): string | undefined {
  return value === undefined ? undefined : textOf(annotation, value, what);
}

export function textsOf(annotation: Site, value: unknown, what: string): string[] {
  return listOf(value).map((item) => textOf(annotation, item, what));
}

export function flagOf(annotation: Site, value: unknown, what: string): boolean | undefined {
  if (value !== undefined && typeof value !== 'boolean') throw badArgument(annotation, `true or false as ${what}`);
  return value;
}

/** An array as it is, nothing as no items, and anything else as the only one. */
export function listOf(value: unknown): readonly unknown[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

/** The options at `index`. Where `shorthand` is given, a string there stands for that one option. */
export function optionsOf(annotation: Annotation, index: number, shorthand?: string): Options {
  const value = annotation.args[index] ?? {};
  if (typeof value === 'string' && shorthand !== undefined) return { [shorthand]: value };
  if (!isOptions(value)) throw badArgument(annotation, `${shorthand ? 'a string or ' : ''}an object of options`);
  return value;
}

export function isOptions(value: unknown): value is Options {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Declaration);
}

/** The type that an argument names, as itself or by a reference. */
export function typeOf(annotation: Site, value: unknown, types: TypeIndex): Declaration {
  if (value instanceof Declaration) return value;
  if (typeof value !== 'string') throw badArgument(annotation, "a class, or a reference such as './file.ts#Name'");
  const found = types.find(value, annotation.location?.file);
  if (found === undefined) throw unknownType(value, nameOfSite(annotation), annotation.location);
  return found;
}

export function classOf(annotation: Site, value: unknown, types: TypeIndex): Declaration {
  const declaration = typeOf(annotation, value, types);
  if (declaration.kind !== 'class') throw notAClass(declaration, nameOfSite(annotation), annotation.location);
  return declaration;
}

/** Follows a reference that is written at `location`. */
export function requireClass(
  reference: string,
  wantedBy: string,
  types: TypeIndex,
  location?: SourceLocation,
): Declaration {
  const found = types.find(reference, location?.file);
  if (found === undefined) throw unknownType(reference, wantedBy, location);
  if (found.kind !== 'class') throw notAClass(found, wantedBy, location);
  return found;
}

/** Arguments are read at first use. One of roastery's own that cannot be read must not lie hidden until then. */
export function refuseUnreadable(annotation: Annotation): void {
  if (annotation.declaration !== undefined && isOwnDeclaration(annotation.declaration)) void annotation.args;
}

/** None if they cannot be read: whoever needs them gets that error. */
export function readableArguments(annotation: Annotation): readonly unknown[] {
  try {
    return annotation.args;
  } catch (error) {
    if (error instanceof ContainerError) return [];
    throw error;
  }
}

function nameOfSite({ name, location }: Site): string {
  return location === undefined ? name : `@${name}`;
}
