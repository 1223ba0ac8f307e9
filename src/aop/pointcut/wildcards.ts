import { GAP } from './syntax.js';

// Neither test is a regular expression, which would backtrack on a pattern with many wildcards.

export type Test<T> = (value: T) => boolean;

/** `*` stands for any text. */
export function wildcardTest(pattern: string): Test<string> {
  if (pattern === '*') return () => true;
  const [first, ...middle] = pattern.split('*') as [string, ...string[]];
  const last = middle.pop();
  if (last === undefined) return (text) => text === first;
  return (text) => {
    if (!text.startsWith(first) || !text.endsWith(last)) return false;
    let position = first.length;
    for (const part of middle) {
      const found = text.indexOf(part, position);
      if (found < 0) return false;
      position = found + part.length;
    }
    return position <= text.length - last.length;
  };
}

/** Whether each value passes the test in its place, where a gap stands for any number of values. */
export function matchesSequence<T>(tests: readonly (Test<T> | typeof GAP)[], values: readonly T[]): boolean {
  let next = 0;
  let afterGap = -1;
  let gapEnd = 0;
  for (let index = 0; index < values.length;) {
    const test = tests[next];
    if (test === GAP) {
      afterGap = ++next;
      gapEnd = index;
    } else if (test?.(values[index]!)) {
      next++;
      index++;
    } else if (afterGap < 0) {
      return false;
    } else {
      next = afterGap;
      index = ++gapEnd;
    }
  }
  while (tests[next] === GAP) next++;
  return next === tests.length;
}
