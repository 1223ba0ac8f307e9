import type { Token } from '../model/basics.js';
import { markOwn, ownToken } from '../model/own-types.js';
import type { ApplicationContext } from './application-context.js';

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
  // A bundler may rename the class, and listeners log its name.
  Object.defineProperty(type, 'name', { value: name });
}
