import { styleText } from 'node:util';

const QUIET_MS = 1000;
/** A log keeps every line, so it is told less often than a terminal. */
const LOG_EVERY_SECONDS = 10;
const CLEAR_LINE = '\r\u001B[2K';

type Style = 'bold' | 'dim' | 'red' | 'yellow' | 'green' | 'cyan';

/** Colours text for stdout, if that is a terminal that wants colour. */
export function paint(style: Style, text: string): string {
  const { stdout } = process;
  return stdout.isTTY && stdout.hasColors() ? styleText(style, text, { validateStream: false }) : text;
}

/** Spells out control characters, so that a name can neither break a line nor steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function printableLines(text: string): string[] {
  return text.split('\n').map(printable);
}

/** Rows with their cells lined up. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const pad = (cell: string, column: number): string => (widths[column] ? `${cell.padEnd(widths[column])}  ` : '');
  return cells.map((row) => row.map(pad).join('').trimEnd());
}

/** Says on stderr that `work` is still going on, once it has taken a second. */
export async function withProgress<T>(activity: string, work: () => Promise<T>): Promise<T> {
  const { stderr } = process;
  const start = performance.now();
  let lastShown: number | undefined;
  const timer = setInterval(() => {
    const seconds = Math.round((performance.now() - start) / 1000);
    if (!stderr.isTTY && lastShown !== undefined && seconds - lastShown < LOG_EVERY_SECONDS) return;
    const line = `${activity}… ${seconds} s`;
    stderr.write(stderr.isTTY ? CLEAR_LINE + line : `${line}\n`);
    lastShown = seconds;
  }, QUIET_MS);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    if (stderr.isTTY && lastShown !== undefined) stderr.write(CLEAR_LINE);
  }
}
