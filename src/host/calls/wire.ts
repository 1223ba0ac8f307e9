import type { MessagePort, Worker } from 'node:worker_threads';
import { type Endpoint, expose, type Remote, wrap } from 'comlink';
import { pack, unpack } from './envelope.js';

/** One end of the line between the coordinator and a thread or child process. */
export interface Wire {
  /** Does nothing once the other end is gone. */
  post(message: unknown): void;
  listen(listener: (message: unknown) => void): void;
}

/** A child process seen from its parent, or `process` inside it. */
interface ProcessEnd {
  readonly connected: boolean;
  send?(message: object, callback: () => void): unknown;
  on(event: 'message', listener: (message: unknown) => void): unknown;
}

export function threadWire(port: Worker | MessagePort): Wire {
  return {
    post: (message) => port.postMessage(message),
    listen: (listener) => port.on('message', listener),
  };
}

export function processWire(end: ProcessEnd): Wire {
  return {
    post(message) {
      // With a callback, a broken pipe is not an 'error' event. The end of the process is reported anyway.
      if (end.connected) end.send?.(message as object, () => {});
    },
    listen: (listener) => end.on('message', listener),
  };
}

/** Offers `ours` to the other side and returns theirs, both over one comlink endpoint. */
export function connect<Theirs>(wire: Wire, ours: object): Remote<Theirs> {
  const endpoint: Endpoint = {
    postMessage: (message) => wire.post(pack(message)),
    addEventListener: (_type, listener) => {
      const deliver = listener as (event: object) => void;
      wire.listen((packed) => deliver({ data: unpack(packed) }));
    },
    removeEventListener: () => {},
  };
  expose(ours, endpoint);
  return wrap<Theirs>(endpoint);
}
