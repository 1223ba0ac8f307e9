const LEADING_FLAGS = /^\(\?([ims]+)\)/;
/** V8 aborts the process, instead of throwing, when groups are nested some thousands deep. */
const MOST_GROUPS = 1000;

/** Compiles a pattern that may start with Java's flags, as in `(?i)tea`. Undefined if it is malformed. */
export function toRegExp(pattern: string, { whole = false, global = false } = {}): RegExp | undefined {
  if (pattern.split('(').length - 1 > MOST_GROUPS) return undefined;
  const source = pattern.replace(LEADING_FLAGS, '');
  const flags = [LEADING_FLAGS.exec(pattern)?.[1] ?? '', global ? 'g' : '', /\\[pP]\{/.test(source) ? 'u' : ''].join(
    '',
  );
  try {
    const anywhere = new RegExp(source, flags);
    // Unlike ^ and $, these anchors mean the same under the flag m.
    return whole ? new RegExp(`(?<![^])(?:${source})(?![^])`, flags) : anywhere;
  } catch {
    return undefined;
  }
}
