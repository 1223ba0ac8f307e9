import { type Class, NONE } from '../../model/basics.js';
import type { Signature } from '../../model/declaration.js';
import type { ConstructorSignature } from '../../model/extensions.js';
import type { SpanKind } from '../../model/trace.js';
import { describeType } from '../../model/type-text.js';
import type { Register } from '../machine/builder.js';
import { Detour } from '../machine/creation.js';
import { INPUT, NOTHING, spreadLast, type Step } from '../machine/program.js';
import { currentCreation } from '../machine/thread.js';
import * as calls from '../planning/calls.js';
import type { Call, Make } from '../planning/plan.js';
import { NO_ROLES } from '../registry/roles.js';
import { classOf } from '../registry/runtime-types.js';
import { explicitArgumentsTest } from '../resolution/argument-fit.js';
import { identify } from '../resolution/identity.js';
import { noOverloadFits, type Overloads } from '../resolution/signatures.js';
import { chooseArguments, type Choosing, planChosen, resolveArguments } from './choice.js';
import { A_POST_PROCESSOR, processorsWith, withProcessors } from './hooks.js';
import { callBeanMethod, createSubclass } from './method-overrides.js';
import type { Listed } from './processors.js';
import { DECLARED, type RealClass, type Subject } from './subject.js';
import { BeanTarget } from './targets.js';
import { askPlanner, type Assembler, hasMethod, type Methods, type Workshop } from './workshop.js';

type WithArguments = (assembler: Assembler, args: readonly Register[], isSpread: boolean) => void;

const SPREAD = { isSpread: true };
const CHOOSE_CONSTRUCTORS = 'determineCandidateConstructors';

/** The steps that make the raw object of one bean. */
export class Instantiation {
  constructor(
    private readonly make: Extract<Make, { call: Call }>,
    /** The arguments of `getBean` take the place of the plan's. */
    private readonly hasArguments: boolean,
    private readonly goOn: (assembler: Assembler, bean: Register) => void,
  ) {}

  assemble(assembler: Assembler): void {
    const { make } = this;
    if (make.by === 'constructor') return this.#construct(assembler, make);
    if (make.by === 'method') return this.#findOwner(assembler);
    if (make.by === 'static method') return this.#callMethod(assembler, assembler.fact(load).out, calls.NO_FACTS);
    const { definition, declaration } = assembler.subject.entry.recipe;
    if (make.by === 'function')
      return this.#callFunction(assembler, assembler.fact(load).out, `The factory ${declaration!.name}()`);
    this.#callFunction(assembler, assembler.constant(definition.supplier ?? definition.factory), 'The factory');
  }

  #construct(assembler: Assembler, { overrides, call }: Make & { by: 'constructor' }): void {
    let type = assembler.fact(load).out;
    if (overrides !== undefined) {
      const { subject } = assembler;
      const create = (workshop: Workshop): Class =>
        createSubclass(workshop, { entry: subject.entry, base: subject.load(workshop), overrides });
      type = assembler.call((workshop) => workshop.once(create)).out;
    }
    const construct: WithArguments = (variant, args, isSpread) =>
      this.#finish(variant, 'The constructor', isSpread, () => variant.construct(type, args));
    const facts = call.awaits === 'class' ? { loadedClass: assembler.subject.load(assembler.host) } : calls.NO_FACTS;
    const isAsked = processorsWith(assembler, CHOOSE_CONSTRUCTORS).length > 0;
    const declared = isAsked && calls.declaredConstructors(assembler.host.index, assembler.subject.entry.recipe, facts);
    if (!declared) return this.#withArguments(assembler, facts, construct);
    withProcessors(
      assembler,
      { hook: CHOOSE_CONSTRUCTORS, declaration: (_, { entry }) => entry.recipe.declaration! },
      (asking, processors) => {
        const withNamed = (variant: Assembler, named: string): void =>
          this.#withArguments(
            variant,
            named === '' ? facts : { ...facts, named: named.split(',').map(Number) },
            construct,
          );
        asking.branch(
          (workshop, subject) => namedConstructors(workshop, subject, declared, processors),
          NONE,
          withNamed,
        ).activity = A_POST_PROCESSOR;
      },
    );
  }

  #callFunction(assembler: Assembler, code: Register, activity: string): void {
    this.#withArguments(assembler, calls.NO_FACTS, (variant, args, isSpread) =>
      this.#finish(variant, activity, isSpread, () => variant.invoke(code, 'call', [NOTHING, ...args])),
    );
  }

  #findOwner(assembler: Assembler): void {
    assembler.site = 'factory-bean';
    const owner = assembler.request(new BeanTarget(({ sheet }) => sheet.owner)).out;
    assembler.branch(classOfOwner(), [owner], (variant, type) => {
      if (type === DECLARED) return this.#callMethod(variant, owner, calls.NO_FACTS);
      const { index, types } = variant.host;
      const declared = { type: calls.ownerTypeOf(index, variant.subject.entry.recipe), roles: NO_ROLES };
      this.#callMethod(variant, owner, { ownerType: identify(declared, types.typeOfClass(type)).type });
    });
  }

  #callMethod(assembler: Assembler, owner: Register, facts: calls.Facts): void {
    this.#withArguments(assembler, facts, (variant, args, isSpread) => {
      const call = (
        { index }: Workshop,
        { sheet: { method }, entry }: Subject,
        target: Methods | undefined,
        values: unknown[],
      ): unknown => {
        if (target != null && hasMethod(target, method))
          return callBeanMethod(target, method, isSpread ? spreadLast(values) : values);
        throw calls.missingFactoryMethod(entry.recipe, facts.ownerType ?? calls.ownerTypeOf(index, entry.recipe));
      };
      const list = variant.list(args);
      this.#finish(
        variant,
        ({ sheet }: Subject) => `The method ${sheet.method}()`,
        false,
        () => variant.call(call, owner, list),
      );
    });
  }

  #finish(assembler: Assembler, activity: Step['activity'], isSpread: boolean, call: () => Step): void {
    const step = inSpan(assembler, 'construct', call);
    step.activity = activity;
    if (this.make.by !== 'constructor') step.returns = 'promise';
    if (isSpread) step.extras = SPREAD;
    this.goOn(assembler, step.out);
  }

  #withArguments(assembler: Assembler, facts: calls.Facts, goOn: WithArguments): void {
    const findOverloads = (): Overloads | undefined =>
      calls.overloadsOf(assembler.host.index, assembler.subject.entry.recipe, facts);
    if (this.hasArguments) {
      const overloads = findOverloads();
      if (overloads) assembler.compute(explicitArgumentsCheck(overloads), INPUT);
      return goOn(assembler, [INPUT], true);
    }
    const sheet =
      facts === calls.NO_FACTS ? undefined : askPlanner(assembler, (planner) => calls.planCall(planner, facts));
    const call = sheet?.content ?? this.make.call;
    if (call.awaits !== 'choice')
      return goOn(assembler, resolveArguments(assembler, sheet, call), call.hasRest === true);
    const choosing = { overloads: findOverloads()!, sheet, call };
    if (assembler.form.isSingleton) return withChoice(assembler, choosing, undefined, goOn);
    assembler.branch(
      (workshop, { entry }) => workshop.constructorArgumentLock.chosenFor(entry),
      NONE,
      (variant, key) => withChoice(variant, choosing, key, goOn),
    );
  }
}

