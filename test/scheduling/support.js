import { mock } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { ApplicationContext } from 'roastery';
import { xml } from '../bean-files/support.js';
import { project, recordingLogger } from '../support/project.js';

/** A Thursday. */
export const EPOCH = Date.UTC(2026, 0, 1);

const IMPORTS = `import { Around, Aspect, Autowired, ApplicationContext, Bean, Component, Configuration, EnableScheduling, Lazy,
  PreDestroy, type ProceedingJoinPoint, Scheduled, Scope, type TaskExecutor, type Trigger, type TriggerContext } from 'roastery';
  const note = (text: string): void => (globalThis as any).note(text);
  const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));`;

export function app(source, enabler = '@EnableScheduling()') {
  return { 'src/app.ts': `${IMPORTS} @Configuration() ${enabler} export class App {}\n${source}` };
}

export function beanFile(body, source) {
  return {
    'beans.xml': xml(body, 'xmlns:task="http://www.springframework.org/schema/task"'),
    'demo.ts': `${IMPORTS}\n${source}`,
  };
}

/** Stops the clock until the test is over, so tests that use it must be serial. `notes` has the time of each `note()`. */
export function fakeClock(t) {
  const notes = [];
  mock.timers.enable({ apis: ['setTimeout', 'Date'], now: EPOCH });
  mock.method(performance, 'now', () => Date.now() - EPOCH);
  globalThis.note = (text) => notes.push(`${text}@${Date.now() - EPOCH}`);
  t.teardown(() => mock.reset());
  const pass = async (ms, step = 10) => {
    for (let passed = 0; passed <= ms; passed += step) {
      mock.timers.tick(passed === 0 ? 0 : step);
      await setImmediate();
    }
  };
  return { notes, pass };
}

export async function run(t, files, options = {}) {
  const clock = fakeClock(t);
  const logger = recordingLogger();
  const config = Object.keys(files).filter((name) => name.startsWith('beans.'));
  const sources = config.length > 0 ? { config } : { scan: ['src'] };
  const context = new ApplicationContext({
    root: project(t, files),
    cache: false,
    workers: 0,
    logger,
    ...sources,
    ...options,
  });
  await context.refresh();
  const linesOf = (wanted) => logger.lines.filter(({ level }) => level === wanted);
  return { ...clock, context, linesOf };
}
