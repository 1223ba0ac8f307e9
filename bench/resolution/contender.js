// Usage, in the folder that application.js wrote: node contender.js CONTAINER SETTINGS_AS_JSON
// A module of containers/ registers the beans, and returns a function that gives the operation that resolves one.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { lastResults, nanosecondsPerCall, report } from '../frame/contender.js';
import { proofOf } from './proof.js';

const [container, json] = process.argv.slice(2);
const { milliseconds, warmingCalls, ...settings } = JSON.parse(json);

const { beans } = await import(pathToFileURL(resolve('beans.js')));
const { default: setUp } = await import(`./containers/${container}.js`);
const operationFor = await setUp(beans, settings);

const operations = beans.map(operationFor);
for (let call = 0; call < warmingCalls; call++) await Promise.all(operations.map((operation) => operation()));

const time = await nanosecondsPerCall(operations.at(-1), { milliseconds });
report({ proof: proofOf(await Promise.all(lastResults())), time });
