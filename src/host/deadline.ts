/** Whether `work` settles, either way, within the limit. */
export function settlesWithin(work: Promise<unknown>, limitMs: number): Promise<boolean> {
  return new Promise((resolve) => {
    // If it was this thread that was busy, the answer is already waiting, and is read before the immediate runs.
    const timer = setTimeout(() => setImmediate(resolve, false), limitMs);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(settled, settled);
  });
}
