import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expectedOutput, generateBeanFiles } from '../bean-files/generate.js';
import { memory, wall } from '../frame/metrics.js';
import { formatNumber } from '../frame/tables.js';
import { SCRATCH, workspace } from '../frame/workspace.js';

const JARS = ['core', 'beans', 'context', 'aop', 'expression']
  .map((part) => `spring3-${part}`)
  .concat('commons-logging')
  .map((name) => `/usr/share/java/${name}.jar`);
const CLASSPATH = ['.', ...JARS].join(delimiter);
const version = readFileSync(join(import.meta.dirname, '../bean-files/generate.js'), 'utf8');

export default function beanFiles({ quick }) {
  const [small, large] = (quick ? [200, 2000] : [10_000, 100_000]).map(contendersFor);
  const hasSpring = JARS.every(existsSync) && spawnSync('javac', ['-version']).status === 0;
  const ways = hasSpring ? ['cold', 'warm', 'spring'] : ['cold', 'warm'];
  const ratio = (of, against, target) => ({ of: of.name, against: against.name, ...target });
  return [
    {
      title: 'XML definitions, read and instantiated',
      note: hasSpring
        ? undefined
        : 'Spring is left out: it needs a JDK and the jars that the conformance recorder needs.',
      metrics: { wall, memory },
      rounds: 3,
      contenders: [small, large].flatMap((size) => ways.map((way) => size[way])),
      targets: ['cold', 'warm'].flatMap((way) => [
        ...(hasSpring ? [ratio(small[way], small.spring, { timesBetter: 2 })] : []),
        ratio(large[way], small[way], { atMostTimes: 10 }),
      ]),
    },
  ];
}

function contendersFor(count) {
  const folderName = `bean-files-${count}`;
  const cwd = join(SCRATCH, folderName);
  const prepare = () => workspace(folderName, (folder) => generateBeanFiles(folder, count), { version });
  const contender = (name, more) => ({
    name: `${name}, ${formatNumber(count)}`,
    cwd,
    args: ['main.mjs'],
    expect: expectedOutput(count),
    prepare,
    ...more,
  });
  return {
    cold: contender('roastery, cold', {
      before: () => rmSync(join(cwd, 'node_modules/.cache'), { recursive: true, force: true }),
    }),
    warm: contender('roastery, warm', { warmUp: true }),
    spring: contender('Spring', {
      command: 'java',
      // Spring logs each file that it reads, unless it is told not to.
      args: ['-Dorg.apache.commons.logging.Log=org.apache.commons.logging.impl.NoOpLog', '-cp', CLASSPATH, 'demo.Main'],
      async prepare() {
        await prepare();
        execFileSync('javac', ['-cp', CLASSPATH, '-d', '.', 'Main.java'], { cwd });
      },
    }),
  };
}
