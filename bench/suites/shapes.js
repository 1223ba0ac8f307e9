import { join } from 'node:path';
import { NO_GENERATED_CODE } from '../frame/contender.js';
import { workspace, writeFiles } from '../frame/workspace.js';
import { BY_HAND, filesOf, PLAIN, SHAPES } from '../shapes/shapes.js';

const PROGRAM = join(import.meta.dirname, '../shapes/contender.js');
const INTERPRETED = 'plain, where code generation is forbidden';

export default async function shapes({ quick }) {
  const names = Object.keys(SHAPES);
  async function contender(name, shape = name, ...flags) {
    const cwd = await workspace(`shape-${names.indexOf(shape)}`, (folder) =>
      writeFiles(folder, filesOf(SHAPES[shape])),
    );
    return { name, cwd, args: [...flags, '--import', 'roastery/register', PROGRAM, shape, quick ? '20' : '200'] };
  }
  const contenders = [];
  for (const name of names) contenders.push(await contender(name));
  contenders.push(await contender(INTERPRETED, PLAIN, NO_GENERATED_CODE));
  return [
    {
      title: 'A graph of five prototypes, as applications write it',
      metrics: { time: { label: 'one graph', unit: 'ns' } },
      expect: true,
      rounds: 3,
      contenders,
      targets: [
        ...names.flatMap((of) => (of === BY_HAND ? [] : { of, against: BY_HAND, atMostTimes: SHAPES[of].mayTake })),
        { of: INTERPRETED, against: BY_HAND, atMostTimes: 20 },
      ],
    },
  ];
}
