const DATE_STYLES = ['short', 'medium', 'long', 'full'] as const;
/** Text, then digits such as `#,##0.00`, then text. */
const NUMBER_PATTERN = /^([^#0,.]*)([#,]*)(0[0,]*)?(?:\.(0*)(#*))?([^#0,.]*)$/;
const MOST_DIGITS = 20;

/** 'de-CH' or 'de_CH' as a locale. Undefined if it is none: it may come from a request. */
export function parseLocale(tag: string): Intl.Locale | undefined {
  try {
    return new Intl.Locale(tag.replaceAll('_', '-'));
  } catch {
    return undefined;
  }
}

/** Undefined if the style is not known. */
export function formatNumber(value: number | bigint, style: string, locale: string): string | undefined {
  const format = (options: Intl.NumberFormatOptions): string => {
    // Java rounds a half to the even neighbour.
    return new Intl.NumberFormat(parseLocale(locale), { roundingMode: 'halfEven', ...options }).format(value);
  };
  if (style === '') return format({});
  if (style.toLowerCase() === 'integer') return format({ maximumFractionDigits: 0 });
  if (style.toLowerCase() === 'percent') return format({ style: 'percent' });

  const [, before, optional = '', whole = '', fraction = '', optionalFraction = '', after] =
    NUMBER_PATTERN.exec(style) ?? [];
  const digits = optional + whole + fraction + optionalFraction;
  if (digits === '' || digits.length > MOST_DIGITS) return undefined;
  if (`${before}${after}`.includes('%')) value = Number(value) * 100;
  const number = format({
    useGrouping: digits.includes(','),
    minimumIntegerDigits: Math.max(1, whole.replaceAll(',', '').length),
    minimumFractionDigits: fraction.length,
    maximumFractionDigits: fraction.length + optionalFraction.length,
  });
  return `${before}${number}${after}`;
}

/** Undefined if the date is invalid, or the style is not known. */
export function formatDate(
  date: Date,
  part: 'date' | 'time' | 'both',
  style: string,
  locale: string,
): string | undefined {
  if (Number.isNaN(date.getTime())) return undefined;
  const length = DATE_STYLES.find((name) => name === (style.toLowerCase() || 'medium'));
  if (length === undefined) return formatDateByPattern(date, style, locale);
  return date.toLocaleString(parseLocale(locale), {
    dateStyle: part === 'time' ? undefined : length,
    timeStyle: part === 'date' ? undefined : length,
  });
}

/** The common letters of Java's SimpleDateFormat, as in `yyyy-MM-dd HH:mm`. */
function formatDateByPattern(date: Date, pattern: string, locale: string): string | undefined {
  const numbers: Partial<Record<string, number>> = {
    y: date.getFullYear(),
    M: date.getMonth() + 1,
    d: date.getDate(),
    H: date.getHours(),
    h: date.getHours() % 12 || 12,
    m: date.getMinutes(),
    s: date.getSeconds(),
    S: date.getMilliseconds(),
  };
  const field = (letters: string): string | undefined => {
    const length = letters.length > 3 ? 'long' : 'short';
    if (letters.startsWith('MMM')) return date.toLocaleString(parseLocale(locale), { month: length });
    if (letters.startsWith('E')) return date.toLocaleString(parseLocale(locale), { weekday: length });
    if (letters === 'a') return date.getHours() < 12 ? 'AM' : 'PM';
    const digits = numbers[letters[0]!]?.toString().padStart(letters.length, '0');
    return letters === 'yy' ? digits!.slice(-2) : digits;
  };
  const pieces = [...pattern.matchAll(/'([^']*)'|([a-zA-Z])\2*|[^]/g)].map(([piece, quoted, letter]) => {
    return letter === undefined ? (quoted === '' ? "'" : (quoted ?? piece)) : field(piece);
  });
  return pieces.includes(undefined) ? undefined : pieces.join('');
}
