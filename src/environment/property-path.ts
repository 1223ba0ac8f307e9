import { MAX_NESTING, nestedTooDeep } from '../errors/limits.js';
import { forbiddenPropertyPath, malformedPropertyPath, quote } from '../errors/properties.js';

export interface PathStep {
  readonly name: string;
  /** It stood in brackets: a position or a key. */
  readonly indexed: boolean;
}

const FORBIDDEN_NAMES = new Set([
  '__proto__',
  'prototype',
  'constructor',
  '__defineGetter__',
  '__defineSetter__',
  '__lookupGetter__',
  '__lookupSetter__',
]);

const FIRST_STEP = /(?<name>[^.[\]]+)/y;
const NEXT_STEP = /\.(?<name>[^.[\]]+)|\[(?:'(?<single>[^']*)'|"(?<double>[^"]*)"|(?<bare>[^[\]]+))\]/y;

/** Whether a name leads from an object to its class or prototype. */
export function isForbiddenName(name: string): boolean {
  return FORBIDDEN_NAMES.has(name);
}

/** The steps of `engine.parts[0].sizes['small']`. */
export function parsePropertyPath(path: string): PathStep[] {
  const steps: PathStep[] = [];
  let position = 0;
  do {
    const pattern = position === 0 ? FIRST_STEP : NEXT_STEP;
    pattern.lastIndex = position;
    const groups = pattern.exec(path)?.groups;
    if (groups === undefined) throw malformedPropertyPath(path);
    const name = (groups.name ?? groups.single ?? groups.double ?? groups.bare)!;
    if (isForbiddenName(name)) throw forbiddenPropertyPath(path, name);
    if (steps.length === MAX_NESTING) throw nestedTooDeep(`The property path ${quote(path)}`);
    steps.push({ name, indexed: groups.name === undefined });
    position = pattern.lastIndex;
  } while (position < path.length);
  return steps;
}
