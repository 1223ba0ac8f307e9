// Edits of one service, which leave the checksum as it is.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Changes a number that only the code of a method holds. */
export function editMethodBody(folder) {
  countUp(folder, /(?<=limit: number = )\d+/);
}

/** Renames a method. */
export function editDeclaration(folder) {
  countUp(folder, /(?<= total)\d+(?=\(lines(?![^]*\(lines))/);
}

function countUp(folder, number) {
  const file = join(folder, 'packages/p1/src/service150.ts');
  const source = readFileSync(file, 'utf8');
  writeFileSync(
    file,
    source.replace(number, (found) => String(Number(found) + 1)),
  );
}
