import { isOfType } from '../../environment/conversion.js';
import type { Parameter, Signature } from '../../model/declaration.js';
import { isSubtype, lineageOf } from '../../model/hierarchy.js';
import type { Type } from '../../model/types.js';
import type { Factory } from '../factory.js';
import { canBeOmitted } from './signatures.js';

// How well values that exist fit a signature.

/** Spring's bonus for a signature that takes the arguments as they are. */
const NO_CONVERSION_BONUS = 1024;

/** Text that spells a member of an enum still has to be converted, as in Java. */
export function fitsAsItIs(factory: Factory, value: unknown, type: Type): boolean {
  const isEnum = type.kind === 'named' && type.declaration.kind === 'enum';
  return !(isEnum && typeof value === 'string') && isOfType(value, type, factory.conversion);
}

/** Arguments of `getBean` are not converted. An object may fit by its shape, so only primitives are checked. */
export function takesExplicit(factory: Factory, { parameters }: Signature, args: readonly unknown[]): boolean {
  const isServed = (parameter: Parameter, index: number): boolean => {
    if (index >= args.length || parameter.rest) return canBeOmitted(parameter);
    if (parameter.type.kind !== 'primitive' || args[index] == null) return true;
    return isOfType(args[index], parameter.type, factory.conversion);
  };
  const hasRoom = args.length <= parameters.length || parameters.at(-1)?.rest === true;
  return hasRoom && parameters.every(isServed);
}

/** Among signatures of one length, the one with the least distance wins. */
export function distanceOf(
  factory: Factory,
  { parameters }: Signature,
  raw: readonly unknown[],
  converted: readonly unknown[],
): number {
  const total = (values: readonly unknown[]): number =>
    parameters.reduce((sum, { type }, index) => sum + distanceTo(factory, type, values[index]), 0);
  return Math.min(total(converted), total(raw) - NO_CONVERSION_BONUS);
}

/** How far a value's own class is from a type: two for each superclass, and one more for an interface. */
function distanceTo(factory: Factory, type: Type, value: unknown): number {
  if (value == null) return 0;
  if (!isOfType(value, type, factory.conversion)) return Infinity;
  const real = factory.types.typeOfValue(value);
  const classes = real.kind === 'named' ? lineageOf(real) : [real];
  if (type.kind === 'unknown') return 2 * classes.length;
  if (type.kind !== 'named') return 0;
  const below = classes.filter((level) => level.kind === 'named' && isSubtype(level.declaration, type.declaration));
  return 2 * Math.max(0, below.length - 1) + (type.declaration.kind === 'interface' ? 1 : 0);
}
