import { illegalState } from '../errors/registry.js';
import type { Factory } from '../factory/factory.js';
import { currentCreation } from '../factory/machine/thread.js';
import { getMessage } from '../factory/messages.js';
import type { Class, MaybeAsync, Token, UserValue } from '../model/basics.js';
import type {
  ApplicationEventPublisher,
  ApplicationListener,
  BeanDefinitionRegistryPostProcessor,
  BeanFactoryPostProcessor,
} from '../model/extensions.js';
import { markOwn, ownToken } from '../model/own-types.js';
import { BLANK, keepShape } from '../model/shapes.js';
import { DefaultListableBeanFactory, factoryPartsOf, renewParts } from './bean-factory.js';
import { callOut, isCalledBy } from './calling-out.js';
import { registerClass } from './classes-in-code.js';
import { type Origin, ownOrigin } from './factory-parts.js';
import { type BaseOptions, type CompleteOptions, completeOptions } from './options.js';
import { ContextParts } from './parts.js';
import { close, initialize, refresh, takeDown } from './refresh.js';
import { addShutdownHook, DEFAULT_SHUTDOWN_TIMEOUT_MS, removeShutdownHook } from './shutdown-hook.js';

/** What a context is made from. */
export interface ContextOptions extends BaseOptions {
  parent?: ApplicationContext;
  /** Run in their order, before the first refresh loads the definitions. */
  initializers?: ((context: ApplicationContext) => MaybeAsync<void>)[];
}

/** @internal The way to a context's current parts, which change when it is refreshed again. */
export function partsOf(context: ApplicationContext): () => ContextParts {
  return factoryPartsOf(context) as () => ContextParts;
}

/** A factory plus refresh: it fills itself from its options, and adds post-processors, events and a life cycle. */
export class ApplicationContext extends DefaultListableBeanFactory implements ApplicationEventPublisher {
  readonly parent: ApplicationContext | undefined;
  readonly #currentParts = partsOf(this);
  /** The refresh, start, stop or close that is running or came last; each waits for the one before. */
  #turn: Promise<unknown> | undefined;

  constructor(options?: ContextOptions);
  /** @internal */
  constructor(options: CompleteOptions<ContextOptions>, origin: Origin);
  constructor(options: ContextOptions = {}, origin?: Origin) {
    const complete = origin ? (options as CompleteOptions<ContextOptions>) : completeOptions(options);
    const parent = complete.parent && partsOf(complete.parent);
    super(
      undefined,
      (facade, shortcuts) =>
        new ContextParts(facade, complete, origin ?? ownOrigin(complete, parent), parent, shortcuts),
    );
    this.parent = complete.parent;
    this.#parts.isBuiltInCode = origin !== undefined;
  }

