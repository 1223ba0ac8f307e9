import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { REPORT_PREFIX } from './contender.js';

const USAGE_PROBE = `--require=${join(import.meta.dirname, 'usage.cjs')}`;
const TIME_LIMIT_MS = 300_000;

/** Runs a contender once, in a process of its own. Returns its proof and its figures. */
export async function takeSample({ name, command, args, cwd, env }) {
  const isNode = command === undefined;
  const started = performance.now();
  const child = spawn(command ?? process.execPath, isNode ? [USAGE_PROBE, ...args] : args, {
    cwd,
    // These two would add the same preloads, or the parsing of certificates, to every process.
    env: { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined, NODE_ENV: 'production', ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    timeout: TIME_LIMIT_MS,
  });
  const outputs = Promise.all(child.stdio.slice(1).map(text));
  const [status, signal] = await once(child, 'exit');
  const wall = performance.now() - started;
  const [stdout, stderr, usage] = await outputs;
  if (status !== 0) throw new Error(`'${name}' ended with ${signal ?? `status ${status}`}:\n${stdout}${stderr}`);

  const report = stdout.split('\n').findLast((line) => line.startsWith(REPORT_PREFIX));
  const { proof, ...figures } = report ? JSON.parse(report.slice(REPORT_PREFIX.length)) : { proof: stdout.trim() };
  return { proof, figures: { wall, ...JSON.parse(usage || '{}'), ...figures } };
}
