import type { ConversionContext } from '../../environment/conversion.js';
import type { StandardEnvironment } from '../../environment/environment.js';
import type { ObjectProvider } from '../../model/container.js';
import type { BeanScope } from '../../model/extensions.js';
import type { Type } from '../../model/types.js';
import type { Builder } from '../machine/builder.js';
import type { Creation, Host, Route } from '../machine/creation.js';
import type { SingletonMonitor } from '../machine/monitor.js';
import type { Step } from '../machine/program.js';
import type { Planner } from '../planning/planner.js';
import { planPart, type Sheet } from '../planning/sheet.js';
import type { Entry } from '../registry/entry.js';
import type { RuntimeTypes } from '../registry/runtime-types.js';
import type { BuiltIn } from '../resolution/built-ins.js';
import type { InjectionPoint } from '../resolution/injection-point.js';
import type { Lesson } from '../resolution/learnt-types.js';
import type { ConstructorArgumentLock } from './constructor-argument-lock.js';
import type { Placeholders } from './placeholders.js';
import type { Processors } from './processors.js';
import type { Subject } from './subject.js';

/** The arguments that were given to `getBean`, if any were. */
export type Arguments = readonly unknown[] | undefined;

export type Methods = Partial<Record<string | symbol, (...args: unknown[]) => unknown>>;

/** The look-ups that the container makes for its beans after they have been made. */
export interface LateLookups {
  getNow(name: string, args?: Arguments): unknown;
  getLater(name: string, args?: Arguments): Promise<unknown>;
  nameForType(type: Type): string;
  providerAt(point: InjectionPoint, holder: string): ObjectProvider<unknown>;
}

/** The ways to the beans of one definition, in one state of a context. */
export interface Maker {
  /** The bean if it exists; else the `Creation` that is making it, or is about to. */
  request(workshop: Workshop, requester: Creation | undefined, args: Arguments, wantsFactory: boolean): unknown;
  /** The same without depends-on, and without unwrapping a FactoryBean. */
  requestInstance(workshop: Workshop, requester: Creation | undefined, args: Arguments): unknown;
  route(workshop: Workshop, hasArguments: boolean, wantsFactory: boolean): Route | undefined;
  routeToInstance(workshop: Workshop, hasArguments: boolean): Route | undefined;
}

/** All of a context that a step may use. Programs are shared, so it comes to each step as an argument. */
export interface Workshop extends Host {
  readonly state: 'new' | 'open' | 'destroying' | 'closed';
  readonly parent: Workshop | undefined;
  readonly types: RuntimeTypes;
  readonly monitor: SingletonMonitor;
  readonly constructorArgumentLock: ConstructorArgumentLock;
  readonly processors: Processors;
  readonly placeholders: Placeholders;
  readonly environment: StandardEnvironment;
  readonly conversion: ConversionContext;
  readonly scopes: ReadonlyMap<string, BeanScope> | undefined;
  readonly lookups: LateLookups;

  /** As `Maker.request`, for a bean of this context or of an ancestor. */
  request(name: string, requester: Creation | undefined, args?: Arguments): unknown;
  route(name: string, hasArguments: boolean): Route | undefined;
  makerOf(entry: Entry): Maker;
  builtIn(which: BuiltIn): unknown;
  noteDependency(bean: string, needs: string): void;
  noteDeferredDependency(bean: string, needs: string): void;
  learn(name: string, type: Type, lesson: Lesson): void;
  /** `make(this)`, once for this context and key. The key is `make` itself by default. */
  once<T>(make: (workshop: Workshop) => T, key?: object): T;
  assertOpen(): void;
  warnOnce(name: string, consequence: string): void;
}

export type Assembler = Builder<Workshop, Subject>;

export function workshopOf(creation: Creation): Workshop {
  return creation.host as Workshop;
}

export function subjectOf(creation: Creation): Subject {
  return creation.routine.subject as Subject;
}

/** Asks the planner about circumstances that the plan could not foresee. */
export function askPlanner<T>(assembler: Assembler, plan: (planner: Planner) => T): Sheet<T> {
  const { entry } = assembler.subject;
  return assembler.decide(({ index, cache }) => Object.assign(planPart(index, entry, plan), { asOf: cache }));
}

/** The step that throws a fault of a plan. */
export function throwFault(assembler: Assembler, error: unknown): Step {
  return assembler.call(() => {
    throw error;
  });
}

export function hasMethod(bean: unknown, method: string | symbol): boolean {
  return typeof (bean as Methods)[method] === 'function';
}
