import type { SourceLocation } from '../errors/container-error.js';
import type { Class, TypeKey, UserValue } from './basics.js';
import type { Annotation } from './declaration.js';
import type { Type } from './types.js';

export interface ConstructorArgument {
  /** A literal, `ref(name)`, or a collection of those. */
  value: unknown;
  index?: number;
  name?: string;
  type?: string;
}

/** A `<qualifier>` of a bean file. With no `type` it answers `Qualifier`. */
export interface BeanQualifier {
  readonly type?: string | undefined;
  readonly value?: string | undefined;
  readonly attributes?: Readonly<Record<string, string>> | undefined;
}

/** A method that the container answers in place of the class. */
export type MethodOverride =
  /** Returns the named bean or, with no name, the bean of the method's return type. */
  | { readonly kind: 'lookup'; readonly method: string; readonly bean?: string | undefined }
  /** Goes to the `MethodReplacer` of that name. */
  | { readonly kind: 'replace'; readonly method: string; readonly bean: string }
  /** A `@Bean` method of a full configuration: a call that the container did not make returns the bean. */
  | { readonly kind: 'bean'; readonly method: string; readonly bean: string };

/** As `destroyMethod`: the method is inferred, as for a `@Bean` that names none. */
export const INFERRED_METHOD = '(inferred)';

/** Plain data, which factory post-processors may change. */
export interface BeanDefinition {
  beanClass: Class | string | undefined;
  parentName: string | undefined;
  abstract: boolean;
  /** Empty in a child definition that takes its parent's. */
  scope: string;
  lazyInit: boolean;
  primary: boolean;
  /** `autodetect` is `byType` for a class that can be made with no arguments, and else `constructor`. */
  autowire: 'no' | 'byName' | 'byType' | 'constructor' | 'autodetect';
  autowireCandidate: boolean;
  dependsOn: string[];
  constructorArgs: ConstructorArgument[];
  properties: Map<string, unknown>;
  supplier: (() => unknown) | undefined;
  factoryBeanName: string | undefined;
  factoryMethodName: string | undefined;
  /** Empty for none, even if the parent definition has one. So is `destroyMethod`. */
  initMethod: string | undefined;
  destroyMethod: string | undefined;

  /** Like `supplier`, but called with `constructorArgs`, in their order and unconverted. */
  factory?: ((...args: UserValue[]) => unknown) | undefined;
  /** `constructorArgs` go to the constructor in their order and unconverted, as `registerBean` passes its `deps`. */
  exactArguments?: boolean | undefined;
  /** Which writable properties must be set or autowired. */
  dependencyCheck?: 'none' | 'simple' | 'objects' | 'all' | undefined;
  /** A decorated member that cannot be filled is a warning, as it is for `registerBean`. */
  toleratesUnmetMembers?: boolean | undefined;
  /** Further types that the bean can be found by. */
  provides?: readonly TypeKey[] | undefined;
  /** The type that it is injected by: that of what `supplier` or `factory` returns, or of a FactoryBean's product. */
  declaredType?: Type | undefined;
  /** Where it is defined. */
  location?: SourceLocation | undefined;
  description?: string | undefined;
  /** The `<meta>` entries of a bean file. The container reads them only to match qualifiers. */
  attributes?: ReadonlyMap<string, string> | undefined;
  qualifiers?: readonly BeanQualifier[] | undefined;
  methodOverrides?: readonly MethodOverride[] | undefined;
  /** The decorators of the `@Bean` method that defines it. */
  annotations?: readonly Annotation[] | undefined;
  /** Where each of `properties` is written. */
  propertyLocations?: ReadonlyMap<string, SourceLocation> | undefined;
  /** What defined it, which decides who overrides whom. Default: 'code'. */
  origin?: 'code' | 'file' | 'scan' | 'class' | 'method' | undefined;
  /** It said "not lazy" itself, so the option `lazy` leaves it eager. */
  alwaysEager?: boolean | undefined;
  /** `initMethod` is a file's default, so the class may lack it. */
  initMethodOptional?: boolean | undefined;
  destroyMethodOptional?: boolean | undefined;
  /** The bean is a stand-in that asks for the bean of this name at every use. */
  proxyFor?: string | undefined;
  /** A part of the container itself: not listed among the names, and not shown to post-processors. */
  infrastructure?: boolean | undefined;
}

/** Fills in the defaults. The collections are copied, so the caller's stay its own. */
export function createDefinition(partial: Partial<BeanDefinition>): BeanDefinition {
  const { properties } = partial;
  // Each field is named: spreading `partial` costs four times as much, and gives definitions many shapes.
  return {
    beanClass: partial.beanClass,
    parentName: partial.parentName,
    abstract: partial.abstract ?? false,
    scope: partial.scope ?? (partial.parentName === undefined ? 'singleton' : ''),
    lazyInit: partial.lazyInit ?? false,
    primary: partial.primary ?? false,
    autowire: partial.autowire ?? 'no',
    autowireCandidate: partial.autowireCandidate ?? true,
    dependsOn: partial.dependsOn?.slice() ?? [],
    constructorArgs: partial.constructorArgs?.map((argument) => ({ ...argument })) ?? [],
    properties:
      properties === undefined || properties instanceof Map ? new Map(properties) : new Map(Object.entries(properties)),
    supplier: partial.supplier,
    factoryBeanName: partial.factoryBeanName,
    factoryMethodName: partial.factoryMethodName,
    initMethod: partial.initMethod,
    destroyMethod: partial.destroyMethod,
    factory: partial.factory,
    exactArguments: partial.exactArguments,
    dependencyCheck: partial.dependencyCheck,
    toleratesUnmetMembers: partial.toleratesUnmetMembers,
    provides: partial.provides,
    declaredType: partial.declaredType,
    location: partial.location,
    description: partial.description,
    attributes: partial.attributes,
    qualifiers: partial.qualifiers,
    methodOverrides: partial.methodOverrides,
    annotations: partial.annotations,
    propertyLocations: partial.propertyLocations,
    origin: partial.origin,
    alwaysEager: partial.alwaysEager,
    initMethodOptional: partial.initMethodOptional,
    destroyMethodOptional: partial.destroyMethodOptional,
    proxyFor: partial.proxyFor,
    infrastructure: partial.infrastructure,
  } satisfies Record<keyof BeanDefinition, unknown>;
}

/** 'OrderService' gives 'orderService'. As in JavaBeans, 'URLParser' stays as it is. */
export function defaultBeanName(className: string): string {
  const startsWithTwoCapitals = /^\p{Lu}{2}/u.test(className);
  return startsWithTwoCapitals ? className : className.charAt(0).toLowerCase() + className.slice(1);
}

/** One of the container's own beans, or what a bean file has in place of a class of Spring or Java. */
export function isBuiltIn({ factory, origin, infrastructure }: Partial<BeanDefinition>): boolean {
  return factory !== undefined && (origin === 'file' || infrastructure === true);
}
