/** Told of each piece of advice that cannot be read. If it returns, that piece is left out. */
export type OnFault = (error: unknown) => void;

export const rethrow: OnFault = (error) => {
  throw error;
};

/** What `read` makes of each item, but for those at fault. */
export function readEach<T, R>(items: Iterable<T>, onFault: OnFault, read: (item: T) => R): R[] {
  const results: R[] = [];
  for (const item of items) {
    try {
      results.push(read(item));
    } catch (error) {
      onFault(error);
    }
  }
  return results;
}
