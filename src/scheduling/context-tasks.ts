import { AsyncLocalStorage } from 'node:async_hooks';
import { evaluateText } from '../environment/expressions/evaluate.js';
import type { SourceLocation } from '../errors/container-error.js';
import { unfitBeanOfTask, unknownTaskMethod } from '../errors/scheduling.js';
import type { Processor } from '../factory/assembly/processors.js';
import { hasMethod } from '../factory/assembly/workshop.js';
import { isEager } from '../factory/eager.js';
import { expressionScopeOf } from '../factory/expression-scope.js';
import type { Factory } from '../factory/factory.js';
import { APPLIES_TO_DECLARED } from '../factory/internals.js';
import { NONE } from '../model/basics.js';
import { ownDeclaration } from '../model/own-types.js';
import type { TaskExecutor, Trigger } from '../model/scheduling.js';
import type { Text } from '../model/values.js';
import { HAS_TASKS, scheduledMethodsOf, schedulesOf } from './annotated-tasks.js';
import { type DefinedTask, definedTasksOf, textIn, verifyAnnotationDriven, verifyTask } from './defined-tasks.js';
import { ANNOTATION_DRIVEN, type Extent, type Scheduling, type Supervise } from './definitions.js';
import { refuseParameters, timingOf } from './schedules.js';
import { Task } from './task.js';
import { byTrigger, type Timing } from './timings.js';

const DEFAULT_SCHEDULER = 'taskScheduler';

/** What only the context can do for its tasks. */
export interface Surroundings {
  /** Runs work from within which `close()` does not wait for the close. */
  callOut(work: () => Promise<void>): Promise<void>;
  isCalledOut(): boolean;
  /** A bean without its advice. */
  targetOf(bean: object): object;
}

/** The scheduled tasks of one context, from its refresh to its close. */
export class ContextTasks implements Scheduling {
  #state: 'gathering' | 'running' | 'stopped' = 'gathering';
  readonly #tasks = new Set<Task>();
  readonly #tasksOfBeans = new WeakMap<object, Task[]>();
  readonly #underWay = new Set<Promise<unknown>>();
  /** A task whose bean is first made in a request or a transaction must not run as a part of that. */
  readonly #detached = AsyncLocalStorage.snapshot();
  /** That of the `@Scheduled` methods. */
  #scheduler: TaskExecutor | undefined;
  /** Post-processors, and the beans that they need, were made before ours was there to see them. */
  readonly #earlyBeans: readonly string[] = NONE;

