import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expectedOutput, generateEverydayMonorepo } from '../everyday/generate.js';
import { cpu, memory, wall } from '../frame/metrics.js';
import { formatNumber } from '../frame/tables.js';
import { checkout, command, SCRATCH, workspace } from '../frame/workspace.js';
import { NEST_PACKAGES } from '../monorepo/contenders.js';

const NEST = 'NestJS, compiled ahead';
const COLD = 'roastery, sources, empty cache';
const WARM = 'roastery, sources, warm';
const BUILT = 'roastery, built';
const RUN = [command, 'run', 'main.ts'];

const version = ['../everyday/generate.js', '../everyday/sources.js', '../monorepo/graph.js', '../../package-lock.json']
  .map((file) => readFileSync(join(import.meta.dirname, file), 'utf8'))
  .join('');

export default function everyday({ quick }) {
  const count = quick ? 500 : 5000;
  function application(flavour, copy = flavour) {
    const name = `everyday-${copy}-${count}`;
    function generate(folder) {
      generateEverydayMonorepo(folder, flavour, count);
      if (flavour === 'nest')
        execFileSync(join(checkout, 'node_modules/.bin/tsc'), ['--noCheck'], { cwd: folder, stdio: 'inherit' });
    }
    const packages = flavour === 'nest' ? NEST_PACKAGES : [];
    return { cwd: join(SCRATCH, name), prepare: () => workspace(name, generate, { version, packages }) };
  }

  const cold = application('roastery', 'cold');
  const warm = application('roastery');
  const out = `${warm.cwd}-built`;
  async function build() {
    await warm.prepare();
    execFileSync(process.execPath, [command, 'build', 'main.ts', '--out', out, '--minify'], {
      cwd: warm.cwd,
      stdio: 'pipe',
    });
  }
  const emptyCache = () => rmSync(join(cold.cwd, 'node_modules/.cache'), { recursive: true, force: true });
  return [
    {
      title: `Starting ${formatNumber(count)} services, as teams write them`,
      metrics: { wall, cpu, memory },
      expect: expectedOutput(count).all,
      contenders: [
        { name: NEST, ...application('nest'), args: ['main.mjs'] },
        { name: COLD, ...cold, args: RUN, before: emptyCache },
        { name: WARM, ...warm, args: RUN, warmUp: 2 },
        { name: BUILT, cwd: out, args: ['main.js'], prepare: build, warmUp: true },
      ],
      targets: [
        { of: COLD, against: NEST, timesBetter: 1.5 },
        { of: WARM, against: NEST, timesBetter: 5 },
        { of: BUILT, against: NEST, timesBetter: 10 },
      ],
    },
  ];
}
