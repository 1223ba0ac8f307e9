import type { Class } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import type { NamedType } from '../../model/types.js';
import type { Register } from '../machine/builder.js';
import { planLife } from '../planning/life.js';
import type { Life } from '../planning/plan.js';
import type { RuntimeTypes, ValueClass } from '../registry/runtime-types.js';
import { identify, type Identity } from '../resolution/identity.js';
import { arrangeDisposal } from './disposal.js';
import { A_POST_PROCESSOR, applyHook, callHook, processorsWith, withProcessors } from './hooks.js';
import { initialize } from './initialization.js';
import { inSpan, Instantiation } from './instantiation.js';
import { identityOf, type Made, populate } from './population.js';
import { type Listed, withHook } from './processors.js';
import { createStandIn } from './proxies.js';
import { exposeEarly, learnType, noteSingleton, reconcile } from './singletons.js';
import { DECLARED, type RealClass, type Subject } from './subject.js';
import { askPlanner, type Assembler, throwFault, type Workshop } from './workshop.js';

const BEFORE_INSTANTIATION = 'postProcessBeforeInstantiation';
const UNEVENTFUL: Life = {};
const BOXES = { function: Function, string: String, number: Number, boolean: Boolean, bigint: BigInt, symbol: Symbol };
const DECORATORS_IGNORED = 'the decorators on its members are ignored; use its constructor, or a static @Bean method';

/** The raw object, with what is known of its class. */
interface Raw {
  readonly bean: Register;
  readonly type: Exclude<RealClass, 'undefined'>;
  readonly identity: Identity | undefined;
}

/** The life of a bean, from its definition until it can be handed out. */
export function assembleBean(assembler: Assembler, hasArguments: boolean): void {
  const { make } = assembler.form.plan;
  if (make.by === 'proxy')
    return assembler.end(assembler.call((workshop, subject) => scopedProxy(workshop, subject, make.target)).out, true);
  const instantiate = (variant: Assembler): void =>
    make.by === 'fault'
      ? variant.end(throwFault(variant, make.error).out)
      : new Instantiation(make, hasArguments, withObject).assemble(variant);
  const type =
    processorsWith(assembler, BEFORE_INSTANTIATION).length > 0 ? assembler.subject.entry.recipe.type : undefined;
  if (type?.kind !== 'named' || type.declaration.kind !== 'class') return instantiate(assembler);
  withProcessors(assembler, { hook: BEFORE_INSTANTIATION, declaration: declared }, (variant, processors) =>
    askForSubstitute(variant, processors, instantiate),
  );
}

/** The declaration that processors are shown for a value of this class. */
export function declarationOf(types: RuntimeTypes, type: Exclude<ValueClass, 'undefined'>): Declaration {
  return types.ofClass(typeof type === 'function' ? type : (BOXES[type] as Class));
}

/** What an instantiation-aware processor returns takes the bean's place, and gets only the after-init hooks. */
function askForSubstitute(
  assembler: Assembler,
  [first, ...others]: readonly Listed[],
  otherwise: (assembler: Assembler) => void,
): void {
  if (first === undefined) return otherwise(assembler);
  const type = assembler.fact((workshop, subject) => workshop.types.load(declared(workshop, subject))).out;
  const { out } = callHook(assembler, first, BEFORE_INSTANTIATION, type);
  assembler.branch(
    (_, __, substitute) => substitute == null,
    [out],
    (variant, isDeclined) => {
      if (isDeclined) return askForSubstitute(variant, others, otherwise);
      withProcessors(variant, { declaration: declared }, (last, processors) => {
        const substitute = applyHook(last, processors, 'postProcessAfterInitialization', out);
        if (last.form.isSingleton && !last.form.isInner)
          last.call(
            (workshop, { name, entry }, bean) => learnType(workshop, name, entry.recipe.type, bean, true),
            substitute,
          );
        last.end(substitute, true);
      });
    },
  );
}

/** What `new` gave is of the declared class. What a factory gave goes by its real class, as far as that is known. */
function withObject(assembler: Assembler, bean: Register): void {
  if (assembler.form.plan.make.by === 'constructor')
    return withClass(assembler, { bean, type: DECLARED, identity: undefined });
  assembler.branch(
    (workshop, subject, value) => subject.classOf(workshop, value),
    [bean],
    (variant, type) => {
      if (type === 'undefined') return variant.end(bean);
      const identity =
        type === DECLARED || type === Object
          ? undefined
          : identify(variant.subject.entry.recipe, variant.host.types.typeOfClass(type));
      withClass(variant, { bean, type, identity });
    },
  );
}

