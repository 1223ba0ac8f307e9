// The start of a build's main.js: opens the files of this very build, and runs its script.

import type { MaybeAsync } from '../../model/basics.js';
import { type ModuleList, type Entry, FILES, type Launch, LAUNCH_KEY, type Launcher, stagedName } from './layout.js';
import { readInto, textOf } from './reading.js';
import { ScriptParts } from './script-parts.js';

type Kernel = (url: string) => { start(launcher: Launcher): MaybeAsync<Entry | void> };
type Descriptors = Readonly<Record<string, number>>;

const UNSETTLED_TOP_LEVEL_AWAIT = 13;
/** main.js names its build within this many bytes. */
const HEAD_BYTES = 64;

const { closeSync, existsSync, openSync } = process.getBuiltinModule('node:fs');
const { dirname, join } = process.getBuiltinModule('node:path');
const Module = process.getBuiltinModule('node:module');

/** `module` is main.js, unless that is an ES module. Then it is given the entry, to export from. */
export function launch(id: string, file: string, module?: NodeJS.Module): MaybeAsync<Entry | void> {
  const folder = dirname(file);
  const require = Module.createRequire(file);
  const launched = takeLaunch();
  const descriptors = launched?.descriptors ?? openFiles(file, launched?.id ?? id);
  const own = { id: launched?.id ?? id, descriptors };
  const read = (name: string): string => {
    if (descriptors[name] === undefined) throw new Error('It is not there.');
    return textOf(readInto(undefined, descriptors[name]));
  };
  const list = JSON.parse(read(FILES.modules)) as ModuleList;
  const parts = new ScriptParts(
    join(folder, FILES.script),
    list.parts,
    descriptors[FILES.script]!,
    descriptors[FILES.codeCache],
  );
  const isMain = module === undefined ? isEntryOfProcess(file, require) : require.main === module;
  // The entry takes this file's place.
  delete require.cache[file];

  const url = process.getBuiltinModule('node:url').pathToFileURL(file).href;
  const isModule = module === undefined;
  const bodyOf = (number: number): Function => parts.at(number + 1) as Function;
  const entry = (parts.at(0) as Kernel)(url).start({
    file,
    own,
    launch: launched,
    isMain,
    isModule,
    list,
    bodyOf,
    read,
  });
  if (isModule) return entry;
  if (entry instanceof Promise) void endAsModule(entry);
  else if (entry) module.exports = entry.exports;
}

/** It is for this thread or process alone, and not for those that it starts. */
function takeLaunch(): Launch | undefined {
  const given = process.env[LAUNCH_KEY];
  delete process.env[LAUNCH_KEY];
  if (given !== undefined) return JSON.parse(given) as Launch;
  const { getEnvironmentData, setEnvironmentData } = process.getBuiltinModule('node:worker_threads');
  const launched = getEnvironmentData(LAUNCH_KEY) as string | undefined;
  setEnvironmentData(LAUNCH_KEY, undefined as never);
  return launched === undefined ? undefined : (JSON.parse(launched) as Launch);
}

/** They stay open, so that a later build into the same folder changes nothing for this process. */
function openFiles(launcher: string, id: string): Descriptors {
  const folder = dirname(launcher);
  const descriptors: Record<string, number> = {};
  for (const name of Object.values(FILES)) {
    if (name === FILES.launcher || name === FILES.manifest || name === FILES.sourceMap) continue;
    const descriptor = openIfThere(join(folder, stagedName(id, name))) ?? openIfThere(join(folder, name));
    if (descriptor !== undefined) descriptors[name] = descriptor;
    else if (name === FILES.script || name === FILES.modules)
      throw new Error(`This build cannot read its file '${name}'. Deploy its whole folder, or build again.`);
  }
  // A builder replaces main.js before any of those, so if it is still ours, they are too.
  const current = openSync(launcher, 'r');
  const head = textOf(readInto(Buffer.alloc(HEAD_BYTES), current));
  closeSync(current);
  if (!head.includes(id)) throw new Error(`The build in ${folder} has been replaced by another. Start it again.`);
  return descriptors;
}

function openIfThere(file: string): number | undefined {
  try {
    // An error costs more than the question.
    return existsSync(file) ? openSync(file, 'r') : undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    return undefined;
  }
}

function isEntryOfProcess(file: string, require: NodeJS.Require): boolean {
  try {
    return require.resolve(process.argv[1]!) === file;
  } catch {
    return false;
  }
}

/** Ends the process as Node would for an entry that is an ES module. */
async function endAsModule(entry: Promise<unknown>): Promise<void> {
  const reportUnsettled = (): void => void (process.exitCode ??= UNSETTLED_TOP_LEVEL_AWAIT);
  const ranDry = (): void => void process.once('exit', reportUnsettled);
  process.once('beforeExit', ranDry);
  try {
    await entry;
  } finally {
    process.off('beforeExit', ranDry).off('exit', reportUnsettled);
  }
}
