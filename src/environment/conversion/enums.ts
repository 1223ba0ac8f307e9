import type { Declaration } from '../../model/declaration.js';
import type { Type } from '../../model/types.js';
import type { ConversionContext } from './context.js';

/** An enum's values by name. Its module is loaded only if one of them is computed. */
export function enumValuesOf(declaration: Declaration, context: ConversionContext): ReadonlyMap<string, unknown> {
  const values = declaration.enumValues;
  if (![...values.values()].includes(undefined)) return values;
  const loaded = context.loadClass(declaration);
  return new Map([...values.keys()].map((name) => [name, Reflect.get(loaded, name)]));
}

/** The value of the member that has this name or, failing that, this value. */
export function readEnum(text: string, values: ReadonlyMap<string, unknown>): unknown {
  const name = text.trim();
  return values.get(name) ?? [...values.values()].find((value) => String(value) === name);
}

/** The instance that a class holds in its public static field of this name, as `Size.LARGE`. */
export function readConstant(text: string, type: Type, context: ConversionContext): unknown {
  if (type.kind !== 'named' || type.declaration.kind !== 'class') return undefined;
  const { declaration } = type;
  const member = declaration.members.find((it) => it.static && it.name === text.trim());
  if (member?.kind !== 'field' || member.visibility !== 'public') return undefined;
  // `check` can tell this much without loading the class.
  if (member.type.kind === 'primitive' || member.type.kind === 'literal') return undefined;
  const value: unknown = Reflect.get(context.loadClass(declaration), member.name);
  return context.isInstance(value, declaration) ? value : undefined;
}
