import {
  ancestorsOf,
  type ApplicationContext,
  type BeanFactory,
  type Class,
  Converter,
  type Declaration,
  type Type,
  viewAs,
} from 'roastery';
import { contextChain } from './beans.js';

/** What reading input needs of the application. */
export interface Conversions {
  /** Whether a `Converter` bean makes this type of one text. */
  hasConverter(type: Type): boolean;
  convert(value: unknown, type: Type): unknown;
  loadClass(declaration: Declaration): Class;
}

type Beans = Pick<BeanFactory, 'getBeanNamesForType' | 'getType'>;

export function conversionsOf(context: ApplicationContext): Conversions {
  return {
    hasConverter: converterTest(contextChain(context)),
    convert: (value, type) => context.convert(value, type),
    loadClass: (declaration) => context.types.loadClass(declaration),
  };
}

export function converterTest(levels: readonly Beans[]): Conversions['hasConverter'] {
  let targets: string[] | undefined;
  return (type) => (targets ??= levels.flatMap(targetsIn).map(keyOf)).includes(keyOf(type));
}

function targetsIn(beans: Beans): Type[] {
  return beans.getBeanNamesForType(Converter).flatMap((name) => {
    const type = beans.getType(name);
    if (type.kind !== 'named') return [];
    const converter = ancestorsOf(type.declaration).find(({ declaration }) => declaration.id === 'roastery#Converter');
    return (converter && viewAs(type, converter.declaration)?.args[0]) ?? [];
  });
}

/** A parent context has declarations of its own, so types are compared by name. */
function keyOf(type: Type): string {
  if (type.kind === 'named') return type.declaration.id;
  if (type.kind === 'intersection') return type.members.map(keyOf).join('&');
  return type.kind === 'object' ? type.members.map(({ name }) => name).join() : type.kind;
}
