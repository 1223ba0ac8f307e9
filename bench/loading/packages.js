// An application's packages are installed once and then copied, so that all its contenders load the same versions.
import { execFileSync } from 'node:child_process';
import { constants, cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { workspace, writeFiles } from '../frame/workspace.js';

/** What the peers need in every application. @swc-node/register accepts no TypeScript past version 6. */
export const TOOLS = {
  '@swc-node/register': '1.12.1',
  '@swc/core': '1.16.31',
  '@types/node': '20.19.43',
  typescript: '5.9.3',
};

/** Gives `folder` what an install would. A link would not do: loaders treat linked packages differently. */
export async function copyPackages({ name, manifest }, folder) {
  const installed = await workspace(`loading-${name}-packages`, (target) => install(manifest, target), {
    version: JSON.stringify(manifest),
  });
  for (const path of ['package.json', 'package-lock.json', 'node_modules']) {
    const options = { recursive: true, verbatimSymlinks: true, mode: constants.COPYFILE_FICLONE };
    cpSync(join(installed, path), join(folder, path), options);
  }
}

function install(manifest, folder) {
  // Removes the link to roastery, so that npm cannot follow it into the checkout.
  rmSync(join(folder, 'node_modules'), { recursive: true });
  writeFiles(folder, { 'package.json': manifest });
  const args = ['install', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  execFileSync('npm', args, { cwd: folder, stdio: 'pipe' });
}
