import { type ConversionContext, isOfType } from '../../environment/conversion.js';
import type { Signature } from '../../model/declaration.js';
import { isSubtype, lineageOf } from '../../model/hierarchy.js';
import type { Type } from '../../model/types.js';
import type { RuntimeTypes } from '../registry/runtime-types.js';
import { canBeOmitted } from './signatures.js';

// How well values that exist fit a signature.

export interface ValueTypes {
  readonly types: RuntimeTypes;
  readonly conversion: ConversionContext;
}

/** Spring's bonus for a signature that takes the arguments as they are. */
const NO_CONVERSION_BONUS = 1024;

/** Text that spells a member of an enum still has to be converted, as in Java. */
export function fitsAsItIs(values: ValueTypes, value: unknown, type: Type): boolean {
  const isEnum = type.kind === 'named' && type.declaration.kind === 'enum';
  return !(isEnum && typeof value === 'string') && isOfType(value, type, values.conversion);
}

/** Arguments of `getBean` are not converted. An object may fit by its shape, so only primitives are checked. */
export function explicitArgumentsTest({ parameters }: Signature): (args: readonly unknown[]) => boolean {
  const fewest = parameters.findLastIndex((parameter) => !canBeOmitted(parameter)) + 1;
  const most = parameters.at(-1)?.rest ? Infinity : parameters.length;
  const primitives = [...parameters.entries()].flatMap(([index, { type, rest }]) =>
    type.kind === 'primitive' && !rest ? { index, name: type.name } : [],
  );
  return (args) => {
    if (args.length < fewest || args.length > most) return false;
    for (const { index, name } of primitives) if (args[index] != null && typeof args[index] !== name) return false;
    return true;
  };
}

/** Among signatures of one length, the one with the least distance wins. */
export function distanceOf(
  values: ValueTypes,
  { parameters }: Signature,
  raw: readonly unknown[],
  converted: readonly unknown[],
): number {
  const total = (args: readonly unknown[]): number =>
    parameters.reduce((sum, { type }, index) => sum + distanceTo(values, type, args[index]), 0);
  return Math.min(total(converted), total(raw) - NO_CONVERSION_BONUS);
}

/** How far a value's own class is from a type: two for each superclass, and one more for an interface. */
function distanceTo(values: ValueTypes, type: Type, value: unknown): number {
  if (value == null) return 0;
  if (!isOfType(value, type, values.conversion)) return Infinity;
  const real = values.types.typeOfValue(value);
  const classes = real.kind === 'named' ? lineageOf(real) : [real];
  if (type.kind === 'unknown') return 2 * classes.length;
  if (type.kind !== 'named') return 0;
  const below = classes.filter((level) => level.kind === 'named' && isSubtype(level.declaration, type.declaration));
  return 2 * Math.max(0, below.length - 1) + (type.declaration.kind === 'interface' ? 1 : 0);
}
