import { unknownClassInFile } from '../../../errors/bean-files.js';
import { FactoryInternals } from '../../../factory/internals.js';
import type { Class, TypeKey } from '../../../model/basics.js';
import type { Declaration } from '../../../model/declaration.js';
import type { BeanDefinition } from '../../../model/definition.js';
import { ownDeclaration } from '../../../model/own-types.js';
import type { Type } from '../../../model/types.js';
import { isManaged } from '../../../model/values.js';
import type { Section } from '../section.js';

// The stand-ins are configured like any bean. A field that starts as a number or boolean converts the text it is given.

/** What a stand-in is given: the factory that makes it, and the bean file that its names are relative to. */
export interface Host extends Pick<FactoryInternals, 'environment' | 'resources' | 'sources' | 'factory'> {
  readonly internals: FactoryInternals;
  readonly file: string;
}

const CLASS_SETTINGS = ['targetClass', 'targetListClass', 'targetSetClass', 'targetMapClass'];
const MEMBER_SETTINGS = ['staticField', 'staticMethod'];

export function madeBy(
  create: (host: Host) => object,
  { file }: Section,
  provides?: readonly TypeKey[],
): Partial<BeanDefinition> {
  const make = (internals: FactoryInternals): object => {
    const { environment, resources, sources, factory } = internals;
    return create({ internals, environment, resources, sources, factory, file });
  };
  return { factory: make, constructorArgs: [{ value: { $value: 'type-ref', type: FactoryInternals } }], provides };
}

export function factoryBeanOf(
  product: Type,
  create: (host: Host) => object,
  section: Section,
): Partial<BeanDefinition> {
  const declaredType = factoryBeanType(product);
  return { ...madeBy(create, section), declaredType, initMethod: 'afterPropertiesSet', initMethodOptional: true };
}

export function factoryBeanType(product: Type): Type {
  return { kind: 'named', declaration: ownDeclaration('FactoryBean'), args: [product] };
}

/** The settings that are given, as the properties of a definition. */
export function settingsOf(settings: Record<string, unknown>): Map<string, unknown> {
  return new Map(Object.entries(settings).filter(([, value]) => value !== undefined));
}

/** 'shop.Till.LIMIT' gives 'shop.Till' and 'LIMIT'. */
export function splitMember(reference: string): [owner: string, member: string] {
  const dot = reference.lastIndexOf('.');
  return [
    reference
      .slice(0, Math.max(0, dot))
      .replace(/\s*\n\s*|(?<=\.)\s+|\s+(?=\.)/g, '')
      .trim(),
    reference.slice(dot + 1).trim(),
  ];
}

/** 'cup.lid.size' gives 'cup' and 'lid.size'. */
export function splitPath(path: string): [bean: string, path: string] {
  const [bean, ...rest] = withoutSpaces(path).split('.');
  return [bean!, rest.join('.')];
}

/** A path may be wrapped over several lines. */
export function withoutSpaces(text: string | undefined): string {
  return text?.replace(/\s+/g, '') ?? '';
}

export function findClass(reference: string, { sources, file }: Host): Declaration {
  const declaration = sources.find(reference.trim(), file);
  if (declaration === undefined) throw unknownClassInFile(reference, undefined);
  return declaration;
}

export function loadClass(reference: string, host: Host): Class {
  return host.internals.loadClass(findClass(reference, host));
}

/** The factory cannot tell that some text names a class, and so would not get its module ready. */
export function prepareNamedClasses(settings: ReadonlyMap<string, unknown>, { context, draft, file }: Section): void {
  const textsOf = (values: readonly unknown[]): string[] => values.filter((value) => typeof value === 'string');
  const scopes = settings.get('scopes');
  const references = [
    ...textsOf(CLASS_SETTINGS.map((name) => settings.get(name))),
    ...textsOf(MEMBER_SETTINGS.map((name) => settings.get(name))).map((member) => splitMember(member)[0]),
    ...textsOf(isManaged(scopes) && 'entries' in scopes ? scopes.entries.map(([, scope]) => scope) : []),
  ];
  const declarations = references.flatMap((reference) => context.sources.find(reference.trim(), file) ?? []);
  if (declarations.length > 0 && !context.survey) draft.later(() => context.sources.prepare([], declarations));
}
