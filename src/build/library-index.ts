import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { nothingToIndex, unwritableOutput } from '../errors/building.js';
import { syntaxError } from '../errors/linking.js';
import { writeAtomically } from '../scan/disk.js';
import { FACTS_VERSION, isJavaScriptFile } from '../scan/facts/format.js';
import { entryOf, readSourceText } from '../scan/read-source.js';
import { INDEX_FILE, pathInPackage, type ShippedFile, type ShippedIndex } from '../scan/shipped-index.js';

const SHIPPED_CODE = '**/*.{js,mjs,cjs,d.ts,d.mts,d.cts}';
const NOT_SHIPPED = ['**/node_modules', '**/{test,tests,__tests__,coverage}', '**/*.{test,spec}.*'];

/** Writes the index of the compiled package in `folder`. */
export function writeLibraryIndex(folder: string): { file: string; files: number } {
  const paths = globSync(SHIPPED_CODE, { cwd: folder, ignore: NOT_SHIPPED })
    .sort()
    .map((path) => join(folder, path));
  if (!paths.some(isJavaScriptFile)) throw nothingToIndex(folder);
  const files = Object.fromEntries(paths.map((path) => [pathInPackage(folder, path), describe(path)]));
  const index: ShippedIndex = { version: FACTS_VERSION, files };
  const file = join(folder, INDEX_FILE);
  try {
    writeAtomically(file, JSON.stringify(index));
  } catch (error) {
    throw unwritableOutput(file, error);
  }
  return { file, files: paths.length };
}

function describe(file: string): ShippedFile {
  const { hash, facts, outline } = entryOf(readSourceText(file)!);
  if (facts.syntaxError === undefined) return { hash, facts, outline };
  const { message, line, column } = facts.syntaxError;
  throw syntaxError(message, { file, line, column });
}