function withClass(assembler: Assembler, raw: Raw): void {
  const declaration = ({ types }: Workshop, subject: Subject): Declaration => {
    const known = identityOf(raw, subject).type;
    return known.kind === 'named'
      ? known.declaration
      : declarationOf(types, raw.type === DECLARED ? subject.declaredClass! : raw.type);
  };
  withProcessors(assembler, { isOfDeclaredClass: raw.type === DECLARED, declaration }, (variant, processors) => {
    const editors = withHook(processors, 'postProcessMergedBeanDefinition');
    if (editors.length === 0) return live(variant, raw, processors, false);
    const show = (workshop: Workshop, subject: Subject, bean: unknown): void =>
      showMergedDefinition(workshop, subject, editors, bean);
    variant.branch(show, [raw.bean], (after) => live(after, raw, processors, true)).activity = A_POST_PROCESSOR;
  });
}

function live(assembler: Assembler, raw: Raw, processors: readonly Listed[], mayBeEdited: boolean): void {
  const { bean, identity } = raw;
  const { plan, isSingleton, isInner } = assembler.form;
  const phase = assembler.decide((workshop) => workshop.processors.phase);
  const isBare = phase === 'before-annotations';
  const isAsPlanned = identity === undefined && !mayBeEdited && (!isBare || plan.life === undefined);
  const sheet = isAsPlanned
    ? undefined
    : askPlanner(assembler, (planner) => planLife(planner, { identity: identity ?? planner.recipe, isBare }));
  const life = sheet?.content ?? plan.life ?? UNEVENTFUL;
  if (life.fault !== undefined) return assembler.end(throwFault(assembler, life.fault).out);
  const made: Made = { bean, life, sheet, processors, isBare, identity };

  // Where none of the user's code runs after the constructor, no cycle can ask for the bean.
  const isEventful = life !== UNEVENTFUL || processors.length > 0;
  const isExposed = isEventful && isSingleton && assembler.host.allowCircularReferences;
  if (isExposed) exposeEarly(assembler, made);
  if (life.ignoresDecorators) assembler.call((workshop, { name }) => workshop.warnOnce(name, DECORATORS_IGNORED));
  populate(assembler, made, (variant) => {
    const initialized = isEventful ? inSpan(variant, 'init', () => initialize(variant, made)) : bean;
    const exposed = isExposed && processors.length > 0 ? variant.note(reconcile, initialized, bean).out : initialized;
    if (plan.scope !== 'prototype')
      arrangeDisposal(variant, made, raw.type === DECLARED || typeof raw.type === 'function');
    if (isSingleton) noteSingleton(variant, made, exposed);
    const isMissed =
      phase === 'registering' &&
      isSingleton &&
      !isInner &&
      !plan.isInfrastructure &&
      !life.roles?.includes('BeanPostProcessor');
    if (isMissed) variant.call((workshop, { name }) => workshop.warnOnce(name, 'not all bean post-processors see it'));
    variant.end(exposed, !life.roles?.includes('FactoryBean'));
  });
}

function declared(_: Workshop, { entry }: Subject): Declaration {
  return (entry.recipe.type as NamedType).declaration;
}

function showMergedDefinition(
  workshop: Workshop,
  { entry: { recipe }, name }: Subject,
  editors: readonly Listed[],
  bean: unknown,
): void {
  const show = (): boolean => {
    for (const { number } of editors)
      workshop.processors.at(number).postProcessMergedBeanDefinition!(
        recipe.definition,
        Object(bean).constructor,
        name,
      );
    return true;
  };
  workshop.once(show, recipe);
}

/** Stands for a bean of a shorter-lived scope, and asks for the current one at every use. */
function scopedProxy(workshop: Workshop, { name, entry }: Subject, target: string): object {
  const { types, lookups } = workshop;
  workshop.noteDeferredDependency(name, target);
  return createStandIn(types, entry.recipe.type, () => lookups.getNow(target));
}
