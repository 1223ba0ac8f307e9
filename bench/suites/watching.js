import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ready } from '../frame/metrics.js';
import { formatNumber } from '../frame/tables.js';
import { command } from '../frame/workspace.js';
import { monorepo } from '../monorepo/contenders.js';

const NODE = 'a warm start, on plain node';
const RUN = 'a warm start, by roastery run';
const BODY = "--watch, a method's code edited";
const DECLARATION = '--watch, a declaration edited';

const program = join(import.meta.dirname, '../watching/contender.js');
const SERVER = 'server.mjs';

export default function watching({ quick }) {
  const count = quick ? 500 : 5000;
  const { application, expected } = monorepo(count);
  const { cwd, prepare: generate } = application('roastery', `roastery-${count}-watched`);
  const prepare = async () => writeServer(await generate());
  const contender = (name, ...args) => ({ name, cwd, prepare, args: [program, ...args, SERVER] });
  return [
    {
      title: `Starting ${formatNumber(count)} services again after a save`,
      metrics: { ready },
      expect: expected.all,
      contenders: [
        { ...contender(NODE, 'start'), warmUp: 2 },
        { ...contender(RUN, 'start', command, 'run'), warmUp: 2 },
        contender(BODY, 'editMethodBody', command, 'run', '--watch'),
        contender(DECLARATION, 'editDeclaration', command, 'run', '--watch'),
      ],
      targets: [BODY, DECLARATION].map((of) => ({ of, against: [NODE, RUN], atMostTimes: 1.25 })),
    },
  ];
}

/** The monorepo's entry, which here stays up as a server does. */
function writeServer(folder) {
  const main = readFileSync(join(folder, 'main.mjs'), 'utf8');
  const staysUp = 'context.registerShutdownHook();\nsetInterval(() => {}, 60_000);';
  writeFileSync(join(folder, SERVER), main.replace('await context.close();', staysUp));
}
