/** Any class, abstract or not. */
export type Class<T = unknown> = abstract new (...args: UserValue[]) => T;

/** A value that comes from a user's code, and may be anything. */
// oxlint-disable-next-line typescript/no-explicit-any -- so that users can narrow it in their own signatures
export type UserValue = any;

export type MaybeAsync<T> = T | Promise<T>;

/** A run-time stand-in for a type that has no value of its own, such as an interface. */
export interface Token<T = unknown> {
  readonly description: string;
  readonly __type?: T;
}

/** A class, a token, or a reference to an exported type: './repo.ts#Repo', '@acme/db#Pool', 'com.acme.Repo'. */
export type TypeKey<T = unknown> = Class<T> | Token<T> | string;

/** What a bean is asked for by: its class, a token or its name. */
export type BeanKey<T = unknown> = Class<T> | Token<T> | string;

/** The async face of a bean that lives in another thread. */
export type Remote<T> = {
  [K in keyof T]: T[K] extends (...args: infer A) => infer R ? (...args: A) => Promise<Awaited<R>> : never;
};

class TokenValue {
  constructor(readonly description: string) {}
}

/** Makes a token. Two tokens are never equal, whatever their descriptions. */
export function token<T>(description: string): Token<T> {
  return Object.freeze(new TokenValue(description));
}

export function isToken(value: unknown): value is Token {
  return value instanceof TokenValue;
}

/** The one empty list, for the many declarations and definitions that have nothing to list. */
export const NONE: readonly never[] = Object.freeze([]);
