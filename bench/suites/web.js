import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspace, writeFiles } from '../frame/workspace.js';

const folder = join(import.meta.dirname, '../web');
const SERVERS = { 'bare Fastify': 'fastify', roastery: 'roastery', 'NestJS on Fastify': 'nest' };

export default async function web({ quick }) {
  const source = readFileSync(join(folder, 'application.ts.txt'), 'utf8');
  const root = await workspace('web', (target) => writeFiles(target, { 'src/application.ts': source }), {
    version: source,
  });
  const comparison = (scenario, title) => ({
    title,
    metrics: {
      rate: { label: 'throughput', unit: 'requests/s', higherIsBetter: true },
      cost: { label: "server's CPU a request", unit: 'µs' },
    },
    expect: '{"id":7,"size":"large","price":21}',
    rounds: 3,
    contenders: Object.entries(SERVERS).map(([name, server]) => ({
      name,
      args: [join(folder, 'contender.js'), server, scenario, root, quick ? '500' : '25000'],
    })),
    targets: [{ of: 'roastery', against: 'bare Fastify', timesBetter: 0.9 }],
  });
  return [
    comparison('singleton', 'A GET with a path variable and a query parameter, over loopback'),
    comparison('scoped', 'The same, with an object of its own for each request'),
  ];
}
