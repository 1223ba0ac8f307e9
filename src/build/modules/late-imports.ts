// What a compiled module may load while it runs. The text is searched and not parsed, which would double the time of a build:
// a find too many costs a little space.

import { join } from 'node:path';
import { isInComment } from '../../loader/compiler/compile.js';
import { NATIVE_IMPORT } from '../../loader/compiler/emit/emission.js';
import type { Way } from '../../scan/resolution/resolver.js';

export interface LateImport {
  readonly way: Way;
  readonly specifier: string;
  readonly offset: number;
  /** A `require` that stands in no block, as far as its line shows. */
  readonly isAtTop: boolean;
  /** Only its path is asked for. */
  readonly isLocated: boolean;
}

export interface LateImports {
  readonly named: readonly LateImport[];
  /** The starts of relative paths that the code completes, as in `'./locales/' + name`. */
  readonly prefixes: readonly string[];
  /** The offsets of the calls that show nothing of their module. */
  readonly computed: readonly number[];
  /** It asks where it lies. */
  readonly usesPlace: boolean;
  readonly startsThreads: boolean;
}

const IMPORTS = String.raw`(?:import|requireLater|requireNamespace) : ${NATIVE_IMPORT.replaceAll(/[()]/g, '\\$&')}\)`;
const LOADS = String.raw`\$roastery\.(?:${IMPORTS}|meta\.resolve)|module\.require`;
const ARGUMENT = String.raw`\s*\(\s*(?:/\*.*?\*/\s*)?(?:(["'\x60])([^"'\x60\n$]*(?:\$(?!\{)[^"'\x60\n$]*)*)(\2\s*[,)])?|(?=[^\s)]))`;
const CALL = callsOf([]);
const OWN_REQUIRE = /([\w$]+)\s*=\s*(?:[^=;\n]{0,40}\bcreateRequire\b|require\s*[;,\n])/g;
const PLACE = /\b__(?:dirname|filename)\b|\$roastery\.meta\b(?!\.(?:resolve|main|env))/g;
/** These lead to modules, and not to files. */
const HARMLESS_PLACE = /createRequire\)?(?:\(\))?\)?\(\s*$|\bexports, require, module, (?:__filename, )?$|typeof $/;
const THREADS = /\bnew [\w$.()]*(?:Worker|Piscina|Tinypool)\b|\bfork\)?\(/;
const LITERALS = /(["'`])[^"'`\n]{1,200}\1(?:\s*,\s*(["'`])[^"'`\n]{1,200}\2)*/g;
const PACKAGE_LIKE = /["'](@?[a-z\d][\w.-]*(?:\/[\w.-]+)*)["']/g;

export function lateImportsIn(code: string): LateImports {
  const aliases = /createRequire|=\s*require\s*[;,\n]/.test(code)
    ? Array.from(code.matchAll(OWN_REQUIRE), (match) => match[1]!)
    : [];
  const named: LateImport[] = [];
  const prefixes: string[] = [];
  const computed: number[] = [];
  for (const { 1: callee, 3: text, 4: end, index: offset } of code.matchAll(
    aliases.length > 0 ? callsOf(aliases) : CALL,
  )) {
    const before = lineBefore(code, offset);
    if (isInComment(before) || /\bfunction\s*$/.test(before)) continue;
    const way = /^\$roastery\.(?:import|meta)/.test(callee!) ? 'import' : 'require';
    const isAtTop = callee === 'require' && !/^\s|=>|\?|&&|\|\||\b(?:try|if)\b/.test(before.slice(-120));
    if (end !== undefined)
      named.push({ way, specifier: text!, offset, isAtTop, isLocated: callee!.endsWith('.resolve') });
    else if (text !== undefined && /^\.\.?\//.test(text)) prefixes.push(text);
    else computed.push(offset);
  }
  const usesPlace = [...code.matchAll(PLACE)].some(({ index }) => {
    const before = lineBefore(code, index);
    return !HARMLESS_PLACE.test(before) && !isInComment(before);
  });
  return { named, prefixes, computed, usesPlace, startsThreads: THREADS.test(code) };
}

/** The texts that may be paths from the module's folder. Those that follow each other, as the arguments of `join`, are joined too. */
export function pathsIn(code: string): string[] {
  const paths = [...code.matchAll(LITERALS)].flatMap(([run]) => {
    const parts = run.slice(1, -1).split(/["'`]\s*,\s*["'`]/);
    const own = parts.map((part) => part.replace(/^(?:\$\{[^}]*\})?\//, './'));
    return [...own, ...own.slice(1).map((_, last) => join(...own.slice(0, last + 2)))];
  });
  return [...new Set(paths)].filter((path) => /^[^\s:]*\.[\w{},]+$/.test(path));
}

export function relativeSpecifiersIn(code: string): string[] {
  return Array.from(code.matchAll(/["'`](\.\.?\/[^"'`\s]+)["'`]/g), (match) => match[1]!);
}

/** The texts that have the form of a package's specifier. */
export function packageNamesIn(code: string): Set<string> {
  return new Set(Array.from(code.matchAll(PACKAGE_LIKE), (match) => match[1]!));
}

function callsOf(aliases: readonly string[]): RegExp {
  const names = ['require', '$require', ...aliases].map((name) => name.replaceAll('$', '\\$')).join('|');
  const atOnce = String.raw`createRequire\b[^;\n]{0,60}?(?:\.url|__filename)\)`;
  return new RegExp(String.raw`(${LOADS}|(?:(?<![\w$.#])(?:${names})|${atOnce})(?:\.resolve)?)${ARGUMENT}`, 'g');
}

/** Of a minified module, whose one line may be megabytes, only the end. */
function lineBefore(code: string, offset: number): string {
  const near = code.slice(Math.max(0, offset - 300), offset);
  return near.slice(near.lastIndexOf('\n') + 1);
}
