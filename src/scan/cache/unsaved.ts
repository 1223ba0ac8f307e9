import { isFolder } from '../disk.js';

interface Savable {
  save(): void;
}

/** With the cache folder of each. */
const unsaved = new Map<Savable, string>();
let listening = false;

/** Modules are also loaded after a context has started, and by the application itself. */
export function saveAtExit(part: Savable, folder: string): void {
  if (!listening) process.on('exit', saveAll);
  listening = true;
  unsaved.set(part, folder);
}

export function markSaved(part: Savable): void {
  unsaved.delete(part);
}

function saveAll(): void {
  // A cache that was removed meanwhile is not brought back.
  for (const [part, folder] of unsaved) if (isFolder(folder)) part.save();
}
