import { isAbsolute, relative } from 'node:path';
import type { BeanNote, Fault, SourceLocation } from './container-error.js';

const LABEL_WIDTH = 'Candidates: '.length;
/** A chain can be thousands long; its two ends say what matters. */
const MOST_ROWS = 20;

export function formatFault({ code, summary, fix, location, chain = [], candidates = [] }: Fault): string {
  const last = chain.at(-1)?.location;
  const shownInChain = last?.file === location?.file && last?.line === location?.line;
  return [
    `${code}: ${summary}`,
    ...section('At', location === undefined || shownInChain ? [] : [`${formatLocation(location)}:${location.column}`]),
    ...section('Chain', table(chain)),
    ...section('Candidates', table(candidates)),
    ...section('Fix', fix?.split('\n') ?? []),
  ].join('\n');
}

/** `file:line`, relative to the working directory if the file is below it. */
export function formatLocation({ file, line }: SourceLocation): string {
  return `${formatPath(file)}:${line}`;
}

export function formatPath(file: string): string {
  const short = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return short === '' || short.startsWith('..') ? file : short;
}

/** `'a', 'b' and 'c'`, cut short if there are many. */
export function formatNames(names: readonly string[], most = 8): string {
  const items = names.slice(0, most).map((name) => `'${name}'`);
  if (names.length > most) items.push(`${names.length - most} more`);
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** The message of anything that was thrown, without running code of a hostile value. */
export function messageOf(error: unknown): string {
  if (error instanceof Error) return error.message;
  return typeof error === 'object' && error !== null ? 'an object that is not an Error' : String(error);
}

function section(label: string, rows: readonly string[]): string[] {
  return rows.map((row, index) => `  ${(index === 0 ? `${label}:` : '').padEnd(LABEL_WIDTH)}${row}`);
}

function table(notes: readonly BeanNote[]): string[] {
  const omitted = notes.length - MOST_ROWS;
  const shown = omitted > 0 ? notes.toSpliced(MOST_ROWS / 2, omitted, { bean: `(${omitted} more)` }) : notes;
  const places = shown.map(({ location }) => (location === undefined ? '' : formatLocation(location)));
  const nameWidth = Math.max(0, ...shown.map(({ bean }) => bean.length));
  const placeWidth = Math.max(0, ...places.map((place) => place.length));
  return shown.map(({ bean, note = '' }, index) => {
    const cells = [bean.padEnd(nameWidth), places[index]!.padEnd(placeWidth), note];
    return cells
      .filter((cell) => cell !== '')
      .join('  ')
      .trimEnd();
  });
}
