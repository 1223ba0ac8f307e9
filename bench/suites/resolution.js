import { join } from 'node:path';
import { NO_GENERATED_CODE } from '../frame/contender.js';
import { FRESH, resolving, SAME } from '../resolution/contenders.js';

const PEERS = {
  Inversify: 'inversify',
  InferDI: 'inferdi',
  'typed-inject': 'typed-inject',
  awilix: 'awilix',
  tsyringe: 'tsyringe',
};

const metrics = { time: { label: 'one resolution', unit: 'ns' } };
const namesOf = (contenders) => contenders.map(({ name }) => name);

export default async function resolution({ quick }) {
  const prototype = await resolving('prototype', { quick });
  const singleton = await resolving('singleton', { quick });
  return [prototypes(prototype), singletons(singleton), paths(prototype, quick)];
}

function prototypes(contender) {
  const providers = bothRegistrations(contender, 'provider', 'provider');
  const lookUps = byGetBean(contender);
  const peers = Object.entries(PEERS).flatMap(([name, container]) => [
    contender(`${name}, classes`, container),
    contender(`${name}, factories`, container, { factories: true }),
  ]);
  return {
    title: 'A prototype graph of five objects, with 30 other prototypes warm',
    metrics,
    expect: FRESH,
    rounds: 3,
    contenders: [contender('plain new', 'by-hand'), ...providers, ...lookUps, ...peers],
    targets: [
      ...namesOf(providers).map((of) => ({ of, against: 'plain new', atMostTimes: 1.5 })),
      ...namesOf(lookUps).map((of) => ({ of, against: namesOf(peers), timesBetter: 4 })),
    ],
  };
}

function singletons(contender) {
  const lookUps = byGetBean(contender);
  const peers = Object.entries(PEERS).map(([name, container]) => contender(name, container));
  return {
    title: 'A cached singleton',
    metrics,
    expect: SAME,
    rounds: 3,
    contenders: [...lookUps, ...peers],
    targets: namesOf(lookUps).map((of) => ({ of, against: namesOf(peers), timesBetter: 1 })),
  };
}

function paths(contender, quick) {
  const compiled = contender('compiled', 'roastery', { by: 'class' });
  const first = [join(import.meta.dirname, '../resolution/first.js'), quick ? '100' : '2000'];
  return {
    title: 'The same prototype graph at first, interpreted and compiled',
    metrics,
    expect: FRESH,
    rounds: 3,
    contenders: [
      { name: 'first resolution', cwd: compiled.cwd, args: first },
      { ...compiled, name: 'interpreted', args: [NO_GENERATED_CODE, ...compiled.args] },
      compiled,
    ],
  };
}

function byGetBean(contender) {
  return [
    ...bothRegistrations(contender, 'getBean(Class)', 'class'),
    contender('roastery, getBean(name), scanned', 'roastery', { by: 'name', scanned: true }),
  ];
}

function bothRegistrations(contender, label, by) {
  return [
    contender(`roastery, ${label}, in code`, 'roastery', { by }),
    contender(`roastery, ${label}, scanned`, 'roastery', { by, scanned: true }),
  ];
}
