import type { Aspect } from '../../aop/advice.js';
import type { ContainerError } from '../../errors/container-error.js';
import { unknownNameInPointcut } from '../../errors/ignored.js';
import type { Factory } from '../../factory/factory.js';
import { ancestorsOf } from '../../model/hierarchy.js';
import { globalName } from '../../scan/link/externals.js';

/** A plain name in a pointcut selects every type of that name, so it is at fault only if the application has none. */
export function unknownNamesInPointcuts(aspects: readonly Aspect[], factory: Factory): ContainerError[] {
  const { internals } = factory;
  const { sources } = internals;
  // An ancestor has reported its own.
  const own = aspects.filter(({ key }) => key !== undefined);
  return own.flatMap(({ bean, advice }) => {
    // A pointcut with no place was given in code, where there may be no sources to ask.
    const uses = advice
      .flatMap(({ names }) => names)
      .filter(({ name, id, location }) => id === undefined && location !== undefined && !globalName(name));
    const names = [...new Set(uses.map(({ name }) => name))];
    if (names.length === 0) return [];
    const findUnknown = (): string[] => {
      const known = sources.knownNames();
      return names.filter((name) => !known.has(name));
    };
    // It takes the facts of every file, so the answer is kept with the aspect.
    const unknown = internals.traitOf(bean.name, { key: `unknown among ${names}`, of: findUnknown }) ?? findUnknown();
    return uses
      .filter(({ name }) => unknown.includes(name) && !hasBeanOfClass(name, factory))
      .map((use) => unknownNameInPointcut(use, sources.knownNames()));
  });
}

/** A class that was registered in code need not be in any file that was read. */
function hasBeanOfClass(name: string, { catalog }: Factory): boolean {
  return catalog.recipes.some(
    ({ type }) => type.kind === 'named' && ancestorsOf(type.declaration).some((it) => it.declaration.name === name),
  );
}