/** Adds no step of its own unless a trace is taken. */
export function inSpan<T>(assembler: Assembler, kind: SpanKind, addSteps: () => T): T {
  if (assembler.host.trace === undefined) return addSteps();
  const span = assembler.note(({ host, name }) => host.trace!.begin(kind, name)).out;
  const result = addSteps();
  assembler.note((_, endSpan: () => void) => endSpan(), span);
  return result;
}

function load(workshop: Workshop, subject: Subject): Class {
  return subject.load(workshop);
}

function withChoice(assembler: Assembler, choosing: Choosing, key: string | undefined, goOn: WithArguments): void {
  if (key !== undefined) {
    const sheet = planChosen(assembler, choosing.overloads, key);
    return goOn(assembler, resolveArguments(assembler, sheet, sheet.content), sheet.content.hasRest === true);
  }
  const step = assembler.call(() => new Detour(chooseArguments(currentCreation()!, choosing)));
  step.returns = 'detour';
  goOn(assembler, [step.out], true);
}

function classOfOwner(): (workshop: Workshop, subject: Subject, owner: unknown) => RealClass {
  let last: { readonly subject: Subject; readonly owner: unknown } | undefined;
  return (workshop, subject, owner) => {
    if (last !== undefined && last.owner === owner && last.subject === subject) return DECLARED;
    const type = classOf(owner);
    if (workshop.types.idOf(type) !== subject.sheet.ownerId) return type;
    // A program that is shared must not keep one context's bean.
    if (!workshop.cache.isShared) last = { subject, owner };
    return DECLARED;
  };
}

function explicitArgumentsCheck(overloads: Overloads): (args: unknown[]) => void {
  const tests = overloads.declared.map(explicitArgumentsTest);
  return (args) => {
    for (const takes of tests) if (takes(args)) return;
    throw noOverloadFits(overloads, `none takes the ${args.length} argument(s) given to getBean`);
  };
}

/** The positions of the constructors that the first processor with an opinion names. */
function namedConstructors(
  workshop: Workshop,
  subject: Subject,
  declared: readonly Signature[],
  processors: readonly Listed[],
): string {
  for (const { number } of processors) {
    const shown = declared.map(toPublicSignature);
    const chosen =
      workshop.processors.at(number)[CHOOSE_CONSTRUCTORS]!(subject.load(workshop), subject.name, shown) ?? NONE;
    const positions = chosen.map((signature) => shown.indexOf(signature)).filter((position) => position >= 0);
    if (positions.length > 0) return positions.join();
  }
  return '';
}

function toPublicSignature({ parameters }: Signature): ConstructorSignature {
  return { parameters: parameters.map(({ name, type, optional }) => ({ name, type: describeType(type), optional })) };
}
