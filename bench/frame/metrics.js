// What the frame measures of every process. Memory and processor time are known only of Node processes.
export const wall = { label: 'whole process', unit: 'ms' };
export const memory = { label: 'peak memory', unit: 'MB' };
export const cpu = { label: 'processor time', unit: 'ms' };

/** Reported by the program: `performance.now()`, which counts from the start of its process. */
export const ready = { label: 'until ready', unit: 'ms' };
