import { invalidAspectOrder, unknownAdviceMethod, unknownAspectBean, unknownPointcut } from '../errors/aspects.js';
import type { FactoryInternals } from '../factory/internals.js';
import type { Member } from '../model/declaration.js';
import { isOpen, isSubtype, membersOf } from '../model/hierarchy.js';
import { ownDeclaration } from '../model/own-types.js';
import { type StoredAdvice, storedAdviceOf, storedPointcut } from './advice-definitions.js';
import { bindParameters } from './advice-parameters.js';
import type { Advice, Aspect } from './advice.js';
import { AspectBean } from './aspect-bean.js';
import { type OnFault, readEach } from './faults.js';
import { PointcutCompiler } from './pointcut/compiler.js';

const ADVISOR_KINDS = ['before', 'afterReturning', 'afterThrowing'] as const;

/** The aspects that `<aop:config>` and `registerAdvice` define. */
export function definedAspectsOf(internals: FactoryInternals, onFault: OnFault): Aspect[] {
  const groups: StoredAdvice[][] = [];
  for (const stored of storedAdviceOf(internals).flatMap((each) => adviceOfAdvisor(each, internals))) {
    const isAlike = ([first]: StoredAdvice[]): boolean => first!.bean === stored.bean && first!.order === stored.order;
    // As in Spring, an element keeps its place, even if an earlier one names the same bean.
    const group = (stored.inAspect ? groups.slice(-1) : groups).findLast(isAlike);
    if (group === undefined) groups.push([stored]);
    else group.push(stored);
  }
  return readEach(groups, onFault, (group) => {
    const bean = aspectBeanOf(group[0]!, internals);
    const advice = byPrecedence(readEach(group, onFault, (stored) => readAdvice(stored, internals)));
    const mayBind = advice.some(({ pointcut }) => pointcut.testsCalls);
    return { bean, advice, key: JSON.stringify(group.map((stored) => keyOf(stored, mayBind, internals))) };
  });
}

function aspectBeanOf({ bean, order, location }: StoredAdvice, internals: FactoryInternals): AspectBean {
  const { factory } = internals;
  if (!factory.containsBean(bean)) throw unknownAspectBean(bean, factory.getBeanDefinitionNames(), location);
  if (order !== undefined && Number.isNaN(Number(order))) throw invalidAspectOrder(String(order), location);
  const keepsInstance = ['singleton', '', undefined].includes(internals.peekDefinition(bean)?.scope);
  return new AspectBean(bean, internals, { keepsInstance, order: order === undefined ? undefined : Number(order) });
}

/** An advisor is around advice, unless its bean has no `invoke` but methods that are named after other kinds. */
function adviceOfAdvisor(stored: StoredAdvice, internals: FactoryInternals): StoredAdvice[] {
  const declaration = stored.advisor === undefined ? undefined : internals.declarationOfBean(stored.bean);
  const names = declaration === undefined ? [] : membersOf(declaration.type).map(({ name }) => name);
  const kinds = names.includes('invoke') ? [] : ADVISOR_KINDS.filter((kind) => names.includes(kind));
  return kinds.length === 0 ? [stored] : kinds.map((kind) => ({ ...stored, kind, method: kind }));
}

function readAdvice(stored: StoredAdvice, internals: FactoryInternals): Advice {
  const { kind, method, pointcutRef = '', location } = stored;
  const member = adviceMethodOf(stored, internals);
  const source = sourceOf(stored, internals);
  if (source === undefined) throw unknownPointcut(pointcutRef, internals.factory.getBeanDefinitionNames(), location);
  const compiler = new PointcutCompiler(internals.sources);
  const wiring = bindParameters({ ...stored, parameters: member?.signatures[0]?.parameters, location }, (formals) =>
    compiler.compile(source.expression, source.location, formals),
  );
  return { kind, ...wiring, names: compiler.names, method, static: member?.static, location };
}

/** A pointcut that binds takes its types from the advice method, so that too decides what it selects. */
function keyOf(stored: StoredAdvice, mayBind: boolean, internals: FactoryInternals): unknown[] {
  const { kind, bean, method, argNames, outcome } = stored;
  const binding = mayBind ? [internals.declarationOfBean(bean)?.id, method, argNames, outcome] : [];
  return [kind, sourceOf(stored, internals), ...binding];
}

/** Undefined if the bean's source does not tell. */
function adviceMethodOf({ bean, method, location }: StoredAdvice, internals: FactoryInternals): Member | undefined {
  const declaration = internals.declarationOfBean(bean);
  if (declaration === undefined || isSubtype(declaration, ownDeclaration('FactoryBean'))) return undefined;
  const members = membersOf(declaration.type);
  const member = members.find(({ name }) => name === method);
  if (member !== undefined || isOpen(declaration.type)) return member;
  throw unknownAdviceMethod(
    bean,
    method,
    members.map(({ name }) => name),
    location,
  );
}

function sourceOf(
  { pointcut, pointcutRef = '', location }: StoredAdvice,
  internals: FactoryInternals,
): ReturnType<typeof storedPointcut> {
  return pointcut === undefined ? storedPointcut(internals, pointcutRef) : { expression: pointcut, location };
}

/**
 * AspectJ's rule, which makes advice run in the order in which it is written: of two, the earlier is outside,
 * unless either is after advice. Where that goes in a circle, Spring leaves the order as written.
 */
function byPrecedence(written: readonly Advice[]): readonly Advice[] {
  const isAfter = ({ kind }: Advice): boolean => kind.startsWith('after');
  const isOutside = (a: Advice, b: Advice): boolean =>
    written.indexOf(a) < written.indexOf(b) !== (isAfter(a) || isAfter(b));
  const sorted = written.toSorted((a, b) => (isOutside(a, b) ? -1 : 1));
  const isConsistent = sorted.every((outer, index) =>
    sorted.slice(index + 1).every((inner) => isOutside(outer, inner)),
  );
  return isConsistent ? sorted : written;
}
