import { messageOf } from '../../errors/format.js';
import { malformedPropertyFile } from '../../errors/resources.js';
import { locationAt } from '../text-decoding.js';

// Each pattern matches strings too, only to step over them. Their closing marks are optional, which keeps the search linear.
const STRING = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"?`;
const COMMENTS = new RegExp(String.raw`${STRING}|//.*|/\*[^]*?(?:\*/|$)`, 'g');
const TRAILING_COMMAS = new RegExp(String.raw`${STRING}|,(?=\s*[\]}])`, 'g');
const NUMBERS = new RegExp(String.raw`${STRING}|-?\d[\d.eE+-]*`, 'g');

/** JSON that may have comments and trailing commas. Numbers stay as they were typed, so that they lose no digit. */
export function parseJson(source: string, file: string): unknown {
  const text = blankJsonExtras(source);
  if (text.trim() === '') return undefined;
  try {
    return JSON.parse(text.replace(NUMBERS, (match) => (match.startsWith('"') ? match : `"${match}"`)));
  } catch {
    // The engine's message is dropped, because it quotes the text and so perhaps a secret.
    throw malformedPropertyFile(
      'this is not valid JSON',
      'Put double quotes around names and text, and commas between entries.',
      locationAt(file, text, offsetOfFault(text)),
    );
  }
}

/** Puts spaces in place of comments and trailing commas, so that all else keeps its line and column. */
export function blankJsonExtras(source: string): string {
  return source.replace(COMMENTS, blankUnlessString).replace(TRAILING_COMMAS, blankUnlessString);
}

function blankUnlessString(match: string): string {
  return match.startsWith('"') ? match : match.replace(/./g, ' ');
}

/** The engine gives a position for most faults. For the others, this finds the shortest start that has the fault. */
function offsetOfFault(text: string): number {
  const position = /at position (\d+)(?: \(.*\))?$/.exec(faultOf(text))?.[1];
  if (position !== undefined) return Number(position);
  let [sound, faulty] = [0, text.length];
  while (faulty - sound > 1) {
    const middle = Math.floor((sound + faulty) / 2);
    if (faultOf(text.slice(0, middle)).startsWith('Unexpected token')) faulty = middle;
    else sound = middle;
  }
  return sound;
}

function faultOf(text: string): string {
  try {
    JSON.parse(text);
    return '';
  } catch (error) {
    return messageOf(error);
  }
}
