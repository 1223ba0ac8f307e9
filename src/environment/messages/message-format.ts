import { MAX_NESTING, MAX_VALUE_LENGTH, nestedTooDeep, valueTooLarge } from '../../errors/limits.js';
import { malformedMessage } from '../../errors/properties.js';
import { formatDate, formatNumber } from './locale-formats.js';

const SLOT = /^(\d+)(?:,([^,]*)(?:,(.*))?)?$/s;
const CHOICE = /^([^#<\u2264]*)([#<\u2264])(.*)$/s;

/** Fills a pattern of Java's MessageFormat: `{0}`, `{1,number,percent}`, `{2,date,long}`, `{3,choice,…}`. */
export function formatMessage(pattern: string, args: readonly unknown[], locale: string, depth = 0): string {
  if (depth > MAX_NESTING) throw nestedTooDeep('A message');
  let result = '';
  let isQuoted = false;
  for (let index = 0; index < pattern.length; index++) {
    const character = pattern[index]!;
    if (character === "'") {
      if (pattern[index + 1] === "'") result += pattern[index++];
      else isQuoted = !isQuoted;
    } else if (character === '{' && !isQuoted) {
      const end = endOfSlot(pattern, index);
      result += fillSlot(pattern.slice(index + 1, end), { pattern, args, locale, depth });
      if (result.length > MAX_VALUE_LENGTH) throw valueTooLarge('A message');
      index = end;
    } else {
      result += character;
    }
  }
  return result;
}

interface Formatting {
  readonly pattern: string;
  readonly args: readonly unknown[];
  readonly locale: string;
  readonly depth: number;
}

function endOfSlot(pattern: string, start: number): number {
  let open = 0;
  let isQuoted = false;
  for (let index = start; index < pattern.length; index++) {
    if (pattern[index] === "'") isQuoted = !isQuoted;
    else if (!isQuoted && pattern[index] === '{') open++;
    else if (!isQuoted && pattern[index] === '}' && --open === 0) return index;
  }
  throw malformedMessage(pattern, 'has a { with no }');
}

function fillSlot(slot: string, formatting: Formatting): string {
  const { pattern, args, locale } = formatting;
  const [, position, format = '', style = ''] = SLOT.exec(slot) ?? [];
  if (position === undefined) throw malformedMessage(pattern, 'has a slot that does not start with a number');
  if (Number(position) >= args.length) return `{${Number(position)}}`;
  const value = args[Number(position)];
  if (value == null) return 'null';

  const kind = format.trim().toLowerCase();
  const text =
    kind === 'choice' ? choose(Number(value), style, formatting) : formatValue(value, kind, style.trim(), locale);
  if (text === undefined) throw malformedMessage(pattern, `cannot show argument ${position} as '${slot}' asks`);
  return text;
}

function formatValue(value: unknown, kind: string, style: string, locale: string): string | undefined {
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  switch (kind) {
    case '':
      if (value instanceof Date) return formatDate(value, 'both', 'short', locale);
      return isNumber ? formatNumber(value, '', locale) : String(value);
    case 'number':
      return isNumber ? formatNumber(value, style, locale) : undefined;
    case 'date':
    case 'time':
      return value instanceof Date || isNumber ? formatDate(new Date(Number(value)), kind, style, locale) : undefined;
    default:
      return undefined;
  }
}

/** `0#no cups|1#one cup|1<{0} cups`: the last choice whose limit the value reaches, or else the first. */
function choose(value: number, style: string, { args, locale, depth }: Formatting): string | undefined {
  let chosen: string | undefined;
  for (const [choice] of style.matchAll(/(?:'[^']*'?|[^'|])+/g)) {
    const [, limitText, relation, text] = CHOICE.exec(choice) ?? [];
    const limit = Number(limitText?.replace('∞', 'Infinity'));
    if (Number.isNaN(limit) || Number.isNaN(value)) return undefined;
    if (chosen === undefined || (relation === '<' ? value > limit : value >= limit)) chosen = text;
  }
  const unquoted = chosen?.replace(/'('?)/g, '$1');
  return unquoted?.includes('{') ? formatMessage(unquoted, args, locale, depth + 1) : unquoted;
}
