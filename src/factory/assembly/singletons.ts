// What only singletons need: a reference for cycles, and a note of what they have turned out to be.

import { wrappedAfterInjection } from '../../errors/creation.js';
import { isToken } from '../../model/basics.js';
import { type FactoryBean, type ApplicationListener } from '../../model/extensions.js';
import { isSubtype } from '../../model/hierarchy.js';
import { isUnspecified, sameType } from '../../model/likeness.js';
import type { Type } from '../../model/types.js';
import type { Register } from '../machine/builder.js';
import type { Creation, EarlyReference } from '../machine/creation.js';
import type { RuntimeTypes } from '../registry/runtime-types.js';
import { identityOf, type Made } from './population.js';
import { type Listed, withHook } from './processors.js';
import { DECLARED, type Subject } from './subject.js';
import { type Assembler, hasMethod, type Workshop, workshopOf } from './workshop.js';

/** Spring's second and third cache: it is made when a cycle first needs it, and only once. */
class Early implements EarlyReference {
  isTaken = false;

  constructor(
    private readonly creation: Creation,
    private readonly processors: readonly Listed[],
    public reference: unknown,
  ) {}

  take(): unknown {
    if (this.isTaken) return this.reference;
    for (const { number } of this.processors) {
      const processor = workshopOf(this.creation).processors.at(number);
      this.reference = processor.getEarlyBeanReference!(this.reference, this.creation.name) ?? this.reference;
    }
    this.isTaken = true;
    return this.reference;
  }
}

export function exposeEarly(assembler: Assembler, made: Made): void {
  const processors = withHook(made.processors, 'getEarlyBeanReference');
  assembler.expose(
    (creation, bean) => void (creation.earlyReference = new Early(creation, processors, bean)),
    made.bean,
  );
}

/** All must end up with one object: the one that the cycle was given. */
export function reconcile({ earlyReference, host, name }: Creation, initialized: unknown, bean: unknown): unknown {
  const early = earlyReference as Early;
  if (!early.isTaken) return initialized;
  if (initialized === bean || initialized === early.reference) return early.reference;
  const holders = host.dependencies.dependantsOf(name);
  if (holders.length > 0) throw wrappedAfterInjection(name, holders);
  return initialized;
}

/** `exposed` is what is handed out. */
export function noteSingleton(assembler: Assembler, made: Made, exposed: Register): void {
  const { life, bean, identity } = made;
  if (life.roles?.includes('FactoryBean') || life.roles?.includes('ApplicationListener'))
    assembler.call((workshop, subject, object) => noteRoles(workshop, subject, made, object), exposed);
  if (assembler.form.isInner) return;
  if (identity !== undefined) assembler.call(learnOfObject, exposed, bean);
  else if (exposed !== bean) assembler.call(learnIfReplaced, exposed, bean);
}

/** Notes the real type of a singleton, if it says more than the declared one. */
export function learnType(workshop: Workshop, name: string, declared: Type, bean: unknown, wasReplaced: boolean): void {
  const real = workshop.types.typeOfValue(bean);
  if (isUnspecified(real) || (real.kind !== 'named' && !isUnspecified(declared))) return;
  const areNamed = real.kind === 'named' && declared.kind === 'named';
  if (areNamed && real.declaration === declared.declaration) return;
  const isUnrelated =
    wasReplaced && areNamed && !real.declaration.opaque && !isSubtype(real.declaration, declared.declaration);
  workshop.learn(name, real, isUnrelated ? 'retyped' : 'made');
}

function noteRoles(workshop: Workshop, subject: Subject, made: Made, exposed: unknown): void {
  const { singletons } = workshop;
  const { name, isInner } = subject;
  const roles = made.life.roles!;
  const isFactory = roles.includes('FactoryBean') && hasMethod(exposed, 'getObject');
  if (roles.includes('ApplicationListener') && hasMethod(exposed, 'onApplicationEvent'))
    singletons.addListener(
      isFactory ? `&${name}` : name,
      exposed as ApplicationListener<object>,
      identityOf(made, subject).type,
    );
  if (!isFactory || isInner) return;
  singletons.markFactoryBean(name);
  const told = toldProductType(workshop.types, exposed);
  if (told !== undefined && !sameType(told, subject.entry.recipe.exposedType)) workshop.learn(name, told, 'made');
}

/** What a FactoryBean's `getObjectType` says. */
export function toldProductType(types: RuntimeTypes, factoryBean: unknown): Type | undefined {
  const key = hasMethod(factoryBean, 'getObjectType')
    ? (factoryBean as FactoryBean<unknown>).getObjectType!()
    : undefined;
  if (typeof key === 'function') return types.typeOfClass(key);
  return typeof key === 'string' ? types.sources.find(key)?.type : isToken(key) ? types.ofKey(key).type : undefined;
}

function learnIfReplaced(workshop: Workshop, subject: Subject, exposed: unknown, bean: unknown): void {
  if (exposed !== bean) learnOfObject(workshop, subject, exposed, bean);
}

function learnOfObject(workshop: Workshop, subject: Subject, exposed: unknown, bean: unknown): void {
  if (subject.classOf(workshop, exposed) === DECLARED) return;
  const { name, entry } = subject;
  learnType(
    workshop,
    workshop.singletons.isFactoryBean(name) ? `&${name}` : name,
    entry.recipe.type,
    exposed,
    exposed !== bean,
  );
}
