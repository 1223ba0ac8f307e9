// Runs `roastery serve` on a free loopback port.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { command, project } from '../support/project.js';

const CAFE = `
  import { ApplicationContext, Component, PreDestroy, Service, type Value } from 'roastery';
  export interface Line { drink: 'tea' | 'coffee'; cups: number; note?: string }

  @Service() export class Cart {
    private cups = 0;
    constructor(private readonly context: ApplicationContext, private readonly currency: Value<string, '\${currency:EUR}'>) {}
    add(line: Line, times = 1): number { return (this.cups += line.cups * times); }
    getCurrency(): string { return this.currency; }
    property(key: string): string | undefined { return this.context.environment.getProperty(key); }
    echo(value: unknown): unknown { return value; }
    exotic(): unknown { return { big: 7n, set: new Set([1]), map: new Map([['a', 1]]) }; }
    wait(ms: number): Promise<string> { return new Promise((done) => setTimeout(done, ms, 'done')); }
    crash(): void { throw new Error('postgres://user:hunter2@db'); }
    refuse(): void { throw Object.assign(new Error('Sold out'), { statusCode: 409, code: 'SOLD_OUT' }); }
    exit(): void { process.exit(1); }
    hidden(): string { return 'hidden'; }
    private secret(): void {}
    @PreDestroy() shut() { this.context.logger.warn({}, 'cart shut'); }
  }

  @Component() export class Directory {
    private readonly known: Record<string, object> = { acme: { currency: 'USD' }, globex: {}, initech: {} };
    async propertiesOf(id: string) { return this.known[id]; }
  }`;

const EXPOSED = ['add', 'getCurrency', 'property', 'echo', 'exotic', 'wait', 'crash', 'refuse', 'exit'];

export function cafe(t, { files, ...serve } = {}) {
  const config = { scan: ['src'], cache: false, serve: { port: 0, threads: 1, expose: { cart: EXPOSED }, ...serve } };
  return project(t, { 'src/cafe.ts': CAFE, ...files, 'roastery.config.json': config });
}

export async function startServer(t, serve, env) {
  const child = spawn(process.execPath, [command, 'serve', '--json'], {
    cwd: cafe(t, serve),
    env: { ...process.env, ROASTERY_TOKEN: undefined, ...env },
  });
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[status], log]) => ({ status, log }));
  t.teardown(() => (child.kill() ? ended : undefined));
  const failed = ended.then(({ log }) => Promise.reject(new Error(log)));
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), failed]);
  const { url } = JSON.parse(line);

  /** Not `fetch`, which does not let a caller set Host. A string is sent as it is. */
  async function send(method, path, body, headers) {
    const type = body === undefined ? {} : { 'content-type': 'application/json' };
    const outgoing = request(url + path, { method, headers: { ...type, ...headers } });
    outgoing.end(typeof body === 'object' ? JSON.stringify(body) : body);
    const [response] = await once(outgoing, 'response');
    const content = await text(response);
    const isJson = response.headers['content-type']?.startsWith('application/json');
    return { status: response.statusCode, headers: response.headers, body: isJson ? JSON.parse(content) : content };
  }
  const call = (id, method, ...args) => send('POST', `/tenants/${id}/beans/cart/${method}`, { args });
  return { url, child, ended, send, call };
}

/** One server for all the tests of a file, as `t.context`. */
export function shareServer(test, serve, env) {
  const cleanUps = [];
  test.serial.before(async (t) => {
    t.context = await startServer({ teardown: (cleanUp) => cleanUps.unshift(cleanUp) }, serve, env);
  });
  test.after.always(async () => {
    for (const cleanUp of cleanUps) await cleanUp();
  });
}

export function refusal(status, code) {
  return { status, body: { error: { code } } };
}
