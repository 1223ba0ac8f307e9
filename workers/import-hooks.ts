// Node's asynchronous module hooks, which run on a thread of their own. See src/loader/runtime/node-hooks.ts.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fromErrorRecord } from '../src/errors/record.js';
import { pathOf } from '../src/loader/runtime/file-urls.js';
import { specifierForNode } from '../src/loader/runtime/hook-resolution.js';
import type { HooksData, LoadReply, LoadRequest } from '../src/loader/runtime/node-hooks.js';
import { isScript } from '../src/scan/file-kinds.js';
import { noResolutions, Resolver } from '../src/scan/resolution/resolver.js';

const waiting = new Map<number, (reply: LoadReply) => void>();
let main: HooksData;
let resolver: Resolver;
let lastId = 0;

export const initialize: InitializeHook<HooksData> = (data) => {
  main = data;
  resolver = new Resolver(noResolutions(data.conditions));
  main.port.on('message', (reply: LoadReply) => {
    waiting.get(reply.id)!(reply);
    waiting.delete(reply.id);
    if (waiting.size === 0) main.port.unref();
  });
  main.port.unref();
};

export const resolve: ResolveHook = async (specifier, context, next) =>
  next(specifierForNode(specifier, context.parentURL, resolver), context);

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith('file:') || !isScript(pathOf(url)) || Atomics.load(main.isBlocked, 0) !== 0)
    return next(url, context);
  const { source, failure } = await new Promise<LoadReply>((receive) => {
    waiting.set(++lastId, receive);
    main.port.ref();
    main.port.postMessage({ id: lastId, url } satisfies LoadRequest);
  });
  if (failure !== undefined) throw fromErrorRecord(failure);
  return source === undefined ? next(url, context) : { format: 'module', source, shortCircuit: true };
};
