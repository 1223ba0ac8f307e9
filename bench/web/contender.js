// Usage: node contender.js SERVER SCENARIO ROOT REQUESTS
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { report } from '../frame/contender.js';
import * as servers from './servers.js';

const PATH = '/orders/7?size=large';
const [server, scenario, root, count] = process.argv.slice(2);

const app = await new Map(Object.entries(servers)).get(server)({ scenario, root });
await app.listen({ host: '127.0.0.1', port: 0 });
const { port } = app.server.address();

const client = fork(join(import.meta.dirname, 'load.js'), { execArgv: [] });
client.on('exit', (status) => status === 0 || process.exit(1));

async function measure() {
  const before = process.cpuUsage();
  client.send({ port, path: PATH, requests: Number(count) });
  const [{ requests, seconds }] = await once(client, 'message');
  const { user, system } = process.cpuUsage(before);
  return { rate: requests / seconds, cost: (user + system) / requests };
}

await measure(); // warms up
const figures = await measure();
client.disconnect();
report({ proof: await (await fetch(`http://127.0.0.1:${port}${PATH}`)).text(), ...figures });
await app.close();
