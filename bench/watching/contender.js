// Usage: node contender.js start|editMethodBody|editDeclaration ARGUMENTS…
// Runs node with those arguments, and times until the application says that it is ready: from the spawn, or from an edit.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { report, REPORT_PREFIX } from '../frame/contender.js';
import { editDeclaration, editMethodBody } from '../monorepo/edits.js';

/** A person takes longer than this from one save to the next. */
const TYPING_MS = 3000;

const EDITS = { editMethodBody, editDeclaration };

const [what, ...args] = process.argv.slice(2);
let began = performance.now();
const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
const exited = once(child, 'exit');
const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
const nextProof = async () => JSON.parse((await lines.next()).value.slice(REPORT_PREFIX.length)).proof;

let proof = await nextProof();
if (what !== 'start') {
  await sleep(TYPING_MS);
  began = performance.now();
  EDITS[what](process.cwd());
  proof = await nextProof();
}
const ready = performance.now() - began;
child.kill();
await exited;
report({ proof, ready });