  constructor(
    private readonly factory: Factory,
    private readonly surroundings: Surroundings,
  ) {
    const { internals, singletons } = factory;
    if (internals.peekDefinition(ANNOTATION_DRIVEN) === undefined) return;
    this.#earlyBeans = internals.namesWith(HAS_TASKS).filter((it) => singletons.has(it) && !singletons.isGiven(it));
    factory.addProcessor(this.#processor());
  }

  async gather({ withDefined, makesBeans }: Extent): Promise<void> {
    const { internals, catalog, lookups } = this.factory;
    if (withDefined) for (const task of definedTasksOf(internals)) await this.#addDefined(task);
    const annotationDriven = internals.peekDefinition(ANNOTATION_DRIVEN);
    if (annotationDriven === undefined) return;
    verifyAnnotationDriven(annotationDriven, internals);
    for (const name of this.#earlyBeans) this.#addAnnotated(this.factory.singletons.get(name), name);
    const scheduler = textIn(annotationDriven, 'scheduler') ?? this.#defaultScheduler();
    this.#scheduler = await this.#helper('scheduler', scheduler, 'submit', annotationDriven.location);
    // Nobody asks for a bean that only has tasks, so the option `lazy` would put it off for ever.
    if (makesBeans)
      await lookups.getAll(internals.namesWith(HAS_TASKS).filter((name) => isEager(catalog.recipe(name)!)));
  }

  start(): void {
    this.#state = 'running';
    for (const task of this.#tasks) this.#detached(() => task.start());
  }

  async stop(): Promise<void> {
    this.#state = 'stopped';
    for (const task of this.#tasks) void task.stop();
    this.#tasks.clear();
    await Promise.allSettled(this.#underWay);
  }

  readonly supervise: Supervise = async <T>(work: () => T): Promise<Awaited<T>> => {
    let result!: Awaited<T>;
    const done = this.#detached(() => this.surroundings.callOut(async () => void (result = await work())));
    this.#underWay.add(done);
    await done.finally(() => this.#underWay.delete(done));
    return result;
  };

  /** It comes after all others, so it sees each bean with its advice. */
  #processor(): Processor {
    const { internals } = this.factory;
    return {
      [APPLIES_TO_DECLARED]: (name) => (internals.traitOf(name, HAS_TASKS) === false ? false : undefined),
      appliesTo: (type) => scheduledMethodsOf(type).length > 0,
      postProcessAfterInitialization: (bean: unknown, name) => this.#addAnnotated(bean, name),
      postProcessBeforeDestruction: (bean: object) => this.#removeTasksOf(bean),
    };
  }

  #addAnnotated(bean: unknown, name: string): void {
    if (typeof bean !== 'object' || bean === null) return;
    const { internals, creator } = this.factory;
    const target = this.surroundings.targetOf(bean);
    if (internals.peekDefinition(name)?.proxyFor !== undefined || this.#tasksOfBeans.has(target)) return;
    const resolve = (text: Text): unknown => this.#evaluate(creator.placeholders.fill(text) ?? '');
    const planned = scheduledMethodsOf(internals.declarationOfInstance(target)).flatMap((method) => {
      const task = `${name}.${method.name}()`;
      refuseParameters(method, task);
      return schedulesOf(method, task).map((it) => ({ task, method: method.name, timing: timingOf(it, resolve) }));
    });
    const tasks = planned.map(({ task, method, timing }) =>
      this.#add(
        task,
        timing,
        () => invoke(this.#exposed(bean, name), method),
        () => this.#scheduler,
      ),
    );
    this.#tasksOfBeans.set(target, tasks);
  }

  /** A singleton that a cycle needed early got its advice then, and post-processors see it without. */
  #exposed(bean: object, name: string): object {
    const singleton = Object(this.factory.singletons.get(name)) as object;
    return this.surroundings.targetOf(singleton) === this.surroundings.targetOf(bean) ? singleton : bean;
  }

  #removeTasksOf(bean: object): Promise<void> | undefined {
    const tasks = this.#tasksOfBeans.get(this.surroundings.targetOf(bean)) ?? [];
    for (const task of tasks) this.#tasks.delete(task);
    const running = tasks.flatMap((task) => task.stop() ?? []);
    // A task that ends the scope of its own bean would wait for itself.
    return running.length === 0 || this.surroundings.isCalledOut() ? undefined : Promise.all(running).then(() => {});
  }

  async #addDefined(task: DefinedTask): Promise<void> {
    const { name, method, location } = task;
    verifyTask(task, this.factory.internals);
    const [bean] = (await this.factory.lookups.getAll([task.bean])) as [object];
    if (!hasMethod(bean, method)) throw unknownTaskMethod(task.bean, method, [], location);
    const scheduler = await this.#helper<TaskExecutor>('scheduler', task.scheduler, 'submit', location);
    const trigger = await this.#helper<Trigger>('trigger', task.trigger, 'nextExecutionTime', location);
    const timings = task.schedules.map((schedule) => timingOf(schedule, (text) => this.#evaluate(text)));
    if (trigger !== undefined) timings.push(byTrigger(trigger, task.trigger!));
    for (const timing of timings)
      this.#add(
        name,
        timing,
        () => invoke(bean, method),
        () => scheduler,
      );
  }

  #add(name: string, timing: Timing, call: () => unknown, scheduler: () => TaskExecutor | undefined): Task {
    const dispatch = (run: () => Promise<void>): Promise<unknown> =>
      this.supervise(() => (scheduler() === undefined ? run() : scheduler()!.submit(run)));
    const task = new Task({ name, timing, call, dispatch }, this.factory.internals.logger);
    if (this.#state !== 'stopped') this.#tasks.add(task);
    if (this.#state === 'running') this.#detached(() => task.start());
    return task;
  }

  /** As in Spring: the only scheduler, or the one of the usual name. */
  #defaultScheduler(): string | undefined {
    const names = this.factory.internals.namesOfType(ownDeclaration('TaskScheduler').type);
    return names.length === 1 ? names[0] : names.find((name) => name === DEFAULT_SCHEDULER);
  }

  async #helper<T>(
    role: string,
    name: string | undefined,
    method: string,
    at: SourceLocation | undefined,
  ): Promise<T | undefined> {
    if (name === undefined) return undefined;
    const [bean] = await this.factory.lookups.getAll([name]);
    if (!hasMethod(bean, method)) throw unfitBeanOfTask(role, name, method, at);
    return bean as T;
  }

  #evaluate(text: Text): unknown {
    return evaluateText(text, expressionScopeOf(this.factory.internals));
  }
}

function invoke(bean: object, method: string): unknown {
  return (bean as Record<string, () => unknown>)[method]!();
}
