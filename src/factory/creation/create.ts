import { wrappedAfterInjection } from '../../errors/creation.js';
import type { Declaration } from '../../model/declaration.js';
import type { ApplicationListener } from '../../model/extensions.js';
import type { Processor } from '../processors.js';
import { learnType } from '../resolution/bean-types.js';
import type { Creation, Work } from './creation.js';
import { disposalOf } from './disposal.js';
import { identify, type Identity } from './identity.js';
import { applyProcessors, hasMethod, initialize, needsInitializing } from './initialize.js';
import { instantiate } from './instantiate.js';
import { needsPopulating, populate } from './populate.js';
import { createScopedProxy } from './proxies.js';
import type { Arguments } from './request.js';
import { callUser } from './scheduler.js';
import { registerScopedDisposal } from './scopes.js';

/** The life of a bean, from its definition until it can be handed out. */
export function* createBean(creation: Creation, args: Arguments): Work<unknown> {
  const { factory, recipe, name } = creation;
  if (recipe.fault) throw recipe.fault;
  if (recipe.definition.proxyFor !== undefined) return createScopedProxy(factory, recipe);

  const endSpan = factory.trace?.begin('bean', name);
  recipe.inCreation++;
  try {
    const standIn = factory.processors.isEmpty ? undefined : yield* askForStandIn(creation);
    if (standIn !== undefined) return standIn;

    const bean = yield* instantiate(creation, args);
    if (bean == null) return bean;
    const identity = identify(factory, recipe, bean);
    const processors = factory.processors.select(recipe, () => factory.declarationOf(identity.type, bean));
    if (processors.length > 0) showMergedDefinition(creation, processors, bean);

    const early = exposeEarly(creation, processors, bean);
    if (needsPopulating(recipe, identity, processors)) yield* populate(creation, bean, identity, processors);
    const needsInit = needsInitializing(recipe, identity, processors);
    const initialized = needsInit ? yield* initialize(creation, bean, identity, processors) : bean;
    const exposed = early?.isTaken ? reconcile(creation, bean, early.reference, initialized) : initialized;

    if (!recipe.isPrototype) keep(creation, { bean, exposed, identity, processors });
    return exposed;
  } finally {
    recipe.inCreation--;
    endSpan?.();
  }
}

/** What an instantiation-aware processor returns stands in for the bean, and gets only the after-init hooks. */
function* askForStandIn(creation: Creation): Work<unknown> {
  const { factory, recipe, name } = creation;
  const { type } = recipe;
  if (type.kind !== 'named' || type.declaration.kind !== 'class') return undefined;
  const declaration = (): Declaration => type.declaration;
  for (const processor of factory.processors.select(recipe, declaration, 'postProcessBeforeInstantiation')) {
    const beanClass = factory.types.load(type.declaration);
    const made = yield* callUser(creation, 'A post-processor', () =>
      processor.postProcessBeforeInstantiation!(beanClass, name),
    );
    if (made == null) continue;
    const processors = factory.processors.select(recipe, declaration);
    const standIn = yield* applyProcessors(creation, processors, 'postProcessAfterInitialization', made);
    if (recipe.isSingleton && recipe.holder === undefined) learnType(factory, name, type, standIn, true);
    return standIn;
  }
  return undefined;
}

function showMergedDefinition(creation: Creation, processors: readonly Processor[], bean: unknown): void {
  const { factory, recipe, name } = creation;
  const interested = processors.filter((processor) => processor.postProcessMergedBeanDefinition !== undefined);
  if (interested.length === 0 || !factory.processors.isFirstSight(recipe)) return;
  creation.activity = 'A post-processor';
  const beanClass = Object(bean).constructor;
  for (const processor of interested) processor.postProcessMergedBeanDefinition!(recipe.definition, beanClass, name);
}

interface EarlyExposure {
  isTaken: boolean;
  reference: unknown;
}

/** Spring's second and third cache: the early reference is made when a cycle first needs it, and only once. */
function exposeEarly(creation: Creation, processors: readonly Processor[], bean: unknown): EarlyExposure | undefined {
  const { factory, recipe, name } = creation;
  if (!recipe.isSingleton || !factory.settings.allowCircularReferences) return undefined;
  const early: EarlyExposure = { isTaken: false, reference: bean };
  creation.earlyReference = () => {
    if (early.isTaken) return early.reference;
    for (const processor of processors)
      early.reference = processor.getEarlyBeanReference?.(early.reference, name) ?? early.reference;
    early.isTaken = true;
    return early.reference;
  };
  return early;
}

/** All must end up with one object: the one that the cycle was given. */
function reconcile({ factory, name }: Creation, bean: unknown, early: unknown, initialized: unknown): unknown {
  if (initialized === bean || initialized === early) return early;
  const holders = factory.dependencies.dependantsOf(name);
  if (holders.length > 0) throw wrappedAfterInjection(name, holders);
  return initialized;
}

interface Made {
  readonly bean: unknown;
  /** What the processors made of it. It is handed out, while `bean` is the one destroyed. */
  readonly exposed: unknown;
  readonly identity: Identity;
  readonly processors: readonly Processor[];
}

function keep(creation: Creation, { bean, exposed, identity, processors }: Made): void {
  const { factory, recipe, name } = creation;
  const dispose = disposalOf(factory, recipe, bean, identity, processors);
  if (!recipe.isSingleton) return dispose && registerScopedDisposal(creation, dispose);

  if (dispose !== undefined) factory.singletons.addDisposal(name, dispose);
  const isFactory = identity.roles.has('FactoryBean') && hasMethod(exposed, 'getObject');
  if (identity.roles.has('ApplicationListener') && hasMethod(exposed, 'onApplicationEvent')) {
    factory.singletons.addListener(
      isFactory ? `&${name}` : name,
      exposed as ApplicationListener<object>,
      identity.type,
    );
  }
  if (recipe.holder !== undefined) return;
  if (isFactory) factory.singletons.markFactoryBean(name);
  if (exposed !== bean || identity !== recipe)
    learnType(factory, isFactory ? `&${name}` : name, recipe.type, exposed, exposed !== bean);
  factory.processors.warnIfTooEarly(recipe, identity.roles, factory.settings);
}
