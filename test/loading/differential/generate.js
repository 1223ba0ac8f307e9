// A whole project from a seed: many small programs that share one tsconfig, so that one run of tsc compiles them all.
import { entryFiles } from './entry.js';
import { chooseDialect, chooseOptions, LAYOUTS } from './options.js';
import { packageFiles } from './packages.js';
import { barrels } from './programs/barrels.js';
import { classFields } from './programs/class-fields.js';
import { constEnums } from './programs/const-enums.js';
import { cycles } from './programs/cycles.js';
import { dynamicImports } from './programs/dynamic-imports.js';
import { enums } from './programs/enums.js';
import { erasure } from './programs/erasure.js';
import { exportAssignment } from './programs/export-assignment.js';
import { importedNames } from './programs/imported-names.js';
import { interop } from './programs/interop.js';
import { legacyDecorators } from './programs/legacy-decorators.js';
import { liveBindings } from './programs/live-bindings.js';
import { metadata } from './programs/metadata.js';
import { mixedFormats } from './programs/mixed-formats.js';
import { namespaces } from './programs/namespaces.js';
import { standardDecorators } from './programs/standard-decorators.js';
import { topLevelAwait } from './programs/top-level-await.js';
import { typeImports } from './programs/type-imports.js';
import { Random, times } from './random.js';
import { renderFiles, specifierOf } from './render.js';

/**
 * A writer takes a `Random` and a dialect, and returns modules by name, `main` among them, or nothing if the options
 * rule its subject out. One that `loadsAtOnce` neither throws nor defers work, so the entry may import it statically.
 */
const WRITERS = [
  { write: cycles, count: 4 },
  { write: barrels, count: 2, loadsAtOnce: true },
  { write: typeImports, count: 2, loadsAtOnce: true },
  { write: exportAssignment, count: 1 },
  { write: interop, count: 2 },
  { write: mixedFormats, count: 1 },
  { write: liveBindings, count: 1, loadsAtOnce: true },
  { write: importedNames, count: 1, loadsAtOnce: true },
  { write: dynamicImports, count: 1 },
  { write: topLevelAwait, count: 2 },
  { write: enums, count: 1, loadsAtOnce: true },
  { write: constEnums, count: 1 },
  { write: namespaces, count: 1, loadsAtOnce: true },
  { write: classFields, count: 2, loadsAtOnce: true },
  { write: legacyDecorators, count: 2 },
  { write: metadata, count: 3 },
  { write: standardDecorators, count: 2 },
  { write: erasure, count: 2 },
];

const FIXED_OPTIONS = { rootDir: 'src', outDir: 'out', lib: ['es2022'], types: [], skipLibCheck: true };

/** `programs` are in the order in which they print. `version` is the major version of TypeScript. */
export function generateProject(seed, version) {
  const random = new Random(seed);
  const options = chooseOptions(random.fork(), LAYOUTS.at(seed % LAYOUTS.length), version);
  const written = random
    .shuffle(WRITERS.flatMap((writer) => times(writer.count, (index) => ({ ...writer, number: index + 1 }))))
    .flatMap((writer) => writeProgram(random.fork(), writer, options, version) ?? []);
  const programs = [...written.filter(({ isStatic }) => isStatic), ...written.filter(({ isStatic }) => !isStatic)];
  const { type, compilerOptions } = options;
  const files = {
    'package.json': { type },
    'tsconfig.json': { include: ['src'], compilerOptions: { ...compilerOptions, ...FIXED_OPTIONS } },
    ...packageFiles(),
    ...entryFiles(programs),
    ...Object.assign({}, ...programs.map((program) => program.files)),
  };
  return { options: { type, ...compilerOptions }, programs, files };
}

function writeProgram(random, { write, number, loadsAtOnce }, options, version) {
  const dialect = chooseDialect(random, options, version);
  const modules = write(random, dialect);
  if (modules === undefined) return undefined;
  const name = `${write.name}${number}`;
  return {
    name,
    entry: specifierOf(`./${name}/main`, dialect),
    files: renderFiles(`src/${name}`, modules, dialect),
    isStatic: Boolean(loadsAtOnce) && dialect.extension === '.ts' && random.chance(0.3),
  };
}
