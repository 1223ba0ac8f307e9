import { join } from 'node:path';
import { workspace, writeFiles } from '../frame/workspace.js';
import { BANK } from '../soak/bank.js';

const program = join(import.meta.dirname, '../soak/soak.js');

export default async function soak({ quick }) {
  const cwd = await workspace('soak', (folder) => writeFiles(folder, BANK), {
    packages: ['kysely', 'pg', 'lru-cache'],
  });
  const seconds = quick ? 5 : 40;
  const count = (label, unit) => ({ label, unit });
  return [
    {
      title: `Transactions for ${seconds} s, while connections and threads are killed`,
      note: 'The run fails unless the last four are 0.',
      metrics: {
        acknowledged: count('acknowledged', 'calls'),
        rejected: count('rejected', 'calls'),
        connections: count('killed', 'connections'),
        threads: count('killed', 'threads'),
        lost: count('acknowledged but lost', 'calls'),
        half: count('half kept', 'calls'),
        kept: count('rolled back but kept', 'calls'),
        hung: count('hung', 'calls'),
      },
      expect: { lost: 0, half: 0, kept: 0, hung: 0, miscached: 0, hasSufferedAll: true },
      rounds: 1,
      contenders: [{ name: 'roastery', cwd, args: [program, String(seconds)] }],
    },
  ];
}
