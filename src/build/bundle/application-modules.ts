import { dirname, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Program } from 'oxc-parser';
import { compileToStandard } from '../../loader/compiler/compile.js';
import { topLevelClasses } from '../../loader/compiler/forms/wrappers.js';
import { inlineMap, mappingsOf } from '../../loader/compiler/source-maps.js';
import type { Consultant } from '../../loader/provider/consultant.js';
import { readText } from '../../scan/disk.js';
import { parseSource } from '../../scan/facts/parse.js';
import { isCommonJsFile, isTypeScript } from '../../scan/file-kinds.js';
import { walkSyntax } from '../../scan/outline/syntax-walk.js';
import type { SourceStore } from '../../scan/store.js';
import { HOST } from '../runtime/layout.js';
import { introduceClasses } from './class-names.js';

/** As long as `import.meta`, so the source map stays true. */
const META_CALL = '$ownMeta( )';

const HANDS_OVER_CLASSES = /\.(?:register(?:Bean\w*)?|(?:create|autowire|initialize)Bean\w*)\(|\bclasses\s*[:,}]/;

interface Compiled {
  readonly code: string;
  /** Undefined if the code is the source. */
  readonly mappings: string | undefined;
  readonly classes: readonly string[];
  readonly hasInnerDecorators: boolean;
}

/** Turns sources into JavaScript exactly as a start from the sources would, ready for the bundler. */
export class ApplicationModules {
  readonly #store: SourceStore;
  readonly #consultant: Consultant;
  readonly #entry: string;
  readonly #compiled = new Map<string, Compiled>();

  constructor(store: SourceStore, consultant: Consultant, entry: string) {
    this.#store = store;
    this.#consultant = consultant;
    this.#entry = entry;
  }

  /** The names of the classes that the module announces. */
  classesIn(file: string): readonly string[] {
    return this.#compile(file).classes;
  }

  /** `number` is undefined for a module that the container knows nothing of. */
  contentsOf(file: string, number: number | undefined): string {
    const { code, mappings, classes } = this.#compile(file);
    const pairs = classes.map((name) => `${JSON.stringify(name)}, ${name}`).join(', ');
    const placed = file === this.#entry ? code : this.#withOwnMeta(file, code);
    return [
      number !== undefined && this.#outrunsAnnouncement(file) ? introduceClasses(placed, number) : placed,
      number === undefined || pairs === '' ? '' : `\n;${HOST}.announce(${number}, [${pairs}]);`,
      mappings === undefined ? '' : inlineMap(pathToFileURL(file).href, mappings),
    ].join('');
  }

  /** A module announces its top-level classes when it ends. That is too late for some, and leaves out those of functions. */
  #outrunsAnnouncement(file: string): boolean {
    const { code, hasInnerDecorators } = this.#compile(file);
    return hasInnerDecorators || ((file === this.#entry || HANDS_OVER_CLASSES.test(code)) && /\bclass\b/.test(code));
  }

  #compile(file: string): Compiled {
    if (this.#compiled.has(file)) return this.#compiled.get(file)!;
    const text = readText(file) ?? '';
    const parsed = parseSource(file, text);
    const needsCompiler = isTypeScript(file) || this.#store.entry(file)?.outline.needsCompiler;
    const { options } = this.#store.resolver.projectOf(file);
    const compiled = needsCompiler
      ? compileToStandard({ file, text, parsed }, options, this.#consultant.questionsFor(file), `${HOST}.helpers`)
      : undefined;
    const classes = topLevelClasses({ nodes: parsed.program.body });
    this.#compiled.set(file, {
      code: compiled?.code ?? text,
      mappings: compiled && mappingsOf(compiled, text),
      classes,
      hasInnerDecorators: compiled !== undefined && hasInnerDecorators(parsed.program),
    });
    return this.#compiled.get(file)!;
  }

  /** Keeps the module's place relative to the entry, so that the paths that it works out are found in the build. */
  #withOwnMeta(file: string, code: string): string {
    if (!code.includes('import.meta') || isCommonJsFile(file)) return code;
    const uses = parseSource('output.mjs', code).module.importMetas.filter(
      ({ start, end }) => end - start === META_CALL.length,
    );
    const replaced = uses.reduce((text, { start, end }) => text.slice(0, start) + META_CALL + text.slice(end), code);
    const path = JSON.stringify(relative(dirname(this.#entry), file));
    return `${replaced}\n;function $ownMeta() { return ${HOST}.meta(${path}); }`;
  }
}

/** Whether a class other than a top-level one has decorators. */
function hasInnerDecorators({ body }: Program): boolean {
  let isFound = false;
  for (const statement of body) {
    if (topLevelClasses({ nodes: [statement] }).length === 0)
      walkSyntax(statement, ({ type }) => !(isFound ||= type === 'Decorator'));
  }
  return isFound;
}
