import { mentionsSecret } from '../environment/secrets.js';
import type { BeanNote } from '../errors/container-error.js';
import { describeSite, type Site } from '../factory/creation/creation.js';
import type { Factory } from '../factory/factory.js';
import { findCandidates, noteOf, passedOver } from '../factory/resolution/candidates.js';
import { profileOf } from '../factory/resolution/class-profile.js';
import { describePoint, type InjectionPoint, pointOf } from '../factory/resolution/injection-point.js';
import { resolvePoint } from '../factory/resolution/resolve.js';
import type { Link } from '../factory/survey/findings.js';
import type { BeanWiring } from '../factory/survey/wiring.js';
import { describeType } from '../model/types.js';

/** A bean that is injected, and why that one. */
export interface Injection {
  readonly point: string;
  readonly type: string | undefined;
  readonly bean: string;
  readonly reason: Link['reason'];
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

export function injectionsOf({ recipe, links }: BeanWiring, factory: Factory): Injection[] {
  return links.map((link) => ({
    point: describeSite(link.site) ?? '',
    type: typeof link.site === 'object' ? describeType(link.site.type) : undefined,
    bean: link.target,
    reason: link.reason,
    deferred: link.timing === 'deferred',
    passedOver: rivalsOf(link, recipe.name, factory),
  }));
}

/** Values are shown as they are written, never as they are filled in: that could be a secret. */
export function valuesOf({ recipe, signature, links, faults }: BeanWiring, factory: Factory): InjectedValue[] {
  const { definition, type, name, isConstructed } = recipe;
  const sites = [...links, ...faults].map(({ site }) => site);
  const isOpen = (point: InjectionPoint): boolean => !sites.some((site) => isSamePlace(site, point));
  const kind = isConstructed ? 'constructor parameter' : 'parameter';
  const parameters = (signature?.parameters ?? []).map((parameter) => pointOf(parameter, { kind })).filter(isOpen);
  const injections = profileOf(type).injections.filter(({ property }) => !definition.properties.has(property));
  const members = injections.flatMap(({ points }) => points).filter(isOpen);
  const properties = [...definition.properties.keys()].map((path) => `property '${path}'`);

  const describe = (point: InjectionPoint, isGiven: boolean): InjectedValue => ({
    point: describePoint(point),
    value: isGiven ? GIVEN : describeValue(point, name, factory),
  });
  return [
    ...parameters.map((point) => describe(point, definition.constructorArgs.length > 0 && point.text === undefined)),
    ...members.map((point) => describe(point, false)),
    ...properties.filter((point) => !sites.includes(point)).map((point) => ({ point, value: GIVEN })),
  ];
}

function rivalsOf({ site, target, reason }: Link, requester: string, factory: Factory): BeanNote[] {
  if (typeof site !== 'object' || !['only', 'qualifier', 'primary', 'name'].includes(reason)) return [];
  const note = reason === 'primary' ? 'is not primary' : 'has another name';
  const losers = findCandidates(factory, site.type, site, requester).map((candidate) => noteOf(candidate, note));
  return [...losers, ...passedOver(factory, site.type, site)].filter(({ bean }) => bean !== target);
}

/** The survey met no fault at this point, so resolving it again cannot throw. */
function describeValue(point: InjectionPoint, requester: string, factory: Factory): string {
  if (point.text !== undefined) return mentionsSecret(`${point.name} ${point.text}`) ? 'a secret' : point.text;
  const { kind } = resolvePoint(factory, { ...point, optional: true }, requester);
  if (kind === 'built-in') return `the container's own ${describeType(point.type)}`;
  return kind === 'provider' ? 'a provider that has no single bean to give' : 'nothing: no bean fits';
}

function isSamePlace(site: Site, { name, location }: InjectionPoint): boolean {
  if (typeof site !== 'object') return site === `parameter '${name}'`;
  return site.name === name && site.location?.line === location?.line && site.location?.file === location?.file;
}
