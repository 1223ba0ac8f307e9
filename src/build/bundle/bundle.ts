import { join, resolve } from 'node:path';
import { build, type BuildFailure, type BuildOptions, type BuildResult, type Message, type Metafile } from 'esbuild';
import { cannotBundle } from '../../errors/building.js';
import { ContainerError } from '../../errors/container-error.js';
import { parseSource } from '../../scan/facts/parse.js';
import { FILES, HOST } from '../runtime/layout.js';
import { blank, withoutNeedlessPins } from './class-names.js';
import { type BundleParts, roasteryPlugin, withoutMarks } from './plugin.js';
import { moduleOnLine, startModule } from './start-module.js';

const START_MODULE = '<start>';
/** As long as the keyword that it replaces, so the source map stays true. */
const IMPORT_FUNCTION = '$mport';
/** Node prints the line of an uncaught error, so it must not be the whole bundle. */
const LONGEST_LINE = 400;

/** The bundler's helper that gives a namespace object its getters, and each use of it. A minifier renames both. */
const NAMESPACE_FILLER =
  /([\w$]+)=\(([\w$]+),\s?([\w$]+)\)=>\{\s?for\(var [\w$]+ in \3\)\s?[\w$]+\(\2,\s?[\w$]+,\s?\{\s?get:/;
const NAMESPACE = /var ([\w$]+)=\{\s?\};\s?([\w$]+)\(\1,\s?\{[^{}"]*\}\);/g;

// A script's value is its last expression; loaded by `require`, the same file exports the function.
const BEFORE = `(typeof module === 'object' ? module : {}).exports = (async function (${HOST}, require, __filename, __dirname) {
'use strict'; const ${IMPORT_FUNCTION} = ${HOST}.import, $meta = ${HOST}.meta();`;
const AFTER = '});';

export interface BundleOptions {
  readonly entry: string;
  readonly root: string;
  readonly out: string;
  readonly minify: boolean;
  readonly libraries: readonly string[];
}

export interface Bundle {
  readonly code: string;
  readonly sourceMap: string;
  /** The loadable modules that have top-level await, or import one that has. */
  readonly awaiting: string[];
  /** Those of `awaiting` that import the entry. */
  readonly afterEntry: string[];
}

export async function bundle(options: BundleOptions, parts: BundleParts): Promise<Bundle> {
  const awaiting = new Set<string>();
  const attempt = (): Promise<BuildResult<{ write: false; metafile: true }>> =>
    build(settingsFor(options, parts, awaiting));
  const { outputFiles, metafile } = await attempt()
    .catch((error: unknown) => {
      // Only the bundler sees into every package, and it refuses to `require` exactly the modules that await.
      const refused = messagesOf(error).filter(
        ({ text, location }) => location?.file.endsWith(START_MODULE) && text.includes('top-level await'),
      );
      if (refused.length === 0) throw error;
      for (const { location } of refused) awaiting.add(moduleOnLine(location!.line, parts.table)!);
      return attempt();
    })
    .catch((error: unknown) => {
      throw explain(error, options.root);
    });
  const textOf = (name: string): string => outputFiles.find(({ path }) => path.endsWith(name))!.text;
  const importers = importersOf(options.entry, metafile, options.root);
  return {
    code: withoutUnusedNamespaces(withoutNeedlessPins(withHostImports(textOf(FILES.bundle)), options.minify)),
    sourceMap: withoutMarks(textOf(FILES.sourceMap)),
    awaiting: [...awaiting],
    afterEntry: [...awaiting].filter((file) => importers.has(file)),
  };
}

function settingsFor(
  { entry, root, out, minify, libraries }: BundleOptions,
  parts: BundleParts,
  awaiting: ReadonlySet<string>,
): BuildOptions & { write: false; metafile: true } {
  return {
    stdin: { contents: startModule({ entry, table: parts.table, awaiting, libraries }), sourcefile: START_MODULE },
    absWorkingDir: root,
    outfile: join(out, FILES.bundle),
    write: false,
    metafile: true,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    tsconfigRaw: {},
    plugins: [roasteryPlugin(parts)],
    define: { 'import.meta': '$meta' },
    banner: { js: BEFORE },
    footer: { js: AFTER },
    // Every start reads the whole text, so white space always goes.
    minifyWhitespace: true,
    minifyIdentifiers: minify,
    minifySyntax: minify,
    lineLimit: LONGEST_LINE,
    legalComments: 'eof',
    sourcemap: 'linked',
    sourcesContent: false,
    logLevel: 'silent',
    logLimit: 0,
  };
}

/** `import()` throws in a script that was compiled from a code cache. */
function withHostImports(code: string): string {
  if (!/(?<![.\w$])import\s*\(/.test(code)) return code;
  const starts = parseSource('bundle.mjs', code).module.dynamicImports.map(({ start }) => start);
  const pieces = [-IMPORT_FUNCTION.length, ...starts].map((start, index) =>
    code.slice(start + IMPORT_FUNCTION.length, starts[index]),
  );
  return pieces.join(IMPORT_FUNCTION);
}

/** Each `require` of the start module makes a namespace object. One that is only declared and filled is not worth filling. */
function withoutUnusedNamespaces(code: string): string {
  const filler = NAMESPACE_FILLER.exec(code)?.[1];
  const namespaces = [...code.matchAll(NAMESPACE)].filter((match) => match[2] === filler);
  const uses = new Map(namespaces.map((match) => [match[1]!, 0]));
  for (const [word] of code.matchAll(/[\w$]+/g)) if (uses.has(word)) uses.set(word, uses.get(word)! + 1);
  return code.replaceAll(NAMESPACE, (statements, name: string) =>
    uses.get(name) === 2 ? blank(statements) : statements,
  );
}

/** The entry, and all modules that import it statically, however indirectly. */
function importersOf(entry: string, { inputs }: Metafile, root: string): Set<string> {
  const importers = new Map<string, string[]>();
  for (const [file, { imports }] of Object.entries(inputs)) {
    for (const { path } of imports.filter(({ kind }) => kind === 'import-statement')) {
      const target = resolve(root, withoutMarks(path));
      if (!importers.has(target)) importers.set(target, []);
      importers.get(target)!.push(resolve(root, withoutMarks(file)));
    }
  }
  const reached = new Set([entry]);
  for (const file of reached) for (const importer of importers.get(file) ?? []) reached.add(importer);
  return reached;
}

function messagesOf(error: unknown): Message[] {
  return (error as Partial<BuildFailure>).errors ?? [];
}

function explain(error: unknown, root: string): unknown {
  const [first] = messagesOf(error);
  if (first === undefined) return error;
  if (first.detail instanceof ContainerError) return first.detail;
  const { location } = first;
  return cannotBundle(
    withoutMarks(first.text),
    location
      ? { file: resolve(root, withoutMarks(location.file)), line: location.line, column: location.column + 1 }
      : undefined,
  );
}
