// Which files count by their names alone, before the application has said what it reads.

import { basename, relative, sep } from 'node:path';
import { isAtOrInside, isScript, withForwardSlashes } from '../../scan/file-kinds.js';

/** Other JSON counts only once it is imported or read as a bean file, since the application may write it. */
const SETTINGS = /\.(?:xml|ya?ml|properties)$|^\.env|^(?:package|[jt]sconfig.*|roastery\.config|application.*)\.json$/;
const SKIPPED_FOLDER = /^(?:node_modules|coverage|\..*)$/;

/** `config` are the locations of bean files, which may have wildcards. */
export function sourceOrSettingsTest(config: readonly string[]): (file: string) => boolean {
  const beanFiles = config.map((location) => {
    const name = basename(withForwardSlashes(location).replace(/^classpath\*?:/, ''));
    return new RegExp(`^${name.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`);
  });
  return (file) => {
    const name = basename(file);
    return (isScript(name) && !isEditorLock(name)) || [SETTINGS, ...beanFiles].some((pattern) => pattern.test(name));
  };
}

/** Whether watching `tree` takes in this folder. */
export function reaches(tree: string, folder: string): boolean {
  if (!isAtOrInside(tree, folder)) return false;
  return !relative(tree, folder)
    .split(sep)
    .some((name) => SKIPPED_FOLDER.test(name));
}

/** Emacs makes `.#main.ts` at the first keystroke, and macOS `._main.ts` on a foreign disk. */
function isEditorLock(name: string): boolean {
  return /^\.[#_]/.test(name);
}
