// Which files `roastery init` would have in a folder.

import { basename, join, posix, resolve } from 'node:path';
import { modulesAt } from '../../scan/resolution/module-paths.js';
import { CONFIG_FILE } from '../config-file.js';
import { packageManagerOf } from './package-managers.js';
import { sampleFiles } from './sample.js';
import {
  dependencyOf,
  installedFolder,
  isInWorkspace,
  manifestIn,
  pathFrom,
  type Surroundings,
  surroundingsOf,
} from './surroundings.js';
import { typeScriptSetupFor } from './typescript-setup.js';
import { firstMemberOf, workspaceScan } from './workspace-scan.js';

const GITIGNORE = { '.gitignore': 'node_modules\ndist\n' };

export interface ProjectPlan {
  /** By their paths in the folder. One that has no text only counts if it is there already. */
  readonly files: Readonly<Record<string, string | undefined>>;
  /** The package that holds the entry, and the entry's path in it. */
  readonly entry?: { readonly member: string; readonly path: string } | undefined;
}

export function planProject(surroundings: Surroundings, version: string): ProjectPlan {
  const isWorkspaceRoot = surroundings.workspace === surroundings.folder;
  return (isWorkspaceRoot ? planWorkspace(surroundings, version) : undefined) ?? planPackage(surroundings, version);
}

/** The root gets no tsconfig, which would change the meaning of the packages that have none. */
function planWorkspace(surroundings: Surroundings, version: string): ProjectPlan | undefined {
  const { folder } = surroundings;
  const rootFiles = (scan: string[]): ProjectPlan['files'] => ({
    'package.json': json({ name: packageName(folder), private: true }),
    [CONFIG_FILE]: configFile(surroundings, scan),
    ...GITIGNORE,
  });
  const scan = workspaceScan(folder);
  if (scan.length > 0) return { files: rootFiles(scan) };

  const member = firstMemberOf(folder);
  if (member === undefined) return undefined;
  const { files, entry } = planPackage(surroundingsOf(join(folder, member)), version);
  const memberFiles = Object.entries(files).map(([path, text]) => [posix.join(member, path), text] as const);
  return {
    files: { ...rootFiles([posix.join(member, 'src')]), ...Object.fromEntries(memberFiles) },
    entry: entry && { ...entry, member },
  };
}

function planPackage(surroundings: Surroundings, version: string): ProjectPlan {
  const { folder } = surroundings;
  const { tsconfig, style } = typeScriptSetupFor(surroundings);
  const sample = sampleFiles(style);
  // A namesake with another extension would be imported in the place of the sample's file.
  const namesakes = Object.keys(sample).map((path) => [...modulesAt(join(folder, path.replace(/\.m?ts$/, '')))].at(0));
  const fits = namesakes.every((namesake) => namesake === undefined);
  const taken = namesakes.map((namesake) => namesake && posix.join(style.folder, basename(namesake)));
  const entry = fits ? Object.keys(sample)[0] : taken[0];
  const files = {
    'package.json': packageFile(surroundings, entry, version),
    'tsconfig.json': json(tsconfig),
    [CONFIG_FILE]: configFile(surroundings, [style.folder]),
    ...(!isInWorkspace(surroundings) && GITIGNORE),
    ...(fits ? sample : Object.fromEntries(taken.flatMap((path) => (path ? [[path, undefined]] : [])))),
  };
  return { files, entry: entry === undefined ? undefined : { member: '.', path: entry } };
}

function packageFile(surroundings: Surroundings, entry: string | undefined, version: string): string {
  return json({
    name: packageName(surroundings.folder),
    private: true,
    type: 'module',
    scripts: { start: `roastery run ${entry ?? ''}`.trim(), check: 'roastery check' },
    dependencies: { roastery: versionOfWorkspace(surroundings) ?? `^${version}` },
  });
}

/** A second version would be a second copy. */
function versionOfWorkspace({ folder, workspace }: Surroundings): string | undefined {
  const wanted = workspace && dependencyOf(manifestIn(workspace), 'roastery');
  return wanted?.replace(/(?<=^(?:file|link):).*/, (path) => pathFrom(folder, resolve(workspace!, path)));
}

function configFile(surroundings: Surroundings, scan: readonly string[]): string {
  const { folder, workspace = folder } = surroundings;
  const expected = join(packageManagerOf(surroundings).hoists ? workspace : folder, 'node_modules/roastery');
  const schema = join(installedFolder(folder, 'roastery') ?? expected, 'schemas/config.schema.json');
  return json({ $schema: pathFrom(folder, schema), scan });
}

function packageName(folder: string): string {
  const words = basename(folder)
    .toLowerCase()
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .match(/[a-z\d]+/g);
  return words?.join('-') ?? 'application';
}

function json(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
