import { join } from 'node:path';
import { isFile } from '../../scan/disk.js';
import { manifestIn, type Surroundings } from './surroundings.js';

export interface PackageManager {
  readonly name: string;
  /** These take a package's name, and the name of its command. */
  readonly add: string;
  readonly exec: string;
  /** It installs the packages of a whole workspace at its root. */
  readonly hoists: boolean;
}

const SIGNS = { pnpm: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], yarn: ['yarn.lock', '.yarnrc.yml'] };

export function packageManagerOf({ folder, workspace }: Surroundings): PackageManager {
  const top = workspace ?? folder;
  const has = (file: string): boolean => isFile(join(top, file));
  const stated = String(manifestIn(top)?.packageManager ?? '');
  const name = stated.split('@')[0] || Object.entries(SIGNS).find(([, files]) => files.some(has))?.[0];
  // pnpm and Yarn 1 add to the root of a workspace only when they are told so.
  const isRoot = workspace === folder;
  if (name === 'pnpm') return { name, add: `pnpm add${isRoot ? ' -w' : ''}`, exec: 'pnpm exec', hoists: false };
  if (name !== 'yarn') return { name: 'npm', add: 'npm install', exec: 'npx', hoists: true };
  const isClassic = stated === '' ? !has('.yarnrc.yml') : stated.startsWith('yarn@1.');
  return { name, add: `yarn add${isRoot && isClassic ? ' -W' : ''}`, exec: 'yarn', hoists: true };
}
