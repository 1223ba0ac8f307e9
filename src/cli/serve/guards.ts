import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isLoopback, type ServeConfig } from './config.js';
import { Refusal } from './http-errors.js';

const HOST_HEADER = /^(?:\[(?<ipv6>[\da-f:.]+)\]|(?<name>[\w.-]+))(?::\d+)?$/i;

/** Decides, from its headers alone, whether a request may go on. Each check throws a `Refusal`. */
export class Guards {
  readonly #allowedHosts: ReadonlySet<string>;
  readonly #acceptsAnyHost: boolean;
  readonly #tokenDigest: Buffer | undefined;

  constructor({ host, allowedHosts, token }: ServeConfig) {
    this.#allowedHosts = new Set(['localhost', ...allowedHosts.map((name) => name.toLowerCase())]);
    // Off loopback there is always a token, which a page does not have, and the server cannot know its own names.
    this.#acceptsAnyHost = !isLoopback(host) && allowedHosts.length === 0;
    this.#tokenDigest = token === undefined ? undefined : digest(token);
  }

  /** A page whose own name has been rebound to this machine counts as same-origin, but still sends that name. */
  checkHost({ host = '' }: IncomingHttpHeaders): void {
    if (this.#acceptsAnyHost) return;
    const { ipv6, name = ipv6 } = HOST_HEADER.exec(host)?.groups ?? {};
    if (
      name !== undefined &&
      (name === '127.0.0.1' || this.#allowedHosts.has(name.toLowerCase()) || isLoopback(name))
    ) {
      return;
    }
    throw new Refusal(403, 'HOST_NOT_ALLOWED', 'The Host header names neither loopback nor one of `allowedHosts`.');
  }

  /** The server has no pages of its own, so whichever page sends a request is another's. Pages cannot forge these. */
  checkNotFromPage({ origin, 'sec-fetch-site': site }: IncomingHttpHeaders): void {
    if (origin === undefined && (site === undefined || site === 'none')) return;
    throw new Refusal(403, 'ORIGIN_NOT_ALLOWED', 'Web pages may not use this server.');
  }

  checkToken({ authorization = '' }: IncomingHttpHeaders): void {
    if (this.#tokenDigest === undefined) return;
    const [, offered = ''] = /^Bearer +(\S+)$/i.exec(authorization) ?? [];
    if (timingSafeEqual(digest(offered), this.#tokenDigest)) return;
    throw new Refusal(401, 'UNAUTHORIZED', 'Send the token as `Authorization: Bearer TOKEN`.');
  }
}

/** Digests are all of one length, so comparing them does not even tell how long the token is. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
