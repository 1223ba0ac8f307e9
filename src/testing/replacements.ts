import { type Blueprint, ContainerError, type TypeKey } from 'roastery';

/** Objects that stand in for beans. Unlike `overrides`, each must replace one, so a slip cannot let the real bean run. */
export interface Replacements {
  /** By the name of the bean. */
  beans?: Record<string, unknown>;
  /** By a class, token or type reference ('./mail.ts#Mailer') that exactly one bean has. */
  types?: Iterable<readonly [type: TypeKey, replacement: unknown]>;
}

export function toOverrides(blueprint: Blueprint, { beans = {}, types = [] }: Replacements): Record<string, unknown> {
  for (const name of Object.keys(beans)) {
    if (!blueprint.getBeanDefinitionNames().includes(name)) throw nothingToReplace(`named '${name}'`);
  }
  const byType = [...types].map(([type, replacement]) => [onlyBeanOf(blueprint, type), replacement]);
  return { ...Object.fromEntries(byType), ...beans };
}

function onlyBeanOf(blueprint: Blueprint, type: TypeKey): string {
  // A scoped proxy stands for its target, which is replaced with it.
  const all = blueprint.getBeanNamesForType(type);
  const names = all.filter((name) => !all.some((proxy) => name === `scopedTarget.${proxy}`));
  if (names.length === 0) throw nothingToReplace(`of type ${nameOf(type)}`);
  if (names.length > 1) throw severalToReplace(type, names);
  return names[0]!;
}

function nameOf(type: TypeKey): string {
  if (typeof type === 'string') return type;
  return typeof type === 'function' ? type.name : type.description;
}

function nothingToReplace(description: string): ContainerError {
  return new ContainerError({
    code: 'NO_SUCH_BEAN',
    summary: `There is no bean ${description} to replace.`,
    fix: 'Check the spelling and the profiles. To add a bean that the application lacks, use `overrides`.',
  });
}

function severalToReplace(type: TypeKey, names: readonly string[]): ContainerError {
  return new ContainerError({
    code: 'NO_UNIQUE_BEAN',
    summary: `${names.length} beans are of type ${nameOf(type)}, so it is not clear which to replace.`,
    candidates: names.map((bean) => ({ bean })),
    fix: 'Name the one that you mean, in `beans`.',
  });
}
