import test from 'ava';
import { loadBlueprint } from 'roastery';
import { project } from '../support/project.js';
import { outcomeOf, verdictsOfChecker } from './checker.js';
import { filesFor, pairsOf } from './generated-types.js';

const SEED = Number(process.env.TYPES_SEED ?? 16);
const PAIRS = Number(process.env.TYPES_PAIRS ?? 250);

test("what is injected is assignable by TypeScript's checker, and what is declared alike is found", async (t) => {
  const pairs = pairsOf(SEED, PAIRS);
  const root = project(t, filesFor(pairs));
  const blueprint = await loadBlueprint({ root, scan: ['src'], cache: false });
  const verdicts = verdictsOfChecker(root);
  const results = [];
  for (const [at, pair] of pairs.entries())
    results.push({ ...pair, ...verdicts[at], outcome: await outcomeOf(blueprint, at) });

  const isWrong = ({ outcome, fits, fitsAsItem }) =>
    (outcome === 'injected' && !fits) || (outcome === 'collected' && !fitsAsItem);
  t.deepEqual(results.filter(isWrong), []);
  t.deepEqual(
    results.filter(({ isSame, outcome }) => isSame && outcome !== 'injected' && outcome !== 'collected'),
    [],
  );
  // The sample holds each kind of pair.
  t.true(results.some(({ isSame, outcome }) => !isSame && outcome === 'injected'));
  t.true(results.filter(({ fits }) => !fits).length > PAIRS / 4);
});
