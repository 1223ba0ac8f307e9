import { join } from 'node:path';
import { shopFolder } from '../hosting/shop.js';

const program = (name) => join(import.meta.dirname, `../hosting/${name}.js`);

export default async function hosting({ quick }) {
  const cwd = await shopFolder();
  return [calls('numbers', 'two numbers'), calls('objects', 'a small object, to an async method'), survival()];

  function calls(payload, description) {
    const contender = (name, way) => ({ name, cwd, args: [program('calls'), way, payload, quick ? '50' : '600'] });
    const rate = (label) => ({ label, unit: 'calls/s', higherIsBetter: true });
    return {
      title: `Calls to another thread: ${description}`,
      metrics: { serial: rate('one at a time'), pipelined: rate('pipelined') },
      expect: { wrong: 0 },
      rounds: 3,
      contenders: [contender('bare comlink', 'comlink'), contender('a hosted bean', 'host')],
      targets: [
        { of: 'a hosted bean', against: 'bare comlink', metric: 'serial', timesBetter: 0.9 },
        { of: 'a hosted bean', against: 'bare comlink', metric: 'pipelined', timesBetter: 2 },
      ],
    };
  }

  function survival() {
    const [tenants, kills] = quick ? [100, 2] : [2000, 8];
    const count = (label) => ({ label, unit: 'calls' });
    return {
      title: `${tenants.toLocaleString('en')} tenants on 2 threads, one of which is killed ${kills} times`,
      note: "The run fails if a call hangs, gets another tenant's answer, or is rejected on the thread that was spared.",
      metrics: {
        answered: count('answered'),
        rejected: count('rejected'),
        unsettled: count('lost or hung'),
        recovery: { label: 'from a kill until all answer', unit: 'ms' },
      },
      expect: { unsettled: 0, wrong: 0, disturbed: 0, failures: kills },
      rounds: 1,
      contenders: [{ name: 'roastery', cwd, args: [program('survival'), String(tenants), String(kills)] }],
    };
  }
}
