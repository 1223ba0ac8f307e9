import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import type { SourceLocation } from '../errors/container-error.js';
import { fileTooLarge, MAX_FILE_BYTES } from '../errors/limits.js';
import { contradictedEncoding, undecodableText, unknownEncoding } from '../errors/resources.js';

export interface DecodingOptions {
  /** What the file or its user declares. A byte-order mark wins over it. */
  readonly encoding?: string | undefined;
  /** Completes the advice "Save it as UTF-8, or …". */
  readonly howToDeclare?: string | undefined;
}

/** Java's names for encodings, where the web's differ. */
const JAVA_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(?:iso)?[-_]?8859[-_](\d+)$/i, 'iso-8859-$1'],
  [/^latin[-_]1$/i, 'latin1'],
  [/^utf[-_]?16$/i, 'utf-16le'],
  [/^(?:cp|ms)932$/i, 'shift_jis'],
  [/^(?:cp|ms)936$/i, 'gbk'],
];

/** The text of a file, without a byte-order mark. It throws rather than give garbled text. */
export function decodeText(bytes: Uint8Array, file: string, options: DecodingOptions = {}): string {
  if (bytes.length > MAX_FILE_BYTES) throw fileTooLarge(file);
  const encoding = markedEncoding(bytes) ?? declaredEncoding(bytes, file, options.encoding);
  const text = decodeStrictly(bytes, encoding);
  if (text === undefined || text.includes('\0')) {
    const lossy = new TextDecoder(encoding).decode(bytes);
    // oxlint-disable-next-line no-control-regex -- a NUL is the sign of UTF-32 or of a binary file
    throw undecodableText(encoding, locationAt(file, lossy, lossy.search(/[\0\uFFFD]/)), options.howToDeclare);
  }
  // Files that were joined, or converted twice, start with more than one mark.
  return text.replace(/^\uFEFF+/, '');
}

/** The line and column of an offset. */
export function locationAt(file: string, text: string, offset: number): SourceLocation {
  const lines = splitLines(text.slice(0, Math.max(0, offset)));
  return { file, line: lines.length, column: lines.at(-1)!.length + 1 };
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\n|\r/);
}

/** What the first bytes prove: a byte-order mark, or the zero half of an ASCII character in UTF-16. */
function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

function declaredEncoding(bytes: Uint8Array, file: string, declared: string | undefined): string {
  if (declared === undefined) return 'utf-8';
  const encoding = standardName(declared, file);
  // Real UTF-16 would have been recognised by its first bytes, so here an editor has saved the file anew.
  if (encoding.startsWith('utf-')) return 'utf-8';
  // Text in a legacy encoding is hardly ever valid UTF-8 by chance.
  if (!isAscii(bytes) && isUtf8(bytes)) {
    const text = new TextDecoder().decode(bytes);
    throw contradictedEncoding(declared, locationAt(file, text, text.search(/\P{ASCII}/u)));
  }
  return encoding;
}

function standardName(declared: string, file: string): string {
  const label = JAVA_NAMES.reduce((name, [java, web]) => name.replace(java, web), declared.trim());
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw unknownEncoding(declared, file);
  }
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    if (encoding === 'utf-8') return decoder.decode(bytes);
    // Unless it streams, Node takes windows-1252 for Latin-1, and loses the euro sign and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}
