/** That of a whole is the least of its parts'. */
export const enum Verdict {
  no,
  maybe,
  yes,
}

export function verdictOf(isTrue: boolean): Verdict {
  return isTrue ? Verdict.yes : Verdict.no;
}

export function all<T>(items: readonly T[], judge: (item: T, at: number) => Verdict): Verdict {
  let least = Verdict.yes;
  for (let at = 0; at < items.length && least !== Verdict.no; at++) least = Math.min(least, judge(items[at]!, at));
  return least;
}

export function some<T>(items: readonly T[], judge: (item: T) => Verdict): Verdict {
  let most = Verdict.no;
  for (let at = 0; at < items.length && most !== Verdict.yes; at++) most = Math.max(most, judge(items[at]!));
  return most;
}
