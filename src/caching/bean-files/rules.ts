// The children of `<cache:advice>`: which operations a method has, going by its name.

import type { BeanElement, Member } from 'roastery';
import { keyGivenTwice, ruleLacks, withPlace } from '../errors.js';
import { keyOf } from '../keys.js';
import { type Collaborators, completeOperation, type Operation } from '../operations.js';
import type { CollaboratorNames } from '../definitions.js';
import { conditionOf, type Expression, type Expressions, keyValuesOf, type Setting } from './expressions.js';

const KIND_OF_ELEMENT: Readonly<Record<string, Operation['kind']>> = {
  cacheable: 'Cacheable',
  'cache-put': 'CachePut',
  'cache-evict': 'CacheEvict',
};

/** One `<cacheable>`, `<cache-put>` or `<cache-evict>`, with what it takes from its parents. */
export interface Rule extends CollaboratorNames {
  readonly element: BeanElement;
  /** Its `<caching>`. */
  readonly group: BeanElement;
  /** A name, in which `*` stands for any text. */
  readonly method: string;
  readonly cacheNames: readonly string[];
  readonly key: { readonly text: string; readonly expression: Expression } | undefined;
  readonly condition: Expression | undefined;
  readonly unless: Expression | undefined;
}

export function readRule(
  element: BeanElement,
  group: BeanElement,
  advice: BeanElement,
  expressions: Expressions,
): Rule {
  const setting = (name: string): string | undefined =>
    element.attributes[name]?.trim() || group.attributes[name]?.trim() || undefined;
  const compile = (text: string | undefined): Expression | undefined =>
    text === undefined ? undefined : withPlace(element, () => expressions.compile(text));
  const [method, cache, key] = ['method', 'cache', 'key'].map(setting);
  if (method === undefined || cache === undefined) throw ruleLacks(element, method === undefined ? 'method' : 'cache');
  if (key !== undefined && setting('key-generator') !== undefined) throw keyGivenTwice(element);
  return {
    element,
    group,
    method,
    cacheNames: cache.split(',').map((name) => name.trim()),
    key: key === undefined ? undefined : { text: key, expression: compile(key)! },
    condition: compile(setting('condition')),
    unless: compile(setting('unless')),
    manager: setting('cache-manager') ?? advice.attributes['cache-manager'],
    keyGenerator: setting('key-generator') ?? advice.attributes['key-generator'],
  };
}

/** Of each `<caching>`, those with the method's very name, or else with the longest pattern that fits. */
export function rulesFor(name: string, rules: readonly Rule[]): Rule[] {
  const rank = ({ method }: Rule): number => (method === name ? Infinity : method.length);
  const fitting = rules.filter(({ method }) => fits(method, name));
  const best = new Map<BeanElement, Rule>();
  for (const rule of fitting) if (rank(rule) >= rank(best.get(rule.group) ?? rule)) best.set(rule.group, rule);
  const chosen = fitting.filter(({ group, method }) => best.get(group)!.method === method);
  // Spring puts before it evicts, however they are written.
  const isEviction = ({ element }: Rule): number => Number(element.name === 'cache-evict');
  return chosen.sort((a, b) => isEviction(a) - isEviction(b));
}

export function operationOf(rule: Rule, method: Member, collaborators: Collaborators, scope: unknown): Operation {
  const { element, cacheNames, key, condition, unless } = rule;
  const kind = KIND_OF_ELEMENT[element.name]!;
  const beforeInvocation = element.attributes['before-invocation'] === 'true';
  const setting: Setting = {
    location: element.location,
    method,
    cacheNames,
    scope,
    hasResult: kind !== 'Cacheable' && !beforeInvocation,
  };
  const valuesOf = key && keyValuesOf(key.text, key.expression, setting);
  return {
    ...completeOperation(method, cacheNames, valuesOf && ((call) => keyOf(valuesOf(call))), collaborators),
    kind,
    allEntries: element.attributes['all-entries'] === 'true',
    beforeInvocation,
    condition: condition && {
      holds: conditionOf(condition, setting),
      needsResult: setting.hasResult && condition.variables.includes('result'),
    },
    unless: unless && conditionOf(unless, { ...setting, hasResult: true }),
  };
}

function fits(pattern: string, name: string): boolean {
  const pieces = pattern.split(/\*+/).map((piece) => piece.replace(/\W/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*')}$`).test(name);
}
