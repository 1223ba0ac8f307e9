import type { Aspect } from '../../aop/advice.js';
import type { ContainerError } from '../../errors/container-error.js';
import { unknownNameInPointcut } from '../../errors/ignored.js';
import type { FactoryInternals } from '../../factory/internals.js';
import { globalName } from '../../scan/link/externals.js';

/** A plain name in a pointcut selects every type of that name, so it is at fault only if the application has none. */
export function unknownNamesInPointcuts(aspects: readonly Aspect[], internals: FactoryInternals): ContainerError[] {
  const { sources } = internals;
  return aspects.flatMap(({ bean, advice, key }) => {
    // An ancestor has reported its own.
    const plain = key === undefined ? [] : advice.flatMap(({ names }) => names).filter(({ id }) => id === undefined);
    const names = [...new Set(plain.map(({ name }) => name))].filter((name) => globalName(name) === undefined);
    if (names.length === 0) return [];
    const findUnknown = (): string[] => {
      const known = sources.knownNames();
      return names.filter((name) => !known.has(name));
    };
    // It takes the facts of every file, so the answer is kept with the aspect.
    const unknown = internals.traitOf(bean.name, { key: `unknown among ${names}`, of: findUnknown }) ?? findUnknown();
    return plain
      .filter(({ name }) => unknown.includes(name))
      .map((use) => unknownNameInPointcut(use, sources.knownNames()));
  });
}
