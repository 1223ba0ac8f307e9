import { roasteryJson } from '../diagnose/support.js';
import { createContext } from 'roastery';
import { project, recordingLogger } from '../support/project.js';

const CORE = `Aspect, Autowired, Bean, Before, Component, ComponentScan, ConditionalOnProperty, Configuration, Controller,
  EventListener, Import, ImportResource, Lazy, Order, PostConstruct, PreDestroy, Primary, Profile, PropertySource, Qualifier,
  Resource, Scope, Service, Value, type Decorator`;

/** A module that imports what these tests use of the core, on its first line. */
export function source(code) {
  return `import { ${CORE.replaceAll('\n', '')} } from 'roastery'; ${code}`;
}

/** The first line of each warning, without its code. */
export function summaries({ lines }) {
  return lines
    .filter(({ level }) => level === 'warn')
    .map(({ message }) => message.split('\n')[0].replace(/^\w+: /, ''));
}

/** Starts an application, which is src/app.ts if `files` is a text. */
export async function warningsOf(t, files, { packages, ...options } = {}) {
  const root = project(t, typeof files === 'string' ? { 'src/app.ts': source(files) } : files, { packages });
  const logger = recordingLogger();
  const context = await createContext({ root, scan: ['src'], cache: false, logger, ...options });
  t.teardown(() => context.close());
  return { root, context, warnings: summaries(logger).map((line) => line.replaceAll(`${root}/`, '')) };
}

/** Asserts that the start warns of just these, and that `check` fails with them. Returns the faults of `check`. */
export async function reports(t, files, expected, options = {}) {
  const { root, warnings } = await warningsOf(t, files, { lazy: true, ...options });
  t.deepEqual(warnings, expected);
  const flags = (options.config ?? []).flatMap((file) => ['--config', file]);
  const { status, faults } = await roasteryJson(root, 'check', '--scan', 'src', ...flags);
  t.deepEqual(
    faults.map(({ summary }) => summary),
    expected,
  );
  t.is(status, expected.length === 0 ? 0 : 1);
  return faults;
}
