// A plan says how one bean is made, with every rule applied that can be applied beforehand. For a bean that comes from
// the sources alone it is JSON, which the cache, a build and a host's threads keep. Parts that do not apply are left out.

import type { SourceLocation } from '../../errors/container-error.js';
import type { MethodOverride } from '../../model/definition.js';
import type { Type } from '../../model/types.js';
import type { InnerBean, Text } from '../../model/values.js';
import type { Role } from '../registry/roles.js';
import type { BuiltIn } from '../resolution/built-ins.js';
import type { MethodKey } from '../resolution/class-profile.js';
import type { WritableProperty } from '../resolution/properties.js';
import type { Resolution } from '../resolution/resolve.js';

/** It names neither its class nor the beans that it takes, so beans that are made alike have equal plans. See `Sheet`. */
export interface Plan {
  /** Default: singleton. */
  readonly scope?: string | undefined;
  readonly dependsOn?: readonly string[] | undefined;
  /** The bean that has its method is begun before it, since that one's init methods may call the method. */
  readonly awaitsOwner?: true | undefined;
  /** `declared`: it is one. `maybe`: only the object will tell. */
  readonly factoryBean?: 'declared' | 'maybe' | undefined;
  /** Post-processors do not see it. */
  readonly isInfrastructure?: true | undefined;
  readonly make: Make;
  /** For an object of the declared type. */
  readonly life?: Life | undefined;
  /** For each injection point that the operands name. */
  readonly answers: readonly Answer[];
}

/** How the raw object comes about. */
export type Make =
  | { readonly by: 'fault'; readonly error: unknown }
  | { readonly by: 'proxy'; readonly target: string }
  /** `isDirect`: the class can be loaded by its id. */
  | {
      readonly by: 'constructor';
      readonly call: Call;
      readonly isDirect?: true | undefined;
      readonly overrides?: readonly MethodOverride[] | undefined;
    }
  /** A supplier or factory that was given as a value; a function that the sources declare. */
  | { readonly by: 'code' | 'function'; readonly call: Call }
  /** A method of another bean, or a static one. */
  | { readonly by: 'method' | 'static method'; readonly call: Call };

export interface Call {
  /** The definition's arguments, where they are resolved before any parameter is. */
  readonly given?: readonly Given[] | undefined;
  readonly args: readonly Operand[];
  /** The last one is spread. */
  readonly hasRest?: true | undefined;
  /** The position of its signature among the declared ones. */
  readonly signature?: number | undefined;
  /** What has to be known first: the values of the arguments, to choose a signature; or the loaded class. */
  readonly awaits?: 'choice' | 'class' | undefined;
  /** Thrown once the arguments are resolved. */
  readonly fault?: unknown;
}

export interface Given {
  readonly position: number;
  readonly site: string;
  readonly value: Operand;
}

/** What happens to the raw object, in Spring's order. */
export interface Life {
  readonly fault?: unknown;
  readonly roles?: readonly Role[] | undefined;
  /** It is made before decorators are active, and has some that would have done something. */
  readonly ignoresDecorators?: true | undefined;
  /** Each is set after `properties`, unless its point finds nothing. */
  readonly autowired?: readonly (Property & { readonly point: number })[] | undefined;
  readonly members?: readonly Member[] | undefined;
  /** What `dependency-check` finds. It is thrown before the properties are set. */
  readonly unsatisfied?: unknown;
  readonly properties?: readonly (Property & { readonly value: Operand })[] | undefined;
  /** Of `@ConfigurationProperties`. */
  readonly prefix?: string | undefined;
  readonly aware?: readonly (readonly [method: string, value: BuiltIn | 'name'])[] | undefined;
  readonly postConstruct?: readonly MethodKey[] | undefined;
  /** `afterPropertiesSet`, then the definition's own. */
  readonly init?: readonly Callback[] | undefined;
  readonly destroy?: Destruction | undefined;
}

export interface Member {
  readonly name: string;
  /** An autowired property of this name takes its place. */
  readonly property: string;
  readonly points: readonly number[];
  readonly isCall?: true | undefined;
  /** It is left alone if a point finds nothing. */
  readonly isOptional?: true | undefined;
  /** A `Value<>` field with no decorator. */
  readonly isImplied?: true | undefined;
  /** The last value is spread. */
  readonly hasRest?: true | undefined;
  /** A field with an initializer, which null leaves as it is. */
  readonly hasDefault?: true | undefined;
  /** What it lacks is a warning. */
  readonly mayStayUnmet?: true | undefined;
}

export interface Property {
  readonly path: string;
  /** Undefined for a nested path, or one that only the object will show. */
  readonly writable: WritableProperty | undefined;
  readonly location: SourceLocation | undefined;
}

export interface Callback {
  readonly method: string;
  readonly isRequired: boolean;
}

export interface Destruction {
  readonly preDestroy?: readonly MethodKey[] | undefined;
  /** The definition's own. */
  readonly named?: Callback | undefined;
  /** What else is looked for. Default: a dispose symbol. `inferred`: see `resolution/destroy-method.ts`. */
  readonly otherwise?: 'nothing' | 'inferred' | undefined;
  /** Methods such as `shut(force: boolean)`, which Spring tells to go ahead. */
  readonly forced?: readonly string[] | undefined;
  /** Methods that have the name of an inferred one, but are not public or need an argument. */
  readonly unfit?: readonly string[] | undefined;
}

/** Where a value comes from. A number is an injection point, and null is a parameter that is left out. */
export type Operand =
  | number
  | null
  | { readonly kind: 'ready'; readonly value: unknown }
  | { readonly kind: 'given'; readonly position: number }
  | { readonly kind: 'expression'; readonly text: Text }
  | { readonly kind: 'ref'; readonly name: Text; readonly toParent: boolean }
  | { readonly kind: 'idref'; readonly name: Text }
  | { readonly kind: 'inner'; readonly bean: InnerBean }
  /** In a map, keys and values take turns. */
  | {
      readonly kind: 'collection';
      readonly shape: 'list' | 'set' | 'map' | 'props';
      readonly items: readonly Operand[];
    }
  /** `parameter` is absent for text with a stated type. */
  | { readonly kind: 'converted'; readonly value: Operand; readonly type: Type; readonly parameter?: string }
  | { readonly kind: 'fault'; readonly error: unknown };

export type Answer =
  | Exclude<Resolution, { kind: 'text' | 'bean' }>
  /** In a plan, the name is among those of its sheet. */
  | { readonly kind: 'bean'; readonly name?: string; readonly isByName?: true }
  /** `type` is there if it is a primitive. `label` tells whether the value may be a secret. */
  | { readonly kind: 'text'; readonly text: string; readonly label: string; readonly type?: Type | undefined }
  /** It could not be resolved. The beans that are made before it may change that, so it is tried again in its turn. */
  | { readonly kind: 'open' };
