import { evaluateText } from '../environment/expressions/evaluate.js';
import { ContainerError } from '../errors/container-error.js';
import type { BeanKey } from '../model/basics.js';
import type { ObjectProvider } from '../model/container.js';
import { convertValue } from './assembly/conversion.js';
import type { Arguments, Workshop } from './assembly/workshop.js';
import { expressionScopeOf } from './expression-scope.js';
import type { FactoryInternals } from './internals.js';
import type { Located, Lookups } from './lookups.js';
import type { InjectionPoint } from './resolution/injection-point.js';
import { collectBeans } from './resolution/order.js';
import { resolvePoint } from './resolution/resolve.js';
import { NO_SHORTCUT } from './shortcuts.js';

/** What a provider finds: a bean, a value that is none (a collection, the context), or nothing. */
type Finding = (Located & { readonly asksAncestors?: boolean }) | { readonly get: () => unknown } | undefined;

class Provider implements ObjectProvider<unknown> {
  /** The factory empties it when anything changes, so a provider that is held never goes stale. */
  #shortcut = NO_SHORTCUT;
  readonly #currentLookups: () => Lookups;
  readonly #find: (lookups: Lookups, isRequired: boolean) => Finding;

  constructor(currentLookups: () => Lookups, find: (lookups: Lookups, isRequired: boolean) => Finding) {
    this.#currentLookups = currentLookups;
    this.#find = find;
  }

  getObject(...args: unknown[]): unknown {
    const shortcut = this.#shortcut;
    if (args.length > 0) return this.#provide('required', args);
    if (shortcut.make !== undefined) return shortcut.make(undefined);
    return shortcut.value ?? this.#provide('required', undefined);
  }

  getIfAvailable(): unknown {
    return this.#provide('available', undefined);
  }

  getIfUnique(): unknown {
    return this.#provide('unique', undefined);
  }

  #provide(demand: 'required' | 'available' | 'unique', args: Arguments): unknown {
    const lookups = this.#currentLookups();
    const { creator } = lookups;
    creator.assertOpen();
    const { cache } = creator;
    let found: Finding;
    try {
      found = this.#find(lookups, demand === 'required');
    } catch (error) {
      if (demand !== 'unique' || !(error instanceof ContainerError) || error.code !== 'NO_UNIQUE_BEAN') throw error;
    }
    if (found === undefined || 'get' in found) return found?.get();
    const bean = found.owner.getNow(found.name, args);
    if (cache === creator.cache && args === undefined) {
      const again = (): unknown => this.#provide('required', undefined);
      this.#shortcut = lookups.shortcutTo(found, undefined, again, found.asksAncestors) ?? NO_SHORTCUT;
    }
    return bean;
  }
}

/** For `getBeanProvider`. It follows its context from one refresh to the next. */
export function providerOf(currentLookups: () => Lookups, key: BeanKey): ObjectProvider<unknown> {
  return new Provider(currentLookups, (lookups, isRequired) => {
    const { index, types } = lookups.creator;
    if (typeof key === 'string' && index.canRefer(key)) return { owner: lookups, name: key };
    if (typeof key === 'string' && types.sources.find(key) === undefined) {
      if (isRequired) throw index.noSuchBean(key);
      return undefined;
    }
    const isExpected = isRequired || lookups.builtInFor(key) !== undefined;
    return lookups.locate(key) ?? (isExpected ? { get: () => lookups.builtInOrFail(key) } : undefined);
  });
}

function valueOfText(creator: Workshop, text: string, { type, name }: InjectionPoint): unknown {
  const filled = creator.placeholders.fill(text);
  const scope = expressionScopeOf(creator.builtIn('internals') as FactoryInternals);
  return convertValue(creator, filled === null ? null : evaluateText(filled, scope), type, `${name} ${text}`);
}

/** For an injected `ObjectProvider` or `Lazy`. What it hands out outlives `holder`, as if it had been injected. */
export function providerAt(lookups: Lookups, point: InjectionPoint, holder: string): ObjectProvider<unknown> {
  const { creator } = lookups;
  const { index } = creator;
  const find = (_: Lookups, isRequired: boolean): Finding => {
    const resolution = resolvePoint(index, { ...point, optional: !isRequired, lazy: false }, holder);
    const names = resolution.kind === 'bean' ? [resolution.name] : resolution.kind === 'beans' ? resolution.names : [];
    for (const name of names) creator.noteDeferredDependency(holder, name);
    switch (resolution.kind) {
      case 'bean':
        return { owner: lookups, name: resolution.name, asksAncestors: index.parent !== undefined };
      case 'beans':
        return {
          get: () =>
            collectBeans(
              index,
              resolution,
              names.map((name) => lookups.getNow(name)),
            ),
        };
      case 'text':
        return { get: () => valueOfText(creator, resolution.text, point) };
      case 'built-in':
        return { get: () => creator.builtIn(resolution.which) };
      default:
        return undefined;
    }
  };
  return new Provider(() => lookups, find);
}
