import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { ApplicationContext } from 'roastery';
import { recordingLogger } from '../support/project.js';

/** The first line of a source file in these tests. */
export const IMPORTS = `import { Autowired, Bean, Component, Configuration, EventListener, Import, Lazy, Lookup,
  PostConstruct, PreDestroy, Qualifier, Scope, Value, type BeanFactoryPostProcessor, type BeanPostProcessor,
  type FactoryBean, type InitializingBean, type ObjectProvider } from 'roastery';`;

export function quietContext(options) {
  return new ApplicationContext({ logger: recordingLogger(), ...options });
}

export async function isFreed(reference) {
  setFlagsFromString('--expose-gc');
  for (let round = 0; round < 5; round++) {
    await sleep(1);
    runInNewContext('gc')();
  }
  return reference.deref() === undefined;
}
