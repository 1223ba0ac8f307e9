// What a class object shows of its source without a file being read.

import type { Class } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import { notedDecoratorsOf } from '../model/decorated.js';

/** The compiler erases roastery's decorators and `implements`, and leaves one of these at the start of the class's body. */
export const DECORATED = '/*@*/';
export const IMPLEMENTS = '/*:*/';

/** Our own mark, and what tsc, esbuild and the plugin for vitest write into a class for standard decorators. */
const DECORATOR_TRACES = /\/\*@\*\/|__runInitializers\d*\(|__esDecorate\(|\bdecoration\$\d/;
const TAKES_PARAMETERS = /\bconstructor\s*\(\s*[^\s)]/;

const verdicts = new WeakMap<Class, boolean>();

/** Whether the class or a superclass has decorators. It may say so of one that only holds such a class. */
export function looksDecorated(type: Class): boolean {
  let verdict = verdicts.get(type);
  if (verdict === undefined) {
    verdict = lineageOfClass(type).some(
      (it) => notedDecoratorsOf(it) !== undefined || DECORATOR_TRACES.test(textOf(it)),
    );
    verdicts.set(type, verdict);
  }
  return verdict;
}

/** Whether it has parameters or interfaces, whose types only its source can tell. */
export function looksTyped(type: Class): boolean {
  return lineageOfClass(type).some((it) => TAKES_PARAMETERS.test(textOf(it)) || textOf(it).includes(IMPLEMENTS));
}

export function lineageOfClass(type: Class): Class[] {
  const lineage: Class[] = [];
  for (
    let level = type;
    typeof level === 'function' && level !== Function.prototype;
    level = Object.getPrototypeOf(level)
  )
    lineage.push(level);
  return lineage;
}

export function hasMethodsOf(type: Class, declaration: Declaration): boolean {
  const declared = declaration.members.filter(
    (member) => member.kind !== 'field' && !member.static && !member.abstract,
  );
  const names = new Set(declared.map(({ name }) => name).filter((name) => !name.startsWith('#')));
  const present = Object.getOwnPropertyNames(type.prototype).filter((name) => name !== 'constructor');
  return present.length === names.size && present.every((name) => names.has(name));
}

function textOf(type: Class): string {
  return Function.prototype.toString.call(type);
}
