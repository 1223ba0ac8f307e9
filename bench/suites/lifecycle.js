import { join } from 'node:path';
import { FRESH, resolving } from '../resolution/contenders.js';

const LAYERS = 5;
const WIDTH = 40;
const WAIT_MS = 20;

export default async function lifecycle({ quick }) {
  return [asyncLayers(), requestScope(await resolving('request', { quick, warmingCalls: 200 }))];
}

function asyncLayers() {
  const program = join(import.meta.dirname, '../lifecycle/layers.js');
  const contender = (name, container) => ({ name, args: [program, container, LAYERS, WIDTH, WAIT_MS].map(String) });
  const criticalPath = LAYERS * WAIT_MS;
  return {
    title: `${LAYERS * WIDTH} async beans in ${LAYERS} layers, each waiting ${WAIT_MS} ms`,
    metrics: { time: { label: 'first start of a process', unit: 'ms' } },
    expect: { made: LAYERS * WIDTH, deepest: LAYERS },
    contenders: [
      contender('promises by hand', 'promises'),
      contender('roastery', 'roastery'),
      contender('NestJS', 'nest'),
    ],
    targets: [
      {
        of: 'roastery',
        against: criticalPath,
        againstLabel: `the critical path, ${criticalPath} ms`,
        atMostTimes: 1.3,
      },
    ],
  };
}

function requestScope(contender) {
  const own = [
    contender('roastery, in code', 'roastery'),
    contender('roastery, scanned', 'roastery', { scanned: true }),
  ];
  const peers = [
    contender('NestJS, resolve()', 'nest'),
    contender("NestJS, its router's call", 'nest', { asRouter: true }),
  ];
  return {
    title: 'A request that makes five scoped beans',
    metrics: { time: { label: 'one request', unit: 'ns' } },
    expect: FRESH,
    rounds: 3,
    contenders: [...own, ...peers],
    targets: own.map(({ name }) => ({ of: name, against: peers.map((peer) => peer.name), timesBetter: 2 })),
  };
}
