import { ContainerError } from '../errors/container-error.js';
import { noBeanNamed } from '../errors/lookup.js';
import type { BeanKey } from '../model/basics.js';
import type { ObjectProvider } from '../model/container.js';
import type { Factory } from './factory.js';
import { NO_SHORTCUT } from './fast/shortcuts.js';
import { builtInOrFail, fetchNow, locate, type Located } from './lookup.js';
import type { InjectionPoint } from './resolution/injection-point.js';
import { collectBeans } from './resolution/order.js';
import { resolvePoint } from './resolution/resolve.js';

/** What a provider finds: a bean, a value that is none (a collection, the context), or nothing. */
type Finding = (Located & { readonly isOwnChoice?: boolean }) | { readonly get: () => unknown } | undefined;

class Provider implements ObjectProvider<unknown> {
  /** The factory empties it when anything changes, so a provider that is held never goes stale. */
  #shortcut = NO_SHORTCUT;
  readonly #currentFactory: () => Factory;
  readonly #find: (factory: Factory, isRequired: boolean) => Finding;

  constructor(currentFactory: () => Factory, find: (factory: Factory, isRequired: boolean) => Finding) {
    this.#currentFactory = currentFactory;
    this.#find = find;
  }

  getObject(...args: unknown[]): unknown {
    const { make, value } = this.#shortcut;
    if (args.length === 0) {
      if (make !== undefined) return make();
      if (value !== undefined) return value;
    }
    return this.#provide('required', args);
  }

  getIfAvailable(): unknown {
    return this.#provide('available', []);
  }

  getIfUnique(): unknown {
    return this.#provide('unique', []);
  }

  #provide(demand: 'required' | 'available' | 'unique', args: readonly unknown[]): unknown {
    const factory = this.#currentFactory();
    factory.assertOpen();
    const { version } = factory.shortcuts;
    let found: Finding;
    try {
      found = this.#find(factory, demand === 'required');
    } catch (error) {
      if (demand !== 'unique' || !(error instanceof ContainerError) || error.code !== 'NO_UNIQUE_BEAN') throw error;
    }
    if (found === undefined || 'get' in found) return found?.get();

    const bean = fetchNow(found.owner, found.name, args.length === 0 ? undefined : args);
    // With a parent, the choice of the bean also depends on changes that this factory does not hear of.
    const isStable = version === factory.shortcuts.version && found.owner === factory && (found.isOwnChoice ?? true);
    if (isStable) this.#shortcut = factory.shortcuts.byKey.get(found.name) ?? NO_SHORTCUT;
    return bean;
  }
}

/** For `getBeanProvider`. It follows its context from one refresh to the next. */
export function providerOf(currentFactory: () => Factory, key: BeanKey): ObjectProvider<unknown> {
  return new Provider(currentFactory, (factory, isRequired) => {
    if (typeof key === 'string' && factory.containsBean(key)) return { owner: factory, name: key };
    if (typeof key === 'string' && factory.types.sources.find(key) === undefined) {
      if (isRequired) throw noBeanNamed(key, factory.catalog.registry.names());
      return undefined;
    }
    const isExpected = isRequired || factory.builtIn(factory.types.ofKey(key)) !== undefined;
    return locate(factory, key) ?? (isExpected ? { get: () => builtInOrFail(factory, key) } : undefined);
  });
}

/** For an injected `ObjectProvider` or `Lazy`. What it hands out outlives `holder`, as if it had been injected. */
export function providerAt(factory: Factory, point: InjectionPoint, holder: string): ObjectProvider<unknown> {
  return new Provider(
    () => factory,
    (_, isRequired) => {
      const resolution = resolvePoint(factory, { ...point, optional: !isRequired, lazy: false }, holder);
      const names =
        resolution.kind === 'bean' ? [resolution.name] : resolution.kind === 'beans' ? resolution.names : [];
      for (const name of names) factory.dependencies.addDeferred(holder, factory.canonicalName(name));
      switch (resolution.kind) {
        case 'bean':
          return { owner: factory, name: resolution.name, isOwnChoice: factory.parent === undefined };
        case 'beans':
          return {
            get: () =>
              collectBeans(
                factory,
                resolution,
                names.map((name) => factory.getNow(name)),
              ),
          };
        case 'built-in':
          return { get: () => resolution.value };
        default:
          return undefined;
      }
    },
  );
}
