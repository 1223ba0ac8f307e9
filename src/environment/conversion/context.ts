import { cannotConvert, quote } from '../../errors/properties.js';
import type { Class } from '../../model/basics.js';
import type { ResourceLoader } from '../../model/container.js';
import type { Declaration } from '../../model/declaration.js';
import { describeType } from '../../model/type-text.js';
import type { Type } from '../../model/types.js';
import { holdsSecret } from '../secrets.js';

/** What conversion needs to know of the application. */
export interface ConversionContext {
  isInstance(value: unknown, declaration: Declaration): boolean;
  /** The user's converter to that type, if there is one. */
  converterFor(type: Type): ((text: string) => unknown) | undefined;
  loadClass(declaration: Declaration): Class;
  /** The class that a bean file or a setting names, if there is one. */
  classNamed(reference: string): Class | undefined;
  readonly resources: ResourceLoader;
  /** Keeps the value out of messages. */
  readonly secret?: boolean | undefined;
}

export function mismatch(value: unknown, type: Type, context: ConversionContext, fix: string, cause?: unknown): Error {
  const isHidden = context.secret === true || (typeof value === 'string' && holdsSecret(value));
  // The error of a converter is likely to quote the value.
  if (isHidden) return cannotConvert('a value that looks like a secret', describeType(type), fix);
  return cannotConvert(describeValue(value), describeType(type), fix, cause);
}

/** An object is only named: it may be huge, and it may hold secrets. */
function describeValue(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name?: string } } | null;
  return `an instance of ${prototype?.constructor?.name || 'Object'}`;
}
