import { aspectsOf } from '../aop/presence.js';
import { ContainerError, amend, type ErrorCode, type SourceLocation } from '../errors/container-error.js';
import type { CheckedBean } from '../factory/check/bean.js';
import { unknownScopes } from '../factory/check/scopes.js';
import { walk } from '../factory/check/walk.js';
import { eagerNames } from '../factory/eager.js';
import type { Factory } from '../factory/factory.js';
import { namesThatTellTheirProduct } from '../factory/lookups.js';
import { visibleNames } from '../factory/queries.js';
import type { Trait } from '../factory/registry/catalog-memory.js';
import type { Recipe } from '../factory/registry/recipe.js';
import { isBuiltIn } from '../model/definition.js';
import type { Sources } from '../model/sources.js';
import type { SurveyNotes } from '../readers/reader-context.js';
import { ApplicationContext, type ContextOptions, partsOf } from './application-context.js';
import { findAspects } from './aspects.js';
import { faultsOfBuiltIns, runBuiltInPostProcessors } from './built-in-beans.js';
import { runCheckers } from './checkers.js';
import { readConfigurationClasses, readDefinitions } from './definitions.js';
import { ownOrigin } from './factory-parts.js';
import { findIgnored } from './ignored/find.js';
import { checkListenerMethods } from './listeners.js';
import type { CompleteOptions } from './options.js';
import type { ContextParts } from './parts.js';
import { planAhead } from './plan-ahead.js';
import { checkScheduling } from './scheduling.js';

/** An application as far as it can be known without running any of its modules. */
export interface Survey {
  readonly factory: Factory;
  /** In the order of their definitions. */
  readonly beans: readonly CheckedBean[];
  readonly faults: readonly ContainerError[];
  /** They are faults unless code that was not run prevents them. */
  readonly possibleFaults: readonly ContainerError[];
  readonly undecided: readonly Undecided[];
}

export interface Undecided {
  readonly what: string;
  readonly location: SourceLocation | undefined;
  /** Faults of these codes may be none, once that code runs. */
  readonly mayPrevent: readonly ErrorCode[];
}

const SINGLETON: Trait = { key: 'singleton', of: ({ isSingleton }) => isSingleton };

export async function surveyApplication(options: ContextOptions): Promise<Survey> {
  const context = new ApplicationContext(options);
  const parts = partsOf(context)();
  const { factory } = parts;
  const faults: ContainerError[] = [];
  const possibleFaults: ContainerError[] = [];
  const undecided: Undecided[] = [];
  const notes: SurveyNotes = {
    undecided: (what, location, mayPrevent = []) => void undecided.push({ what, location, mayPrevent }),
    fault: noteIn(faults),
  };
  const faultOfBean = (error: unknown, bean?: string): void => notes.fault(withBean(error, bean, factory));
  const attempt = async (step: () => unknown): Promise<unknown> => Promise.resolve().then(step).catch(notes.fault);

  parts.survey = notes;
  factory.index.types.runsNoUserCode = true;
  factory.creator.state = 'open';
  try {
    await attempt(() => readDefinitions(parts));
    await attempt(() => readConfigurationClasses(parts));
    const unfilled = new Set<string>();
    factory.definitions.onFault = (bean, error) => {
      unfilled.add(bean);
      faultOfBean(error, bean);
    };
    const leftOut = await runBuiltInPostProcessors(parts, notes.fault);
    undecided.push(...leftOut.map(undecidedBy));
    await attempt(() => factory.definitions.fillPlaceholdersUnlessConfigured());
    const { catalog, index } = factory;
    parts.isEditable = false;
    catalog.seal();
    for (const name of namesThatTellTheirProduct(catalog))
      notes.undecided(`Only getObjectType() tells what '${name}' produces.`, catalog.registry.get(name)!.location, [
        'NO_SUCH_BEAN',
      ]);
    await attempt(() => findAspects(factory.internals, notes.fault));
    checkListenerMethods(catalog, faultOfBean);
    await checkScheduling(parts, faultOfBean);
    await runCheckers(context, faultOfBean, noteIn(possibleFaults));

    const names = visibleNames(index, catalog.registry.names()).filter(
      (name) => !catalog.registry.entry(name)!.written.abstract,
    );
    // A fault is reported with the chain by which a start would meet it.
    const roots = visibleNames(index, new Set([...eagerNames(catalog), ...catalog.namesWith(SINGLETON), ...names]));
    const found = walk(factory.creator, roots);
    // A class name whose placeholder could not be filled would be reported again.
    const isRepeated = ({ code, path, fault }: ContainerError): boolean =>
      code === 'CLASS_NOT_FOUND' && unfilled.has(path.at(-1)!) && fault.summary.includes('{');
    faults.push(...[...found.faults, ...found.deferredFaults].filter((error) => !isRepeated(error)));

    const beans = names.flatMap((name) => found.beanNamed(name) ?? []);
    noteBrokenImports(beans, index.types.sources, faultOfBean);
    const mayRegisterScopes = leftOut.some(({ roles }) => roles.has('BeanFactoryPostProcessor'));
    const scopes = unknownScopes(factory.creator, mayRegisterScopes ? [] : beans);
    const sound = beans.filter((bean) => bean.faults.length === 0 && !unfilled.has(bean.entry.name));
    faults.push(...scopes.faults, ...(await faultsOfBuiltIns(factory, sound)));
    possibleFaults.push(...scopes.possibleFaults);
    await attempt(() => faults.push(...ignoredBesides(faults, parts, undecided)));
    return { factory, beans, faults, possibleFaults, undecided };
  } finally {
    await factory.index.types.sources.flush();
  }
}

