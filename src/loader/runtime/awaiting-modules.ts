import { pathOf } from './file-urls.js';
import { runtime } from './state.js';

/** The sources whose top level is waiting, through a chain of `await`s, for the caller. */
export async function modulesAwaitingCaller(): Promise<Set<string>> {
  // Only after an `await` does V8 add the frames of those who wait.
  await Promise.resolve();
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = Infinity;
    Error.prepareStackTrace = (_, frames) => frames;
    const frames = new Error().stack as unknown as NodeJS.CallSite[];
    return new Set(frames.filter(isTopLevel).map((frame) => pathOf(frame.getFileName() ?? '')));
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

/** The top level of a compiled module is a function without a name, which starts somewhere on the first line. */
function isTopLevel(frame: NodeJS.CallSite): boolean {
  if (frame.getFunctionName() !== null || frame.getEnclosingLineNumber() !== 1) return false;
  return frame.getEnclosingColumnNumber() === 1 || runtime.sources.has(pathOf(frame.getFileName() ?? ''));
}

/** Whether a promise settles within that time. */
export async function settlesWithin(milliseconds: number, promise: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, milliseconds, false)));
  const settled = await Promise.race([Promise.allSettled([promise]).then(() => true), late]);
  clearTimeout(timer);
  return settled;
}
