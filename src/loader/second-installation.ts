import { dirname } from 'node:path';
import { twoInstallations } from '../errors/loading.js';
import * as decorators from '../model/decorators.js';
import { isTypeScript } from '../scan/file-kinds.js';
import { installationFolder, ownEntryFile } from '../scan/installation.js';
import type { SourceStore } from '../scan/store.js';

/**
 * A compiled module is given the roastery that runs it, but one that Node loads as it is takes the nearest. Decorators
 * of any copy will do; tokens and events of another would silently match nothing.
 */
export function refuseSecondInstallation(file: string, store: SourceStore): void {
  const imports = isTypeScript(file) ? [] : (store.files.get(file)?.facts.imports ?? []);
  const takesValues = imports.some(
    (specifier, index) =>
      index % 3 === 1 && specifier === 'roastery' && imports[index + 1] !== '*' && !(imports[index + 1]! in decorators),
  );
  const nearest = takesValues ? store.resolver.resolve('import', file, 'roastery') : undefined;
  if (nearest === undefined || nearest === ownEntryFile('roastery')) return;
  const other = store.resolver.projectOf(nearest).packageFolder ?? dirname(nearest);
  if (other !== installationFolder()) throw twoInstallations(file, installationFolder(), other);
}
