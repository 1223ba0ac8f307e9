import { simpleTypeNamed } from '../../../environment/conversion.js';
import type { BeanDefinition } from '../../../model/definition.js';
import { STRING, type Type, UNKNOWN } from '../../../model/types.js';
import type { Section } from '../section.js';
import { typed } from '../values.js';
import { copyCollection } from './collections.js';

const COLLECTIONS: readonly (readonly [RegExp, Extract<Type, { kind: 'array' | 'set' | 'map' | 'record' }>])[] = [
  [/^java\.util\.[\w.]*(?:List|Vector|Stack|Deque|Queue)$/, { kind: 'array', element: UNKNOWN }],
  [/^java\.util\.[\w.]*Set$/, { kind: 'set', element: UNKNOWN }],
  [/^java\.util\.[\w.]*(?:Map|Hashtable)$/, { kind: 'map', key: UNKNOWN, value: UNKNOWN }],
  [/^java\.util\.Properties$/, { kind: 'record', key: STRING, value: STRING }],
];

const WITHOUT_ARGUMENTS = new Map<string, () => unknown>([
  ['java.lang.Object', () => ({})],
  ['java.lang.String', () => ''],
  ['java.util.Date', () => new Date()],
]);

/** Static methods that only turn text into a value of their own class. */
const PARSING_METHOD = /^(?:valueOf|parse\w*|decode|create|compile|forName)$/;

/** What makes a bean of one of Java's value and collection classes, if it is one. */
export function javaValueDefinition(
  className: string,
  definition: BeanDefinition,
): Partial<BeanDefinition> | undefined {
  const { constructorArgs, factoryMethodName } = definition;
  if (factoryMethodName !== undefined && !PARSING_METHOD.test(factoryMethodName)) return undefined;

  const collection = COLLECTIONS.find(([pattern]) => pattern.test(className))?.[1];
  if (collection !== undefined) {
    // Any other argument is a capacity.
    const factory = (source: unknown): unknown =>
      copyCollection(collection.kind, typeof source === 'object' ? source : [], className);
    return { factory, declaredType: collection };
  }

  const declaredType = simpleTypeNamed(className);
  const [argument] = constructorArgs;
  if (argument === undefined) {
    const factory = WITHOUT_ARGUMENTS.get(className);
    return factory && { factory, declaredType };
  }
  if (declaredType === undefined || constructorArgs.length > 1) return undefined;
  return valueDefinition(argument.value, className, declaredType);
}

/** Java gives each enum a `valueOf(name)`. JavaScript's would return the enum itself. */
export function enumValueDefinition(
  className: string,
  { constructorArgs, factoryMethodName, factoryBeanName }: BeanDefinition,
  { context, file }: Section,
): Partial<BeanDefinition> | undefined {
  if (factoryMethodName !== 'valueOf' || factoryBeanName !== undefined || constructorArgs.length !== 1)
    return undefined;
  const declaration = context.sources.find(className, file);
  // A namespace of the enum's name may supply one of its own.
  if (declaration?.kind !== 'enum' || context.sources.find(`${declaration.id}.valueOf`)) return undefined;
  return valueDefinition(constructorArgs[0]!.value, className, declaration.type);
}

function valueDefinition(given: unknown, className: string, declaredType: Type): Partial<BeanDefinition> {
  const value = typeof given === 'string' ? typed(given, className) : given;
  return { factory: (made: unknown) => made, constructorArgs: [{ value }], declaredType, factoryMethodName: undefined };
}
