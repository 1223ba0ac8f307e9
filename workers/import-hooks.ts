// Node's asynchronous module hooks, which run on a thread of their own. See src/loader/evaluation/hooks.ts.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { fromErrorRecord } from '../src/errors/record.js';
import type { LoadReply, LoadRequest } from '../src/loader/evaluation/hooks.js';
import { isInstalled, isScript, isTypeScript } from '../src/scan/file-kinds.js';
import { Resolver } from '../src/scan/resolution/resolver.js';

const waiting = new Map<number, (reply: LoadReply) => void>();
let mainThread: MessagePort;
let lastId = 0;
let resolver: Resolver | undefined;

export const initialize: InitializeHook<MessagePort> = (port) => {
  mainThread = port;
  port.on('message', (reply: LoadReply) => {
    waiting.get(reply.id)!(reply);
    waiting.delete(reply.id);
    if (waiting.size === 0) port.unref();
  });
  port.unref();
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const parent = context.parentURL?.startsWith('file:') ? fileURLToPath(context.parentURL) : undefined;
  if (parent === undefined || isInstalled(parent) || /^[a-z]+:/.test(specifier)) return next(specifier, context);
  // Sources win over what was compiled from them, as they do for the container.
  const target = (resolver ??= new Resolver()).resolve('import', parent, specifier);
  const isOurs =
    target !== undefined && (isTypeScript(target) || !isInstalled(target)) && !specifier.startsWith('roastery');
  return next(isOurs ? pathToFileURL(target).href : specifier, context);
};

export const load: LoadHook = async (url, context, next) => {
  const file = url.startsWith('file:') ? fileURLToPath(url) : '';
  if (!isScript(file) || (isInstalled(file) && !isTypeScript(file))) return next(url, context);
  const { served, failure } = await new Promise<LoadReply>((receive) => {
    waiting.set(++lastId, receive);
    mainThread.ref();
    mainThread.postMessage({ id: lastId, url } satisfies LoadRequest);
  });
  if (failure !== undefined) throw fromErrorRecord(failure);
  return served ?? next(url, context);
};
