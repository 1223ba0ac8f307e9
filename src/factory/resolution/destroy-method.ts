// What ends a bean whose definition names no destroy method. It ends this process's use of a thing, never the thing
// itself, so names such as `destroy`, `drop`, `delete` and `stop` are not inferred.

import { NONE } from '../../model/basics.js';
import type { Type } from '../../model/types.js';
import { findMethod } from '../registry/members.js';
import { closeKafkaClient } from '../../clients/kafka.js';
import { closeMongoClient } from '../../clients/mongodb.js';
import { closePgClient, closePgPool } from '../../clients/postgres.js';
import { closeIoredis, closeNodeRedis } from '../../clients/redis.js';

/** The name of a method, or a function that is given the bean. */
export type DestroyMethod = string | symbol | ((bean: never) => unknown);

export const DISPOSE_SYMBOLS = [Symbol.asyncDispose, Symbol.dispose];
/** Those that Spring infers. */
export const INFERRED_METHODS = ['close', 'shutdown'];
/** These words mean other things to other beans, so they are called only in place of `shutdown`. */
const MILDER_THAN_SHUTDOWN = ['quit', 'end', 'disconnect'];
/** A bean that has none of these has no inferred method. */
export const INFERENCE_KEYS = [...DISPOSE_SYMBOLS, ...INFERRED_METHODS, 'end', 'disconnect'];

/** A library's client is known by its members, since the library is not ours to import. */
type Clients = readonly (readonly [members: readonly string[], destroy: DestroyMethod])[];

/** Their own `close` is not safe to call in every state. */
const CLIENTS_WITH_CLOSE: Clients = [
  [['sendCommand', 'isOpen', 'MULTI'], closeNodeRedis],
  [['withSession', 'db', 'readPreference'], closeMongoClient],
];

/** If one of the rest has a dispose symbol or `close`, a subclass has added it, and that goes first. */
const CLIENTS_WITH_SHUTDOWN: Clients = [[['sendCommand', 'status', 'defineCommand'], closeIoredis]];

/** Spring's rule leaves these open, so a bean of a shorter scope may well hand out a shared one, such as a tenant's pool. */
const SINGLETON_CLIENTS: Clients = [
  [['connectionParameters', 'escapeLiteral', 'end'], closePgClient],
  [['waitingCount', 'idleCount', 'totalCount', 'ending', 'query'], closePgPool],
  [['connect', 'disconnect', 'logger', 'events', 'on'], closeKafkaClient],
];

export function disposeSymbolOf(bean: unknown): symbol | undefined {
  return DISPOSE_SYMBOLS.find((symbol) => offers(bean, symbol));
}

/** `typeOf` is a function because a warm start may have to link the class for it. */
export function inferDestroyMethod(
  bean: unknown,
  isSingleton: boolean,
  typeOf: () => Type,
  unfit: readonly string[] = NONE,
): DestroyMethod | undefined {
  const known = clientMethod(bean, CLIENTS_WITH_CLOSE) ?? disposeSymbolOf(bean);
  if (known !== undefined) return known;
  const isInferred = (method: string): boolean => offers(bean, method) && !unfit.includes(method);
  if (isInferred('close')) return 'close';
  if (isInferred('shutdown')) return clientMethod(bean, CLIENTS_WITH_SHUTDOWN) ?? shutdownOrMilder(bean, typeOf);
  return isSingleton ? clientMethod(bean, SINGLETON_CLIENTS) : undefined;
}

function clientMethod(bean: unknown, clients: Clients): DestroyMethod | undefined {
  return clients.find(([members]) => members.every((member) => member in Object(bean)))?.[1];
}

function shutdownOrMilder(bean: unknown, typeOf: () => Type): string {
  // One that needs an argument, such as `disconnect(user)`, ends something other than the bean.
  const isMilder = (method: string): boolean =>
    offers(bean, method) && (bean[method]!.length === 0 || hasOnlyOptionalParameters(typeOf(), method));
  return MILDER_THAN_SHUTDOWN.find(isMilder) ?? 'shutdown';
}

function hasOnlyOptionalParameters(type: Type, method: string): boolean {
  const signatures = findMethod(type, method)?.signatures ?? [];
  return signatures.some(({ parameters }) => parameters.every(({ optional, rest }) => optional || rest));
}

/** A proxy may answer to any name, or throw for one that it lacks, so `in` goes first. */
function offers<Key extends string | symbol>(bean: unknown, method: Key): bean is Record<Key, () => unknown> {
  return method in Object(bean) && typeof (bean as Record<Key, unknown>)[method] === 'function';
}
