import { type ApplicationContext, type Blueprint, type ContextOptions, loadBlueprint } from 'roastery';
import { type Replacements, toOverrides } from './replacements.js';

export type { Replacements } from './replacements.js';

/** What may differ from one test to the next. */
export interface TestOptions
  extends Replacements, Pick<ContextOptions, 'properties' | 'overrides' | 'lazy' | 'parent'> {}

/** The object that ava, node:test or vitest passes to a test. */
export type TestHandle =
  | { teardown(cleanUp: () => Promise<void>): unknown }
  | { after(cleanUp: () => Promise<void>): unknown }
  | { onTestFinished(cleanUp: () => Promise<void>): unknown };

/** An application that is read once, and started afresh for each test. */
export interface TestApplication {
  /** A context that is closed when the test ends. */
  start(test: TestHandle, options?: TestOptions): Promise<ApplicationContext>;
  /** A context for the caller to close, with `await using` or `closeAll`. */
  createContext(options?: TestOptions): Promise<ApplicationContext>;
  /** Closes every context made so far, newest first. For an `afterEach` hook. */
  closeAll(): Promise<void>;
}

/** Reads nothing until the first context is asked for, so it can stand at the top of a test file. */
export function testApplication(options: ContextOptions = {}): TestApplication {
  let loading: Promise<Blueprint> | undefined;
  const made = new Set<ApplicationContext>();

  async function createContext({ beans, types, ...own }: TestOptions = {}): Promise<ApplicationContext> {
    const blueprint = await (loading ??= loadBlueprint(options));
    const overrides = { ...options.overrides, ...own.overrides, ...toOverrides(blueprint, { beans, types }) };
    const context = await blueprint.createContext({ ...own, overrides });
    made.add(context);
    return context;
  }

  async function close(context: ApplicationContext): Promise<void> {
    made.delete(context);
    await context.close();
  }

  return {
    createContext,
    async start(test, testOptions) {
      const context = await createContext(testOptions);
      afterTest(test, () => close(context));
      return context;
    },
    async closeAll() {
      for (const context of [...made].toReversed()) await close(context);
    },
  };
}

function afterTest(test: TestHandle, cleanUp: () => Promise<void>): void {
  if ('teardown' in test) test.teardown(cleanUp);
  else if ('onTestFinished' in test) test.onTestFinished(cleanUp);
  else test.after(cleanUp);
}
