import { mentionsSecret } from '../environment/secrets.js';
import type { BeanNote } from '../errors/container-error.js';
import type { CheckedBean } from '../factory/check/bean.js';
import type { Link } from '../factory/check/findings.js';
import type { Answer } from '../factory/planning/plan.js';
import type { Sheet } from '../factory/planning/sheet.js';
import { describeSite, pointOfSite } from '../factory/planning/sites.js';
import type { BeanIndex } from '../factory/resolution/bean-index.js';
import { findCandidates, noteOf, passedOver } from '../factory/resolution/candidates.js';
import { describePoint, type InjectionPoint } from '../factory/resolution/injection-point.js';
import { NONE } from '../model/basics.js';
import { describeType } from '../model/type-text.js';

/** A bean that is injected, and why that one. */
export interface Injection {
  readonly point: string;
  readonly type: string | undefined;
  readonly bean: string;
  readonly reason: 'only' | 'qualifier' | 'primary' | 'name' | Exclude<Link['reason'], 'chosen'>;
  /** It is fetched at first use. */
  readonly deferred: boolean;
  readonly passedOver: readonly BeanNote[];
}

/** A point that gets something other than a bean. */
export interface InjectedValue {
  readonly point: string;
  readonly value: string;
}

const GIVEN = 'a value of its definition';
const NOT_GIVEN = 'nothing: its definition gives none';

export function injectionsOf({ entry, links }: CheckedBean, index: BeanIndex): Injection[] {
  return links.map(({ site, target, reason, timing }) => {
    const point = pointOfSite(index, site);
    return {
      point: describeSite(index, site) ?? '',
      type: point && describeType(point.type),
      bean: target,
      deferred: timing === 'deferred',
      ...(reason === 'chosen' ? explainChoice(index, point!, target, entry.name) : { reason, passedOver: [] }),
    };
  });
}

/** Values are shown as they are written, never as they are filled in: that could be a secret. */
export function valuesOf({ sheet, call, signature, links, faults }: CheckedBean, index: BeanIndex): InjectedValue[] {
  const sites = new Set([...links, ...faults].map(({ site }) => describeSite(index, site)));
  const given = (point: string, shown = point): InjectedValue[] =>
    sites.has(point) ? [] : [{ point: shown, value: GIVEN }];
  const injected = (source: Sheet, number: number): InjectedValue[] => {
    const point = source.pointAt(index, number);
    return sites.has(describePoint(point))
      ? []
      : [{ point: describePoint(point), value: describeValue(point, source.answers[number]!) }];
  };
  const { make, life } = sheet.content;
  const kind = make.by === 'constructor' ? 'constructor parameter' : 'parameter';
  const parameters = (signature?.parameters ?? NONE).flatMap(({ name }, at) => {
    const operand = call!.call.args[at];
    if (typeof operand === 'number') return injected(call!.sheet, operand);
    return operand
      ? given(`parameter '${name}'`, `${kind} '${name}'`)
      : [{ point: `${kind} '${name}'`, value: NOT_GIVEN }];
  });
  return [
    ...parameters,
    ...(life?.members ?? NONE).flatMap(({ points }) => points.flatMap((number) => injected(sheet, number))),
    ...(life?.properties ?? NONE).flatMap(({ path }) => given(`property '${path}'`)),
  ];
}

function explainChoice(
  index: BeanIndex,
  point: InjectionPoint,
  target: string,
  requester: string,
): Pick<Injection, 'reason' | 'passedOver'> {
  const candidates = findCandidates(index, point.type, point, requester);
  const winner = candidates.find(({ name }) => index.canonicalName(name) === target);
  const isByName =
    point.autowire === 'byName' ||
    (point.resource !== undefined && index.canonicalName(point.resource.name) === target);
  let reason: Injection['reason'] = winner?.definition?.primary ? 'primary' : 'name';
  if (candidates.length <= 1) reason = point.qualifiers.length > 0 ? 'qualifier' : winner ? 'only' : 'name';
  if (isByName) reason = 'name';
  const losers = candidates.map((candidate) =>
    noteOf(candidate, reason === 'primary' ? 'is not primary' : 'has another name'),
  );
  return {
    reason,
    passedOver: [...losers, ...passedOver(index, point.type, point)].filter(({ bean }) => bean !== target),
  };
}

function describeValue(point: InjectionPoint, answer: Answer): string {
  if (answer.kind === 'text') return mentionsSecret(answer.label) ? 'a secret' : answer.text;
  if (answer.kind === 'built-in') return `the container's own ${describeType(point.type)}`;
  return answer.kind === 'provider' ? 'a provider that has no single bean to give' : 'nothing: no bean fits';
}
