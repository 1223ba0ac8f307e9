// Usage: node soak.js SECONDS, in a folder with the files of bank.js.
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { pino } from 'pino';
import { createHost } from 'roastery/host';
import { report } from '../frame/contender.js';
import { POSTINGS_PER_TRANSFER, SCHEMA } from './bank.js';
import { startPostgres } from './postgres.js';

const TENANTS = 6;
const CALLERS_PER_TENANT = 6;
const CONNECTION_KILL_MS = 50;
const THREAD_KILL_MS = 2500;
/** Below the time-outs of the host and the database, so that a call which only they would end counts as hung. */
const PATIENCE_MS = 20_000;

const url = await startPostgres();
const judge = new pg.Client(url);
await judge.connect();
await judge.query(SCHEMA);
const properties = { 'datasource.url': url, 'datasource.pool-size': 4 };
const host = await createHost({ scan: ['src'], threads: 2, properties, logger: pino({ level: 'silent' }) });
const tenants = await Promise.all(Array.from({ length: TENANTS }, (_, number) => host.open(`bank-${number}`)));

const end = Date.now() + 1000 * Number(process.argv[2]);
/** By transfer: 'acknowledged', 'hung', 'rolled back', or 'cut off' if its thread ended before it could tell. */
const outcomes = [];
const claims = [];
let connections = 0;
await Promise.all([
  ...tenants.flatMap((tenant) => Array.from({ length: CALLERS_PER_TENANT }, () => transferUntilTheEnd(tenant))),
  repeat(CONNECTION_KILL_MS, killConnection),
  repeat(THREAD_KILL_MS, killThread),
]);
const threads = host.status().failures;
await host.close();

const { rows } = await judge.query('select transfer, count(*)::int from posting group by 1');
await judge.end();
const postings = new Map(rows.map(({ transfer, count }) => [transfer, count]));
const count = (test) => outcomes.filter((outcome, transfer) => test(outcome, postings.get(transfer) ?? 0)).length;
const faults = {
  lost: count((outcome, kept) => outcome === 'acknowledged' && kept !== POSTINGS_PER_TRANSFER),
  half: count((_, kept) => kept !== 0 && kept !== POSTINGS_PER_TRANSFER),
  kept: count((outcome, kept) => outcome === 'rolled back' && kept > 0),
  hung: count((outcome) => outcome === 'hung'),
};
const acknowledged = count((outcome) => outcome === 'acknowledged');
const miscached = claims.filter(([transfer, isPosted]) => isPosted !== postings.has(transfer)).length;
const hasSufferedAll = acknowledged > 0 && connections > 0 && count((outcome) => outcome === 'cut off') > 0;
const proof = { ...faults, miscached, hasSufferedAll };
report({ proof, ...faults, acknowledged, rejected: outcomes.length - acknowledged, connections, threads });

async function transferUntilTheEnd(tenant) {
  const [bank, ledger] = [tenant.bean('bank'), tenant.bean('ledger')];
  while (Date.now() < end) {
    const transfer = outcomes.push('hung') - 1;
    const outcome = await inTime(
      bank.transfer(transfer).then(
        () => 'acknowledged',
        ({ code }) => (code === 'WORKER_FAILED' ? 'cut off' : 'rolled back'),
      ),
    );
    const isPosted = outcome !== 'cut off' && (await inTime(ledger.isPosted(transfer).catch(() => undefined)));
    if (isPosted !== 'hung') outcomes[transfer] = outcome;
    if (outcome !== 'cut off' && typeof isPosted === 'boolean') claims.push([transfer, isPosted]);
  }
}

function inTime(call) {
  let timer;
  const late = new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS, 'hung')));
  return Promise.race([call, late]).finally(() => clearTimeout(timer));
}

async function repeat(pauseMs, action) {
  for (let round = 0; Date.now() + pauseMs < end; round++) await sleep(pauseMs).then(() => action(round));
}

async function killConnection() {
  const { rowCount } = await judge.query(`select pg_terminate_backend(pid) from (
    select pid from pg_stat_activity where backend_type = 'client backend' and pid <> pg_backend_pid()
    order by random() limit 1) one`);
  connections += rowCount;
}

/** By a tenant of its own each time, since the host sets aside one that keeps crashing. */
async function killThread(round) {
  const tenant = await host.open(`vandal-${round}`).catch(() => undefined);
  await tenant
    ?.bean('bank')
    .kill()
    .catch(() => {});
  await tenant?.close();
}
