// Usage: node survival.js TENANTS KILLS, in the folder that shop.js generates.
import { setTimeout as delay } from 'node:timers/promises';
import { pino } from 'pino';
import { createHost } from 'roastery/host';
import { median, report } from '../frame/contender.js';

const ROUND_PAUSE_MS = 50;
const PATIENCE_MS = 10_000;

const [tenantCount, kills] = process.argv.slice(2).map(Number);
const host = await createHost({ scan: ['src', 'hosted'], threads: 2, logger: pino({ level: 'silent' }) });
const tenants = await Promise.all(Array.from({ length: tenantCount }, (_, number) => openTenant(`tenant-${number}`)));
const doomed = tenants.filter(({ thread }) => thread === tenants[0].thread);
const tally = { made: 0, answered: 0, rejected: 0, wrong: 0, disturbed: 0 };

// Every tenant is called again and again, whether or not its earlier calls have been answered.
const load = setInterval(() => tenants.forEach(call), ROUND_PAUSE_MS);
const recoveries = [];
for (let kill = 0; kill < kills; kill++) {
  await delay(2 * ROUND_PAUSE_MS);
  recoveries.push(await killAndRecover(doomed[kill % doomed.length]));
}
clearInterval(load);

const unsettled = () => tally.made - tally.answered - tally.rejected;
for (const until = Date.now() + PATIENCE_MS; unsettled() > 0 && Date.now() < until;) await delay(10);
const { wrong, disturbed, answered, rejected } = tally;
const proof = { unsettled: unsettled(), wrong, disturbed, failures: host.status().failures };
await host.close();
report({ proof, answered, rejected, unsettled: proof.unsettled, recovery: median(recoveries) });

async function openTenant(id) {
  const tenant = await host.open(id, { properties: { tenant: id } });
  const porter = tenant.bean('porter');
  return { id, porter, thread: await porter.thread() };
}

async function call({ id, porter, thread }) {
  tally.made++;
  try {
    if ((await porter.tenant()) !== id) tally.wrong++;
    tally.answered++;
  } catch (error) {
    if (error.code !== 'WORKER_FAILED' && error.code !== 'LIMIT_EXCEEDED') tally.wrong++;
    if (thread !== doomed[0].thread) tally.disturbed++;
    tally.rejected++;
  }
}

/** The killers take turns, since a tenant that keeps crashing is set aside. */
async function killAndRecover(killer) {
  const started = performance.now();
  await Promise.allSettled([killer.porter.kill(), ...doomed.map(call)]);
  await Promise.all(doomed.map(({ porter }) => porter.thread()));
  return performance.now() - started;
}
