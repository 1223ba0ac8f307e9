// Where each of roastery's own decorators has an effect, and what it takes. Their declarations are never read.

import type * as decorators from './decorators.js';

/** The names of some options. One that holds options itself, or a list of them, has those. */
export interface OptionNames {
  readonly [name: string]: OptionNames | true;
}

export interface DecoratorForm {
  /** 'class', 'parameter', or a kind of member: 'field', 'static method'. Undefined if it may be anywhere. */
  readonly targets: readonly string[] | undefined;
  /** On a member it only adds to one of these. */
  readonly beside?: readonly string[];
  /** For each argument, its options or else `true`. Undefined if there may be any number. */
  readonly parameters: readonly (OptionNames | true)[] | undefined;
  /** A string in place of the options stands for one of them. */
  readonly hasShorthand?: boolean;
}

type Parameters = DecoratorForm['parameters'];

const METHODS = ['method', 'static method'];
const INJECTED = ['field', 'setter', 'method'];
const FILTER: OptionNames = { annotation: true, assignable: true, regex: true, custom: true };

const onClass = (parameters: Parameters): DecoratorForm => ({ targets: ['class'], parameters, hasShorthand: true });
const onBean = (parameters: Parameters): DecoratorForm => ({
  targets: ['class', ...METHODS],
  beside: ['Bean'],
  parameters,
});

const STEREOTYPE = onClass([{ name: true }]);
const ADVICE: DecoratorForm = { targets: METHODS, parameters: [true] };
// A field may hold a function.
const CALLBACK: DecoratorForm = { targets: ['method', 'field'], parameters: [] };
const ON_BEAN_OR_POINT: DecoratorForm = {
  targets: ['class', ...INJECTED, 'static method', 'parameter'],
  beside: ['Autowired', 'Bean', 'Resource', 'Value'],
  parameters: [true],
};

const FORMS: Readonly<Record<keyof typeof decorators, DecoratorForm>> = {
  Component: STEREOTYPE,
  Service: STEREOTYPE,
  Repository: STEREOTYPE,
  Controller: STEREOTYPE,
  Configuration: onClass([{ name: true, proxyBeanMethods: true }]),
  Bean: { targets: METHODS, parameters: [{ name: true, initMethod: true, destroyMethod: true }], hasShorthand: true },
  ComponentScan: onClass([
    {
      basePackages: true,
      basePackageClasses: true,
      includeFilters: FILTER,
      excludeFilters: FILTER,
      useDefaultFilters: true,
      lazyInit: true,
      nameGenerator: true,
      scopeResolver: true,
      scopedProxy: true,
    },
  ]),
  Import: onClass(undefined),
  ImportResource: onClass(undefined),
  PropertySource: { targets: ['class'], parameters: [true, { ignoreResourceNotFound: true, encoding: true }] },
  ConfigurationProperties: onBean([true]),
  Profile: onBean(undefined),
  Conditional: onBean(undefined),
  ConditionalOnProperty: onBean([true, { havingValue: true, matchIfMissing: true }]),
  ConditionalOnBean: onBean([true]),
  ConditionalOnMissingBean: onBean([true]),
  Scope: onBean([true, { proxy: true }]),
  Primary: onBean([]),
  Order: { ...onBean([true]), beside: ['Bean', 'EventListener'] },
  DependsOn: onBean(undefined),
  Autowired: { targets: [...INJECTED, 'parameter'], parameters: [{ required: true }] },
  Resource: { targets: INJECTED, parameters: [true] },
  Lookup: { targets: ['method'], parameters: [true] },
  PostConstruct: CALLBACK,
  PreDestroy: CALLBACK,
  EventListener: { targets: ['method'], parameters: [] },
  Qualifier: ON_BEAN_OR_POINT,
  Value: { targets: [...INJECTED, 'parameter'], parameters: [true] },
  Lazy: ON_BEAN_OR_POINT,
  Aspect: onClass([]),
  Pointcut: { targets: [...METHODS, 'field', 'static field'], parameters: [true] },
  Before: ADVICE,
  After: ADVICE,
  AfterReturning: ADVICE,
  AfterThrowing: ADVICE,
  Around: ADVICE,
  EnableLoadTimeWeaving: onClass([]),
  Scheduled: {
    targets: ['method'],
    parameters: [{ fixedDelay: true, fixedRate: true, cron: true, initialDelay: true, zone: true }],
  },
  EnableScheduling: onClass([]),
};

export const OWN_DECORATORS: readonly string[] = Object.keys(FORMS);

export function isOwnDecorator(name: string): boolean {
  return Object.hasOwn(FORMS, name);
}

export function ownFormOf(name: string): DecoratorForm | undefined {
  return isOwnDecorator(name) ? FORMS[name as keyof typeof FORMS] : undefined;
}
