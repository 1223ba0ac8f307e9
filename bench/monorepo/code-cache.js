// Usage: node code-cache.js SCRIPT   Runs a script with V8's code cache, which the first run writes.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

const file = process.argv[2];
const cache = `${file}.cache`;
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(file, 'utf8'), { filename: file, cachedData });
script.runInThisContext();
if (script.cachedDataRejected !== false) writeFileSync(cache, script.createCachedData());
