import type { Survey } from '../context/survey.js';
import type { ContainerError, Fault, SourceLocation } from '../errors/container-error.js';
import type { Factory } from '../factory/factory.js';
import { pointOfSite } from '../factory/planning/sites.js';
import { findAnnotation } from '../model/declaration.js';

export interface FaultReport extends Fault {
  readonly message: string;
  readonly path: readonly string[];
}

/** What `roastery check` finds. */
export interface Verdict {
  readonly beans: number;
  readonly faults: readonly FaultReport[];
  /** They are faults unless code that was not run prevents them. */
  readonly possibleFaults: readonly FaultReport[];
  readonly undecided: readonly { readonly what: string; readonly location: SourceLocation | undefined }[];
}

export function verdictOn(survey: Survey): Verdict {
  const errors = withoutRepeats(survey.faults);
  const undecided = new Map(
    survey.undecided.map(({ what, location }) => [JSON.stringify([what, location]), { what, location }]),
  );
  const doubted = new Set(errors.filter((error) => hangsOnUserCode(error, survey)));
  return {
    beans: survey.beans.length,
    faults: errors.filter((error) => !doubted.has(error)).map(reportOf),
    possibleFaults: [...doubted, ...survey.possibleFaults].map(reportOf),
    undecided: [...undecided.values()],
  };
}

/** The beans that a fault is about: the last of its chain or, of a cycle, all that are in it. */
export function culpritsOf({ code, path }: Pick<FaultReport, 'code' | 'path'>): readonly string[] {
  if (code !== 'CIRCULAR_DEPENDENCY') return path.slice(-1);
  return [...new Set(path.slice(Math.max(0, path.indexOf(path.at(-1)!))))];
}

/** A class or file that is reached along two ways fails on both, and a fault may be met with and without its bean. */
function withoutRepeats(errors: readonly ContainerError[]): ContainerError[] {
  const keyOf = ({ fault }: ContainerError, bean: string | undefined): string =>
    JSON.stringify([fault.summary, fault.location, bean]);
  // Where a bean's fault is met by making it, the chain says how.
  const isTraced = ({ fault }: ContainerError): boolean => fault.chain?.some(({ note }) => note) === true;
  const told = new Set<string>();
  for (const error of errors.filter(({ path }) => path.length > 0)) {
    told.add(keyOf(error, undefined));
    if (isTraced(error)) told.add(keyOf(error, error.path.at(-1)));
  }
  const news = errors.filter((error) => isTraced(error) || !told.has(keyOf(error, error.path.at(-1))));
  return [...new Map(news.map((error) => [error.message, error])).values()];
}

function hangsOnUserCode(error: ContainerError, survey: Survey): boolean {
  const { factory, undecided } = survey;
  if (culpritsOf(error).some((bean) => isConditional(bean, factory))) return true;
  if (undecided.some(({ mayPrevent }) => mayPrevent.includes(error.code))) return true;
  if (error.code === 'NO_SUCH_BEAN') return mayBePassedIn(error, survey);
  // An ambiguity, or a clash of two routes, may be settled by a condition.
  const { candidates = [] } = error.fault;
  const certain = candidates.filter(({ bean }) => !isConditional(bean, factory));
  return certain.length < candidates.length && certain.length < 2;
}

/** A prototype that no bean has injected may get its strings and numbers from whoever asks for it. */
function mayBePassedIn({ path, fault }: ContainerError, { factory, beans }: Survey): boolean {
  const name = path.at(-1);
  if (name === undefined || !factory.catalog.recipe(name)?.isPrototype) return false;
  const bean = beans.find(({ entry }) => entry.name === name);
  const site = bean?.faults.find(({ error }) => error.fault.summary === fault.summary)?.site;
  const point = pointOfSite(factory.index, site);
  if (point?.type.kind !== 'primitive') return false;
  const isParameter = bean?.signature?.parameters.some((parameter) => parameter.name === point.name) ?? true;
  const isInjected = beans.some(({ links }) =>
    links.some(({ target, timing }) => target === name && timing !== 'deferred'),
  );
  return isParameter && !isInjected;
}

/** Whether the bean exists only if one of the user's conditions matches: its own, or its configuration's. */
function isConditional(name: string, { catalog }: Factory): boolean {
  const recipe = catalog.recipe(name);
  if (recipe === undefined) return false;
  const { annotations = [], factoryBeanName } = recipe.definition;
  const owner = (factoryBeanName === undefined ? recipe : catalog.recipe(factoryBeanName))?.declaration;
  return findAnnotation([...annotations, ...(owner?.annotations ?? [])], 'Conditional') !== undefined;
}

function reportOf({ fault, message, path, location }: ContainerError): FaultReport {
  return { ...fault, location, path, message };
}
