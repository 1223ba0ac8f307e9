import { cpSync, existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { checkout } from '../support/project.js';

export const tool = (path) => join(checkout, 'node_modules', path);

/** Copies what is published into this folder. */
export function copyPackage(folder) {
  const { files } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  for (const part of ['package.json', ...files.filter((name) => !name.startsWith('!'))])
    cpSync(join(checkout, part), join(folder, part), { recursive: true });
}

/** Puts a copy in the place of the link, since tools and the scanner treat a linked package as source. */
export function installCopy(root) {
  const folder = join(root, 'node_modules/roastery');
  rmSync(folder);
  copyPackage(folder);
  symlinkSync(tool(''), join(folder, 'node_modules'));
  return root;
}

/** Links TypeScript 5 into a project, and tools that need it. */
export function linkTypeScript5(root, ...tools) {
  for (const name of ['typescript', ...tools]) {
    const nested = tool(`typescript-5/node_modules/${name}`);
    symlinkSync(existsSync(nested) ? nested : tool(name), join(root, 'node_modules', name));
  }
  return root;
}
