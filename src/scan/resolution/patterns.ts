/** What the `*` of a pattern stands for in this text; '' if it has none, and undefined if the text does not match. */
export function matchStar(pattern: string, text: string): string | undefined {
  const [before = '', after] = pattern.split('*');
  if (after === undefined) return text === pattern ? '' : undefined;
  return text.startsWith(before) && text.endsWith(after)
    ? text.slice(before.length, text.length - after.length)
    : undefined;
}

/** An exact name comes first, and then the pattern with the longest text before its star. */
export function byPrecedence(patterns: readonly string[]): string[] {
  const rank = (pattern: string): number => (pattern.includes('*') ? pattern.indexOf('*') : Number.MAX_SAFE_INTEGER);
  return patterns.toSorted((a, b) => rank(b) - rank(a));
}

/** The targets of the first pattern that matches, with their stars filled in. */
export function targetsOfMatch(
  patterns: readonly string[],
  text: string,
  targetsOf: (pattern: string) => readonly string[],
): string[] {
  for (const pattern of patterns) {
    const star = matchStar(pattern, text);
    if (star !== undefined) return targetsOf(pattern).map((target) => target.replaceAll('*', () => star));
  }
  return [];
}
