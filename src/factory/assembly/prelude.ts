// What Spring does around the making of a bean, outside its monitor: depends-on, and unwrapping a FactoryBean.

import { circularDependsOn } from '../../errors/creation.js';
import { beanNotOfType } from '../../errors/lookup.js';
import { NONE } from '../../model/basics.js';
import { describeType } from '../../model/type-text.js';
import { UNKNOWN } from '../../model/types.js';
import type { Register } from '../machine/builder.js';
import { Creation, type Route, Routine, type Target } from '../machine/creation.js';
import { INPUT } from '../machine/program.js';
import { classOf } from '../registry/runtime-types.js';
import { identify } from '../resolution/identity.js';
import { declarationOf } from './bean.js';
import { applyHook, processorsWith, withProcessors } from './hooks.js';
import { learnType } from './singletons.js';
import { DECLARED, type RealClass, type Subject } from './subject.js';
import { BeanTarget } from './targets.js';
import { type Arguments, type Assembler, hasMethod, subjectOf, type Workshop, workshopOf } from './workshop.js';

/** `absent`: it has to be begun. `begun`: it is being made. `factory` and `other`: it exists, as a FactoryBean or not. */
export type Presence = 'absent' | 'begun' | 'factory' | 'other';

export function assemblePrelude(
  assembler: Assembler,
  presence: Presence,
  wantsFactory: boolean,
  hasArguments: boolean,
): void {
  const { plan, isSingleton, isInner } = assembler.form;
  if (presence === 'absent') requestDependsOn(assembler);
  if (presence === 'absent' && plan.awaitsOwner) {
    assembler.site = 'factory-bean';
    assembler.request(new BeanTarget(({ sheet }) => sheet.owner));
    assembler.site = undefined;
  }
  const { out: bean } = assembler.request(new InstanceTarget(hasArguments), INPUT);
  const unwrap = (variant: Assembler, isFactory: boolean): void => {
    if (wantsFactory && !isFactory) variant.call(refuseAsFactory);
    if (wantsFactory || !isFactory) return variant.end(bean);
    if (presence === 'factory') return askIfKept(variant, bean);
    if (!isSingleton || isInner) return requestProduct(variant, bean, false);
    variant.branch(isFinished, NONE, (next, mayBeKept) =>
      mayBeKept ? askIfKept(next, bean) : requestProduct(next, bean, false),
    );
  };
  if (presence === 'factory' || presence === 'other') return unwrap(assembler, presence === 'factory');
  if (plan.factoryBean === undefined) return unwrap(assembler, false);
  assembler.branch(kindOfInstance, [bean], (variant, kind) => {
    if (typeof kind === 'boolean') return unwrap(variant, kind);
    // A processor may have replaced the factory with something else.
    if (playsFactoryBean(variant, kind))
      variant.branch((_, __, value) => hasMethod(value, 'getObject'), [bean], unwrap);
    else unwrap(variant, false);
  });
}

function requestDependsOn(assembler: Assembler): void {
  assembler.site = 'depends-on';
  for (const other of assembler.form.plan.dependsOn ?? NONE) {
    const step = assembler.note(({ host: { dependencies, index }, name }) => {
      if (!dependencies.needs(index.canonicalName(other), name)) return;
      step.seen = 'fault';
      throw circularDependsOn(name, other);
    });
    step.order = 'free';
    assembler.link(step, other);
    assembler.request(new BeanTarget(() => other));
  }
  assembler.site = undefined;
}

function playsFactoryBean(assembler: Assembler, type: RealClass): boolean {
  const { make, factoryBean } = assembler.form.plan;
  if (type === 'undefined') return false;
  if (type === DECLARED || make.by === 'constructor') return factoryBean === 'declared';
  return identify(assembler.subject.entry.recipe, assembler.host.types.typeOfClass(type)).roles.has('FactoryBean');
}

