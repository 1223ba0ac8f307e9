// One module as an element of the script's array. It depends on no other, so the next build can take it as it is.

import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { minify } from 'oxc-minify';
import { cannotBundle } from '../../errors/building.js';
import { prologueLengthOf, takesLoader } from '../../loader/compiler/forms/wrappers.js';
import { lineStartsOf, originOf, placeOf, splitAnchors } from '../../loader/compiler/source-maps.js';
import { readText } from '../../scan/disk.js';
import { positionAt } from '../../scan/outline/syntax-walk.js';
import type { HeldModule } from '../modules/held-module.js';
import { type Insertion, introductionsFor } from '../modules/introductions.js';

export interface PrintOptions {
  readonly minify: boolean;
  readonly isEntry: boolean;
  /** It may be broken, and is not worth compiling ahead. */
  readonly isGuessed: boolean;
}

/** Whole lines, and their mappings. Those end at the start of the next source, from where the next module's count. */
export type Printed = readonly [code: string, mappings: string];

/** Comments go. Functions and classes keep their names. */
export async function print(module: HeldModule, options: PrintOptions): Promise<Printed> {
  const { file, kind } = module;
  if (kind === 'json') return element(`function(){return ${asciiOnly(JSON.stringify(module.code))}}`);
  if (module.description === undefined) return element('null');

  const { code, anchors } = module.isSource ? splitAnchors(module.code) : { code: module.code, anchors: undefined };
  const text = readText(file) ?? '';
  const mayIntroduce = module.isSource && (kind === 'module' || takesLoader(code));
  const insertions = mayIntroduce ? introductionsFor(code, text, options.isEntry) : [];
  const input = withInsertions(code, insertions);
  const result = await minify('module.cjs', input, {
    compress: false,
    mangle: options.minify && { keepNames: true },
    codegen: { removeWhitespace: options.minify, asciiOnly: true, legalComments: 'inline' },
    sourcemap: true,
  });
  const skipped = prologueLengthOf(code);
  const offsetInText = (offset: number): number => {
    const plain = withoutInsertions(offset, insertions);
    return anchors === undefined ? Math.max(0, plain - skipped) : originOf(anchors, plain);
  };

  const fault = result.errors.find(({ severity }) => (severity as string) === 'Error');
  if (fault !== undefined) {
    const location = { file, ...positionAt(text, offsetInText(fault.labels[0]?.start ?? 0)) };
    if (!options.isGuessed) throw cannotBundle(fault.message, location);
    return element(`function(){throw new SyntaxError(${asciiOnly(JSON.stringify(fault.message))})}`);
  }

  const inputLines = lineStartsOf(input);
  const textLines = lineStartsOf(text);
  const toSource = ([column, , line = 0, at = 0]: SourceMapSegment): SourceMapSegment =>
    anchors === undefined
      ? [column, 0, line, line === 0 ? Math.max(0, at - skipped) : at]
      : [column, 0, ...placeOf(textLines, offsetInText(inputLines[line]! + at))];
  const lines = decode(result.map!.mappings).map((segments) => segments.map(toSource));
  const expression = result.code.replace(/;\s*$/, '');
  return element(options.isGuessed ? lazily(expression) : expression, lines);
}

/** For JSON, which is read fastest as ASCII. */
export function asciiOnly(json: string): string {
  return json.replaceAll(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function element(expression: string, mapped: readonly SourceMapSegment[][] = []): Printed {
  const starts = lineStartsOf(expression);
  const lines = starts.map((_, line) => mapped[line] ?? []);
  lines.at(-1)!.push([expression.length - starts.at(-1)!, 1, 0, 0]);
  return [`${expression},\n`, `${encode(lines)};`];
}

/** V8 compiles a function in parentheses at once, and so has it in the code cache. */
function lazily(expression: string): string {
  return expression.startsWith('(') && expression.endsWith(')') ? ` ${expression.slice(1, -1)}` : expression;
}

function withInsertions(code: string, insertions: readonly Insertion[]): string {
  const pieces = insertions.map(({ at, text }, index) => text + code.slice(at, insertions[index + 1]?.at));
  return code.slice(0, insertions[0]?.at) + pieces.join('');
}

function withoutInsertions(offset: number, insertions: readonly Insertion[]): number {
  return insertions.reduce((left, { at, text }) => (left > at ? Math.max(at, left - text.length) : left), offset);
}
