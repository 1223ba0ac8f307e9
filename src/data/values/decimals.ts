const DECIMAL = /^\s*([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?\s*$/i;
/** Of the type `numeric`, before the point. */
const MOST_DIGITS = 131_072;

/** A number as digits with no zero at either end, times a power of ten. Zero has no digits. */
export interface Decimal {
  readonly sign: '' | '-';
  readonly digits: string;
  readonly exponent: number;
}

export function parseDecimal(text: string): Decimal | undefined {
  const match = DECIMAL.exec(text);
  if (match === null) return undefined;
  const [, sign, whole, fraction = '', power = '0'] = match;
  const all = (whole + fraction).replace(/^0+/, '');
  let end = all.length;
  while (all[end - 1] === '0') end--;
  if (end === 0) return { sign: '', digits: '', exponent: 0 };
  const exponent = Number(power) - fraction.length + all.length - end;
  return { sign: sign === '-' ? '-' : '', digits: all.slice(0, end), exponent };
}

/** Whether a number prints as that text does, but for zeros and notation. If so, saving it again changes nothing. */
export function isWrittenAs(number: number, text: string): boolean {
  if (String(number) === text) return true;
  const [a, b] = [parseDecimal(String(number)), parseDecimal(text)];
  return a !== undefined && a.sign === b?.sign && a.digits === b.digits && a.exponent === b.exponent;
}

/** Undefined if the text is no whole number. */
export function parseBigInt(text: string): bigint | undefined {
  const decimal = parseDecimal(text);
  if (decimal === undefined || decimal.exponent < 0 || decimal.exponent > MOST_DIGITS) return undefined;
  return BigInt(decimal.sign + (decimal.digits || '0') + '0'.repeat(decimal.exponent));
}

/** What a column of the type `real` gives back for a number: the shortest decimal that stands for its 32 bits. */
export function throughReal(number: number): number {
  const kept = Math.fround(number);
  for (let digits = 1; digits < 9; digits++) {
    const shown = Number(kept.toPrecision(digits));
    if (Math.fround(shown) === kept) return shown;
  }
  return Number(kept.toPrecision(9));
}
