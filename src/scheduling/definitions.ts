// Tasks are kept as definitions that are never made into beans. That way their placeholders are filled, and a blueprint
// hands them to its contexts. This is the only file of the folder that every application loads.

import type { SourceLocation } from '../errors/container-error.js';
import type { BeanDefinitionRegistry } from '../model/container.js';

/** The id of the decorator's declaration. */
export const SCHEDULED = 'roastery#Scheduled';
/** It exists in a context that schedules or executes anything. */
export const SCHEDULING = 'roastery.scheduling';
/** It exists in a context in which `@Scheduled` works. */
export const ANNOTATION_DRIVEN = 'roastery.scheduling.annotations';

type Settings = Readonly<Partial<Record<string, string>>>;

/** Runs some work so that the context's close waits for it, and it does not wait for the close. */
export type Supervise = <T>(work: () => T) => Promise<Awaited<T>>;

export interface Extent {
  /** The tasks of bean files count too. */
  readonly withDefined: boolean;
  /** The beans that have tasks have been put off, and must be made. */
  readonly makesBeans: boolean;
}

/** What a context needs of its scheduling. */
export interface Scheduling {
  /** Finds the beans of all tasks, and with them the last faults. */
  gather(extent: Extent): Promise<void>;
  start(): void;
  /** Resolves once no task is running. */
  stop(): Promise<void>;
  readonly supervise: Supervise;
}

/** By context. */
export const schedulings: WeakMap<object, Scheduling> = new WeakMap();

export function useScheduling(registry: BeanDefinitionRegistry): void {
  if (!registry.containsBeanDefinition(SCHEDULING)) store(registry, SCHEDULING, {}, undefined);
}

/** What a second call says is added to the first. */
export function enableScheduled(
  registry: BeanDefinitionRegistry,
  location: SourceLocation | undefined,
  settings: Settings = {},
): void {
  useScheduling(registry);
  if (!registry.containsBeanDefinition(ANNOTATION_DRIVEN))
    return store(registry, ANNOTATION_DRIVEN, settings, location);
  for (const [key, value] of givenIn(settings))
    registry.getBeanDefinition(ANNOTATION_DRIVEN).properties.set(key, value);
}

/** `settings` are the attributes of a `<task:scheduled>`, and the `scheduler` of its parent. */
export function storeTask(registry: BeanDefinitionRegistry, settings: Settings, location: SourceLocation): void {
  useScheduling(registry);
  let index = 0;
  while (registry.containsBeanDefinition(nameOfTask(index))) index++;
  store(registry, nameOfTask(index), settings, location);
}

export function nameOfTask(index: number): string {
  return `${SCHEDULING}.task#${index}`;
}

function store(
  registry: BeanDefinitionRegistry,
  name: string,
  settings: Settings,
  location: SourceLocation | undefined,
): void {
  registry.registerBeanDefinition(name, {
    abstract: true,
    infrastructure: true,
    properties: givenIn(settings),
    location,
  });
}

function givenIn(settings: Settings): Map<string, unknown> {
  return new Map(Object.entries(settings).filter(([, value]) => value));
}