/** A product is kept only if factory and product are singletons. */
function askIfKept(assembler: Assembler, factoryBean: Register): void {
  const step = assembler.invoke(factoryBean, 'isSingleton');
  step.activity = 'isSingleton()';
  step.extras = { ifMissing: () => true };
  assembler.branch(
    (_, __, answer) => Boolean(answer ?? true),
    [step.out],
    (variant, isKept) => requestProduct(variant, factoryBean, isKept),
  );
}

function requestProduct(assembler: Assembler, factoryBean: Register, isKept: boolean): void {
  assembler.end(assembler.request(new ProductTarget(assembler.subject, isKept), factoryBean).out);
}

function assembleProduct(assembler: Assembler, isKept: boolean): void {
  const step = assembler.invoke(INPUT, 'getObject');
  step.returns = 'promise';
  step.activity = 'getObject()';
  if (!isKept && processorsWith(assembler).length === 0) return assembler.end(step.out);
  assembler.branch(
    (_, __, made) => classOf(made),
    [step.out],
    (variant, type) => {
      if (type === 'undefined') return variant.end(step.out);
      withProcessors(variant, { declaration: ({ types }) => declarationOf(types, type) }, (last, processors) => {
        const product = applyHook(last, processors, 'postProcessAfterInitialization', step.out);
        if (isKept)
          last.call(
            (workshop, { name, entry }, made) =>
              learnType(workshop, name, entry.recipe.productType ?? UNKNOWN, made, false),
            product,
          );
        last.end(product);
      });
    },
  );
}

class InstanceTarget implements Target {
  constructor(private readonly hasArguments: boolean) {}

  request(requester: Creation, args: unknown): unknown {
    const workshop = workshopOf(requester);
    return workshop.makerOf(subjectOf(requester).entry).requestInstance(workshop, requester, args as Arguments);
  }

  route(workshop: Workshop, { entry }: Subject): Route | undefined {
    return workshop.makerOf(entry).routeToInstance(workshop, this.hasArguments);
  }
}

class ProductTarget implements Target {
  #routine: Routine | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly isKept: boolean,
  ) {}

  request(requester: Creation, factoryBean: unknown): unknown {
    const workshop = workshopOf(requester);
    const { name } = this.subject;
    const create = (): Creation => new Creation(this.#routineIn(workshop), workshop, requester, factoryBean);
    if (!this.isKept) return create();
    const kept = workshop.singletons.productOf(name);
    return kept ? kept.value : (workshop.monitor.productCreationOf(name) ?? workshop.monitor.guardProduct(create()));
  }

  route(workshop: Workshop): Route {
    const { name } = this.subject;
    if (this.isKept) return { to: 'existing', read: ({ singletons }: Workshop) => singletons.productOf(name)?.value };
    return { to: 'fresh', routine: this.#routineIn(workshop) };
  }

  #routineIn({ cache }: Workshop): Routine {
    const { subject, isKept } = this;
    if (this.#routine?.cache === cache) return this.#routine;
    return (this.#routine = new Routine('product', subject, cache, (assembler: Assembler) =>
      assembleProduct(assembler, isKept),
    ));
  }
}

function refuseAsFactory({ index }: Workshop, { name }: Subject): never {
  throw beanNotOfType(name, 'FactoryBean', describeType(index.typeOf(name)));
}

/** Of a finished singleton the store knows whether it is a FactoryBean. Any other goes by its class. */
function kindOfInstance(workshop: Workshop, subject: Subject, bean: unknown): RealClass | boolean {
  const { singletons } = workshop;
  const { name, isSingleton, isInner } = subject;
  return isSingleton && !isInner && singletons.has(name)
    ? singletons.isFactoryBean(name)
    : subject.classOf(workshop, bean);
}

function isFinished({ singletons, monitor }: Workshop, { name }: Subject): boolean {
  return singletons.has(name) || monitor.creationOf(name)?.state === 'held';
}