  get #parts(): ContextParts {
    return this.#currentParts();
  }

  get #factory(): Factory {
    return this.#parts.factory;
  }

  /** Adds classes as the option `classes` does: all their decorators count, and they need no stereotype. */
  register(...classes: Class[]): this {
    for (const type of classes) registerClass(this.#parts, type);
    return this;
  }

  /** Runs at the next refresh, before the post-processors that are beans. */
  addBeanFactoryPostProcessor(processor: BeanFactoryPostProcessor | BeanDefinitionRegistryPostProcessor): void {
    this.#parts.addedFactoryProcessors = [...this.#parts.addedFactoryProcessors, processor];
  }

  /** It hears every event, unless its class is known to implement `ApplicationListener` of some type. */
  addApplicationListener(listener: ApplicationListener<UserValue>): void {
    (this.#parts.addedListeners ??= new Set()).add(listener);
    this.#parts.listenersChanged();
  }

  // ---- Events and messages

  /** Synchronous listeners have run when this returns, and their errors are thrown; the promise covers the asynchronous ones. */
  publishEvent(event: object): Promise<void> {
    this.#factory.creator.assertOpen();
    return this.#parts.events.publish(event);
  }

  /** A message of the bean `messageSource`, with `{0}`, `{1}` and so on filled in. */
  getMessage(code: string, args: unknown[] = [], locale?: string, fallback?: string): string {
    this.#factory.creator.assertOpen();
    return getMessage(this.#factory.creator, code, args, locale, fallback);
  }

  // ---- Life cycle

  /** Reads the definitions and makes the eager singletons. If it fails, all that was made is destroyed. */
  refresh(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#factory.creator.state !== 'new') await this.#startOver();
      else if (this.#parts.options.initializers) await initialize(this.#parts);
      await refresh(this.#parts, new ContextRefreshedEvent(this));
    });
  }

  /** Whether it has been refreshed, or is being so, and has not been closed. */
  isActive(): boolean {
    const { state } = this.#factory.creator;
    return state === 'open' || state === 'destroying';
  }

  /** Starts the `Lifecycle` beans that are not running. */
  start(): Promise<void> {
    return this.#switchLifecycle(() => this.#parts.lifecycle.start('all'), new ContextStartedEvent(this));
  }

  /** Stops the `Lifecycle` beans that are running. */
  stop(): Promise<void> {
    return this.#switchLifecycle(() => this.#parts.lifecycle.stop(), new ContextStoppedEvent(this));
  }

  /** Stops and destroys the beans, dependants first. It may be called any number of times. */
  close(): Promise<void> {
    return this.#inTurn(async () => {
      if (this.#factory.creator.state === 'open') await close(this.#parts, new ContextClosedEvent(this));
      removeShutdownHook(this);
    });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Closes the context on SIGINT and SIGTERM, and then ends the process, after any handler of your own. Past the limit it logs the bean that hangs. */
  registerShutdownHook({ timeoutMs = DEFAULT_SHUTDOWN_TIMEOUT_MS }: { timeoutMs?: number } = {}): void {
    addShutdownHook(this, { parts: partsOf(this), timeoutMs });
  }

  #switchLifecycle(change: () => Promise<void>, announcement: object): Promise<void> {
    const work = async (): Promise<void> => {
      this.#factory.creator.assertOpen();
      await change();
      await this.publishEvent(announcement);
    };
    // A callback of this context is part of the turn that is running.
    const hasTurn = isCalledBy(this) || currentCreation()?.host === this.#factory.creator;
    return hasTurn ? work() : this.#inTurn(() => callOut(this, work));
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    if (currentCreation()?.host === this.#factory.creator) {
      const summary = `'${currentCreation()!.name}' cannot refresh or close its context while it is being made: each would wait for the other.`;
      return Promise.reject(
        illegalState(summary, 'Throw an error to fail the start, or close the context afterwards.'),
      );
    }
    const turn = this.#turn ? this.#turn.then(work, work) : Promise.resolve().then(work);
    this.#turn = turn;
    // A listener or destroy method that waited for its turn would wait for itself.
    return isCalledBy(this) ? Promise.resolve() : turn;
  }

  async #startOver(): Promise<void> {
    const previous = this.#parts;
    const { options, parentParts } = previous;
    if (previous.isBuiltInCode || !(options.scan?.length || options.config?.length || options.classes?.length)) {
      throw illegalState(
        'A context that was built in code, or from a blueprint, can be refreshed only once.',
        'Create a new one.',
      );
    }
    if (previous.factory.creator.state === 'open') await callOut(this, () => takeDown(previous));
    renewParts(
      this,
      (facade, shortcuts) => new ContextParts(facade, options, ownOrigin(options, parentParts), parentParts, shortcuts),
    );
    this.#parts.continueFrom(previous);
  }

  static {
    markOwn(this, 'ApplicationContext');
  }
}

/** `new ApplicationContext(options)`, then `refresh()`. */
export async function createContext(options?: ContextOptions): Promise<ApplicationContext> {
  const context = new ApplicationContext(options);
  await context.refresh();
  return context;
}

// These name the class in their types and it makes them, so a file of their own would close a circle of imports.

/** Is given its context, before it is initialised. */
export interface ApplicationContextAware {
  setApplicationContext(context: ApplicationContext): void;
}
export const ApplicationContextAware: Token<ApplicationContextAware> = ownToken('ApplicationContextAware');

/** Something happened to a context. A parent hears the events of its children too. */
export class ApplicationContextEvent {
  constructor(readonly context: ApplicationContext) {}
}

/** All eager singletons exist, and the `SmartLifecycle` beans are running. */
export class ContextRefreshedEvent extends ApplicationContextEvent {}

/** `start()` has started the `Lifecycle` beans. */
export class ContextStartedEvent extends ApplicationContextEvent {}

/** `stop()` has stopped the `Lifecycle` beans. */
export class ContextStoppedEvent extends ApplicationContextEvent {}

/** The context is about to stop and destroy its beans. */
export class ContextClosedEvent extends ApplicationContextEvent {}

const EVENTS = {
  ApplicationContextEvent,
  ContextRefreshedEvent,
  ContextStartedEvent,
  ContextStoppedEvent,
  ContextClosedEvent,
};
for (const [name, type] of Object.entries(EVENTS)) {
  markOwn(type, name);
  keepShape(new type(BLANK));
  // A bundler may rename the class, and listeners log its name.
  Object.defineProperty(type, 'name', { value: name });
}
