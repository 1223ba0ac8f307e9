import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { unwritableOutput } from '../errors/building.js';
import { isFile, readJson } from '../scan/disk.js';
import { installationFolder } from '../scan/installation.js';
import type { Bundle } from './bundle/bundle.js';
import { codeCacheOf } from './code-cache.js';
import type { IndexParts } from './make-index.js';
import { FILES } from './runtime/layout.js';

/** Marks the package.json of a build, which the next build may replace. */
const BUILD_DESCRIPTION = 'Written by roastery build';

export interface Output extends IndexParts {
  readonly bundle: Bundle;
  /** The packages that were left out, with their versions. */
  readonly externals: ReadonlyMap<string, string | undefined>;
}

/** A file that a build into `folder` would replace, and that no earlier build wrote. */
export function foreignFileIn(folder: string): string | undefined {
  if (readJson<{ description?: string }>(join(folder, FILES.manifest))?.description === BUILD_DESCRIPTION)
    return undefined;
  return Object.values(FILES)
    .map((name) => join(folder, name))
    .find(isFile);
}

/** Writes the files of a build and gives their size. Other files in the folder are left alone. */
export function writeOutput(
  folder: string,
  { bundle, index, plans, details, facts, members, externals }: Output,
): number {
  const code = asciiOnly(bundle.code);
  const dependencies = Object.fromEntries([...externals].map(([name, version]) => [name, version ?? '*']));
  const manifest = { description: BUILD_DESCRIPTION, private: true, type: 'commonjs', dependencies };
  const contents = new Map<string, string | Buffer>([
    [FILES.manifest, `${JSON.stringify(manifest, undefined, 2)}\n`],
    [FILES.bundle, code],
    [FILES.sourceMap, bundle.sourceMap],
    [FILES.codeCache, codeCacheOf(code, FILES.bundle)],
    [FILES.index, asciiOnly(JSON.stringify(index))],
    [FILES.plans, asciiOnly(JSON.stringify(plans))],
    [FILES.details, asciiOnly(JSON.stringify(details))],
    [FILES.facts, asciiOnly(facts.join('\n'))],
    [FILES.members, asciiOnly(members.join('\n'))],
    [FILES.launcher, launcher()],
  ]);
  replaceFiles(folder, contents);
  return [...contents.values()].reduce((bytes, { length }) => bytes + length, 0);
}

/** An earlier build stays whole until all of the new one is on the disk. */
function replaceFiles(folder: string, contents: ReadonlyMap<string, string | Buffer>): void {
  const draftOf = (name: string): string => join(folder, `${name}.${process.pid}.tmp`);
  const written: string[] = [];
  try {
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of contents) {
      written.push(name);
      writeFileSync(draftOf(name), content);
    }
    for (const name of written) renameSync(draftOf(name), join(folder, name));
  } catch (error) {
    for (const name of written) rmSync(draftOf(name), { force: true });
    throw unwritableOutput(folder, error);
  }
}

function launcher(): string {
  const entryPoints = [join(installationFolder(), 'dist/built/launcher.js')];
  const options = { absWorkingDir: installationFolder(), bundle: true, write: false, target: 'node20.19' } as const;
  return buildSync({ ...options, entryPoints, format: 'cjs', platform: 'node' }).outputFiles[0]!.text;
}

/** The bundler escapes strings and names itself, but not regular expressions or comments. */
function asciiOnly(text: string): string {
  return text.replaceAll(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
