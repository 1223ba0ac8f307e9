import { fileURLToPath, pathToFileURL } from 'node:url';

/** Node's function takes microseconds, and a start needs thousands. */
export function urlOf(file: string): string {
  return /^\/[\w./@+-]*$/.test(file) ? `file://${file}` : pathToFileURL(file).href;
}

/** The path in a `file:` URL; any other name as it is. */
export function pathOf(name: string): string {
  return name.startsWith('file:') ? fileURLToPath(name) : name;
}

/** The query and fragment, which make another instance of an ES module. */
export function suffixOf(specifier: string): string {
  return /(?<!^)[?#].*$/s.exec(specifier)?.[0] ?? '';
}
