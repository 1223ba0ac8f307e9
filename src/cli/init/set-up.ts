import { join, posix } from 'node:path';
import { messageOf } from '../../errors/format.js';
import { installationFolder } from '../../scan/installation.js';
import { UsageError } from '../usage-error.js';
import { isTaken, writeNewFiles } from './new-files.js';
import { packageManagerOf } from './package-managers.js';
import { planProject, type ProjectPlan } from './project-plan.js';
import { dependencyOf, installedFolder, type Surroundings, surroundingsOf } from './surroundings.js';

export interface Outcome {
  readonly root: string;
  readonly created: readonly string[];
  /** Files that were there already, and are untouched. */
  readonly kept: readonly string[];
  /** The commands that start the application. */
  readonly next: readonly string[];
  /** The manual's first page. */
  readonly manual: string;
}

export function setUp(root: string, version: string): Outcome {
  const surroundings = surroundingsOf(root);
  const plan = planProject(surroundings, version);
  const { created, kept } = write(root, plan);
  const manual = join(installedFolder(root, 'roastery') ?? installationFolder(), 'README.md');
  return { root, created, kept, next: nextCommands(surroundings, plan), manual };
}

function write(root: string, { files }: ProjectPlan): Pick<Outcome, 'created' | 'kept'> {
  try {
    const kept = Object.keys(files).filter((path) => isTaken(join(root, path)));
    const created = Object.keys(files).filter((path) => !kept.includes(path) && files[path] !== undefined);
    writeNewFiles(created.map((path) => [join(root, path), files[path]!]));
    return { created, kept };
  } catch (error) {
    throw new UsageError(`No project can be set up in ${root}: ${messageOf(error)}. Choose a writable folder.`);
  }
}

function nextCommands(surroundings: Surroundings, { entry }: ProjectPlan): string[] {
  const { folder, manifest, workspace } = surroundings;
  const { name, add, exec } = packageManagerOf(surroundings);
  const root = entry?.member === '.' ? '' : `--root ${entry?.member} `;
  const start = `${exec} roastery ${entry ? `run ${root}${posix.join(entry.member, entry.path)}` : 'check'}`;
  const isListed = dependencyOf(manifest, 'roastery') !== undefined;
  if (installedFolder(folder, 'roastery') !== undefined || (isListed && 'pnp' in process.versions)) return [start];
  if (manifest === undefined && workspace !== folder) return [`${name} install`, `${name} start`];
  return [isListed ? `${name} install` : `${add} roastery`, start];
}
