import type { Declaration } from '../../model/declaration.js';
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
