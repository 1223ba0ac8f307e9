// The entry of a thread or process that the application starts. See src/loader/runtime/threads.ts.
import { getEnvironmentData, isMainThread } from 'node:worker_threads';
import { type LoaderOptions, runEntry } from '../src/loader/application.js';
import { LAUNCH_KEY } from '../src/loader/runtime/threads.js';
import { isWatched } from '../src/scan/inputs.js';

const launch = isMainThread ? process.env[LAUNCH_KEY] : getEnvironmentData(LAUNCH_KEY);
const { entry, ...options } = JSON.parse(launch as string) as LoaderOptions & { entry: string };
delete process.env[LAUNCH_KEY];
process.argv[1] = entry;
if (!isMainThread && isWatched()) (await import('../src/cli/watch/input-reports.js')).reportInputsOfThread();
await runEntry(entry, options);