/** What has no effect, but for what a start would refuse and is reported as that. */
function ignoredBesides(
  faults: readonly ContainerError[],
  parts: ContextParts,
  undecided: readonly Undecided[],
): ContainerError[] {
  const places = new Set(faults.flatMap(({ fault }) => JSON.stringify(fault.location) ?? []));
  const mayLackBeans = undecided.some(({ mayPrevent }) => mayPrevent.includes('NO_SUCH_BEAN'));
  return findIgnored(parts, aspectsOf(parts.factory.internals), mayLackBeans).filter(
    ({ location }) => !places.has(JSON.stringify(location)),
  );
}

/** Leaves the plans of an application in the memory of its sources, and runs none of it. Faults are left for its start. */
export async function planApplication(options: CompleteOptions<ContextOptions>, sources: Sources): Promise<void> {
  const parts = partsOf(new ApplicationContext(options, ownOrigin(options, undefined, sources)))();
  parts.survey = { undecided() {}, fault() {} };
  try {
    await readDefinitions(parts);
    await readConfigurationClasses(parts);
    await planAhead(parts);
  } catch (error) {
    if (!(error instanceof ContainerError)) throw error;
  } finally {
    await sources.flush();
  }
}

function noteIn(faults: ContainerError[]): (error: unknown) => void {
  return (error) => {
    if (!(error instanceof ContainerError)) throw error;
    faults.push(error);
  };
}

function noteBrokenImports(
  beans: readonly CheckedBean[],
  sources: Sources,
  note: (fault: ContainerError, bean: string) => void,
): void {
  const constructed = beans.filter(({ sheet }) => sheet.content.make.by === 'constructor' && sheet.typeId !== '');
  const ids = constructed.map(({ sheet }) => sheet.typeId);
  for (const [id, fault] of sources.brokenImports?.(ids) ?? []) note(fault, constructed[ids.indexOf(id)]!.entry.name);
}

function withBean(error: unknown, bean: string | undefined, { catalog }: Factory): unknown {
  if (bean === undefined || !(error instanceof ContainerError) || error.path.length > 0) return error;
  return amend(error, { chain: [{ bean, location: catalog.registry.get(bean)?.location }] });
}

function undecidedBy({ name, roles, definition }: Recipe): Undecided {
  const mayPrevent: ErrorCode[] = roles.has('BeanDefinitionRegistryPostProcessor') ? ['NO_SUCH_BEAN'] : [];
  if (isBuiltIn(definition) && roles.has('PriorityOrdered')) mayPrevent.push('UNRESOLVED_PLACEHOLDER');
  return { what: `What the post-processor '${name}' changes is left out.`, location: definition.location, mayPrevent };
}
