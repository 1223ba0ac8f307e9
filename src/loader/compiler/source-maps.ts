import type * as Codec from '@jridgewell/sourcemap-codec';
import { requireLibrary } from '../../model/libraries.js';
import type { Anchors, Code } from './emit/output.js';

const ANCHORS_COMMENT = '\n//@ ';
const TOKEN = /[\w$]+|\S/g;

/** The offset in the source that an offset in the code stands for. */
export function originOf(anchors: Anchors, offset: number): number {
  let [low, high] = [0, anchors.length / 2 - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (anchors[middle * 2]! <= offset) low = middle;
    else high = middle - 1;
  }
  const origin = anchors[low * 2 + 1] ?? 0;
  return origin < 0 ? ~origin : origin + offset - (anchors[low * 2] ?? 0);
}

/** A full source map would double what a start reads. The anchors are short, and travel with the code as a comment. */
export function withAnchors({ code, anchors }: Code): string {
  return code + ANCHORS_COMMENT + anchors.join();
}

export function splitAnchors(text: string): Code {
  const at = text.lastIndexOf(ANCHORS_COMMENT);
  return { code: text.slice(0, at), anchors: JSON.parse(`[${text.slice(at + ANCHORS_COMMENT.length)}]`) as number[] };
}

/** Anchors for each token of `code`, whose offsets `trace` leads back to the source. */
export function anchorsByToken(code: string, trace: (offset: number) => number): Anchors {
  return Array.from(code.matchAll(TOKEN), ({ index }) => [index, ~trace(index)]).flat();
}

/** The anchors that say the same as the `mappings` of a source map. */
export function anchorsOfMappings(mappings: string, code: string, source: string): Anchors {
  const [codeLines, sourceLines] = [lineStartsOf(code), lineStartsOf(source)];
  return codec()
    .decode(mappings)
    .flatMap((segments, line) =>
      segments.flatMap(([column, , sourceLine, sourceColumn]) =>
        sourceLine === undefined ? [] : [codeLines[line]! + column, sourceLines[sourceLine]! + sourceColumn!],
      ),
    );
}

/** The `mappings` of a source map, with a segment for each token. */
export function mappingsOf({ code, anchors }: Code, source: string): string {
  const [codeLines, sourceLines] = [lineStartsOf(code), lineStartsOf(source)];
  const lines = codeLines.map((): Codec.SourceMapSegment[] => []);
  // Node's coverage fails on a place after the last line.
  const end = Math.max(source.trimEnd().length - 1, 0);
  for (const { index } of code.matchAll(TOKEN)) {
    const [line, column] = placeOf(codeLines, index);
    lines[line]!.push([column, 0, ...placeOf(sourceLines, Math.min(originOf(anchors, index), end))]);
  }
  return codec().encode(lines);
}

export function inlineMap(url: string, mappings: string): string {
  const map = JSON.stringify({ version: 3, sources: [url], names: [], mappings });
  // Written whole, the comment would be taken by jest for the map of roastery's own code.
  return ['\n//#', `sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString('base64')}\n`].join(' ');
}

export function lineStartsOf(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (match) => match.index + match[0].length)];
}

/** The line and column of an offset, from 0. */
export function placeOf(lineStarts: readonly number[], offset: number): [line: number, column: number] {
  let [low, high] = [0, lineStarts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (lineStarts[middle]! <= offset) low = middle;
    else high = middle - 1;
  }
  return [low, offset - lineStarts[low]!];
}

function codec(): typeof Codec {
  return requireLibrary<typeof Codec>('@jridgewell/sourcemap-codec');
}
