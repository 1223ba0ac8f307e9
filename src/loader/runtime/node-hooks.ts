// Node's public module hooks. They are set only once its own loader has a part to play, since on Node 20 they cost a thread.

import Module from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import { type ErrorRecord, toErrorRecord } from '../../errors/record.js';
import { workerFile } from '../../model/libraries.js';
import { nodeConditions } from '../../scan/resolution/node-flags.js';
import { urlOf } from './file-urls.js';
import { specifierForNode } from './hook-resolution.js';
import { hasHooksThread } from './node-internals.js';
import { isFirst, runtime } from './state.js';
import { mayHaveUsedModuleLoader } from './toolchain.js';

/** Gives the text of a facade, or undefined for a module that is Node's. */
export type Serve = (url: string) => string | undefined;

/** Between this thread and that of Node's asynchronous hooks. */
export interface HooksData {
  readonly port: MessagePort;
  readonly conditions: readonly string[];
  /** Not 0 while this thread is blocked in `register`, and cannot answer. */
  readonly isBlocked: Int32Array;
}
export interface LoadRequest {
  readonly id: number;
  readonly url: string;
}
export interface LoadReply {
  readonly id: number;
  readonly source?: string | undefined;
  readonly failure?: ErrorRecord;
}

interface HookContext {
  readonly parentURL?: string | undefined;
  readonly conditions?: Iterable<string>;
}
type Next = (name: string, context: HookContext) => object;
type Hook = (name: string, context: HookContext, next: Next) => object;

const hooksApi = Module as unknown as {
  register(specifier: string, ...rest: unknown[]): void;
  registerHooks?(hooks: { resolve?: Hook; load?: Hook }): unknown;
};
const { register, registerHooks } = hooksApi;
const isBlocked = new Int32Array(new SharedArrayBuffer(4));

export const hasHooksInThread = registerHooks !== undefined;

/** From now on Node's loader gets our modules from `serve`, and finds the application's imports as tsc does. */
export function hookNode(serve: Serve): void {
  if (runtime.application?.isBuilt) return;
  if (registerHooks === undefined) return void (isFirst('hooks thread') && hookThread(serve));
  hookLoading(serve);
  if (runtime.application !== undefined && isFirst('resolve hook')) registerHooks({ resolve: resolveAsTsc });
}

/** The half that costs nothing where hooks need no thread. A hook on resolving would slow every `require`. */
export function hookLoading(serve: Serve): void {
  if (registerHooks === undefined || runtime.application?.isBuilt || !isFirst('load hook')) return;
  registerHooks({
    load(url, context, next) {
      const source = isImport(context) && url.startsWith('file:') ? serve(url) : undefined;
      return source === undefined ? next(url, context) : { format: 'module', source, shortCircuit: true };
    },
  });
}

/** Hooks that others set must see the packages that are imported afterwards, so those are left to Node. */
export function watchForeignHooks(): void {
  const { foreignHooks } = runtime;
  foreignHooks.thread = hasHooksThread();
  foreignHooks.inThread = mayHaveUsedModuleLoader();
  hooksApi.register = (...args) => {
    foreignHooks.thread = true;
    Atomics.store(isBlocked, 0, 1);
    try {
      return register(...args);
    } finally {
      Atomics.store(isBlocked, 0, 0);
    }
  };
  if (registerHooks !== undefined)
    hooksApi.registerHooks = (hooks) => ((foreignHooks.inThread = true), registerHooks(hooks));
}

function resolveAsTsc(specifier: string, context: HookContext, next: Next): object {
  return next(
    isImport(context) ? specifierForNode(specifier, context.parentURL, runtime.application!) : specifier,
    context,
  );
}

/** `require` has hooks of its own. */
function isImport({ conditions = [] }: HookContext): boolean {
  return ![...conditions].includes('require');
}

/** This thread alone knows its modules, so the hooks' thread asks it. */
function hookThread(serve: Serve): void {
  const { port1, port2 } = new MessageChannel();
  port1.on('message', ({ id, url }: LoadRequest) => {
    try {
      port1.postMessage({ id, source: serve(url) } satisfies LoadReply);
    } catch (error) {
      port1.postMessage({ id, failure: toErrorRecord(error) } satisfies LoadReply);
    }
  });
  port1.unref();
  const data: HooksData = { port: port2, conditions: nodeConditions(), isBlocked };
  register(urlOf(workerFile('import-hooks')), { data, transferList: [port2] });
}
