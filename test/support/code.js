// Contexts that are assembled in code.
import { ApplicationContext } from 'roastery';
import { recordingLogger } from './project.js';

/** A context that has not been refreshed. Its log is in `context.logger.lines`. */
export function emptyContext(options = {}) {
  return new ApplicationContext({ logger: recordingLogger(), ...options });
}

/** Registers beans, refreshes, and closes the context after the test. */
export async function assemble(t, register, options) {
  const context = emptyContext(options);
  t.teardown(() => context.close());
  register(context);
  await context.refresh();
  return context;
}

/** A promise that the test settles. */
export function gate() {
  const opener = {};
  opener.promise = new Promise((open, fail) => Object.assign(opener, { open, fail }));
  return opener;
}

/** Lets all promise callbacks that are due run. */
export function settle() {
  return new Promise((resolve) => setImmediate(resolve));
}
