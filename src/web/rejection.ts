/** Why a value does not fit its type. It is returned, not thrown, since a union tries many that fail. */
export class Rejection {
  constructor(
    /** Completes "The field 'x' …". It never quotes the value. */
    readonly problem: string,
    /** The way from the value that was read to the part that is at fault: `.lines[0].cups`. */
    readonly path = '',
    /** The one value that was expected, if it was just one. */
    readonly literal?: string,
  ) {}

  within(step: string): Rejection {
    return new Rejection(this.problem, step + this.path, this.literal);
  }
}

/** Checks and converts a value that is neither null nor undefined. It returns the result, or a `Rejection`. */
export type Reader = (value: unknown, depth: number) => unknown;

/**
 * Of what the members of a union made of `input`: the input itself, else the result that kept the most fields,
 * else the rejection that got furthest. Undefined if all of them refused it outright.
 */
export function bestOf(results: readonly unknown[], input: unknown): unknown {
  if (results.includes(input)) return input;
  const accepted = results.filter((result) => !(result instanceof Rejection));
  if (accepted.length > 0) return highest(accepted, (result) => Object.keys(result as object).length);
  const rejections = (results as readonly Rejection[]).filter(({ path }) => path !== '');
  const furthest = highest(
    rejections.filter(({ literal }) => literal === undefined),
    ({ path }) => path.length,
  );
  if (furthest !== undefined || rejections.length === 0) return furthest;
  // Every member failed at its tag.
  const { path } = rejections[0]!;
  const tags = rejections.filter((rejection) => rejection.path === path).map(({ literal }) => literal);
  return new Rejection(`must be ${tags.join(' or ')}`, path);
}

function highest<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}
