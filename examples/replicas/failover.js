// Starts two replicas behind HAProxy on loopback, kills one under load, and shows that the other takes over.
// Usage: node failover.js [seconds of each phase, at most 30]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const PHASE_MS = Math.min(Number(process.argv[2]) || 2, 30) * 1000;
const TENANTS = 40;
const CLIENTS = 8;
const LONGEST_RUN_MS = 120_000;
const CLI = fileURLToPath(new URL('dist/cli.js', import.meta.resolve('roastery/package.json')));

const children = [];
process.on('exit', () => children.forEach((child) => child.kill('SIGKILL')));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
setTimeout(() => giveUp('The run took too long.'), LONGEST_RUN_MS).unref();

const [a, b] = await Promise.all([startReplica(), startReplica()]);
const url = await startBalancer(a, b);

const before = await runLoad(url);
const [during] = await Promise.all([runLoad(url), delay(PHASE_MS / 2).then(() => a.child.kill('SIGKILL'))]);
const after = await runLoad(url);

console.table({ 'both up': summarize(before), 'a is killed': summarize(during), 'only b': summarize(after) });
if (before.failed > 0 || before.a.size + before.b.size !== TENANTS) giveUp('A tenant did not keep to one replica.');
if (before.a.size === 0) giveUp('Replica a had no tenants to lose.');
if (after.failed > 0 || after.b.size !== TENANTS) giveUp('Replica b did not take over.');
console.log(`Replica b took over the ${before.a.size} tenants of a. Calls that failed meanwhile: ${during.failed}.`);
process.exit(0);

function start(command, args, env) {
  const options = { cwd: import.meta.dirname, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'inherit'] };
  const child = spawn(command, args, options);
  child.on('error', (error) => giveUp(`${command} could not be run: ${error.message}`));
  child.on('exit', (status) => child.killed || giveUp(`${command} ended with status ${status}.`));
  children.push(child);
  return child;
}

async function startReplica() {
  const child = start(process.execPath, [CLI, 'serve', '--port', '0', '--json'], { ROASTERY_TOKEN: undefined });
  const [line] = await once(createInterface(child.stdout), 'line');
  return { child, port: new URL(JSON.parse(line).url).port };
}

async function startBalancer(first, second) {
  const port = await freePort();
  const env = { PORT: port, PORT_A: first.port, PORT_B: second.port, PATH: `${process.env.PATH}:/usr/sbin` };
  start('haproxy', ['-db', '-q', '-f', 'haproxy.cfg'], env);
  const address = `http://127.0.0.1:${port}`;
  while ((await askForQuote(address, 0)) === undefined) await delay(50);
  return address;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Calls the tenants in turn, each at least once, and notes which replica answered for which. */
async function runLoad(address) {
  const seen = { calls: 0, failed: 0, a: new Set(), b: new Set() };
  const until = Date.now() + PHASE_MS;
  async function client() {
    while (Date.now() < until || seen.calls < TENANTS) {
      const tenant = seen.calls++ % TENANTS;
      const replica = await askForQuote(address, tenant);
      if (replica === undefined) seen.failed++;
      else seen[replica].add(tenant);
    }
  }
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return seen;
}

/** The replica that answered, or undefined if none did. */
async function askForQuote(address, tenant) {
  try {
    const response = await fetch(`${address}/tenants/cafe-${tenant}/beans/quotes/quote`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ args: [2] }),
      signal: AbortSignal.timeout(15_000),
    });
    const body = await response.text();
    if (!response.ok) return undefined;
    if (JSON.parse(body).result.cents !== 2 * (200 + tenant)) giveUp(`cafe-${tenant} got another's answer: ${body}`);
    return response.headers.get('x-replica');
  } catch {
    return undefined;
  }
}

function summarize({ calls, failed, a: onA, b: onB }) {
  return { calls, failed, 'tenants on a': onA.size, 'tenants on b': onB.size };
}

function giveUp(reason) {
  console.error(reason);
  process.exit(1);
}
