import { join } from 'node:path';
import { listFolder } from '../../scan/disk.js';
import { installedPackageOf } from '../../scan/file-kinds.js';
import { installationFolder } from '../../scan/installation.js';
import { isRoasteryFile } from '../collect/ownership.js';

/** No running package reads these. */
const FOR_DEVELOPERS = /\.(?:d\.[cm]?ts|map|md)$|^\.git|^(?:node_modules|tests?|__tests__|benchmarks|examples)$/;

/** Undefined for the application's own files. */
export function packageFolderOf(file: string): string | undefined {
  return isRoasteryFile(file) ? installationFolder() : installedPackageOf(file);
}

export function filesOfPackage(folder: string): string[] {
  return listFolder(folder)
    .filter(({ name }) => !FOR_DEVELOPERS.test(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesOfPackage(path) : entry.isFile() ? [path] : [];
    });
}
