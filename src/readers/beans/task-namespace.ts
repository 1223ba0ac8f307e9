import { misplacedElement, missingChild } from '../../errors/bean-files.js';
import { settingOfOtherTrigger, taskWithoutTrigger } from '../../errors/scheduling.js';
import type { BeanDefinitionRegistry } from '../../model/container.js';
import { enableScheduled, storeTask } from '../../scheduling/definitions.js';
import { REJECTION_POLICIES } from '../../scheduling/task-pool.js';
import { PROXY_SETTINGS } from '../documents/vocabulary.js';
import { settingsOf } from './built-in/define.js';
import { poolDefinition } from './built-in/tasks.js';
import type { BeanElement, NamespaceHandler } from './namespace.js';
import type { Section } from './section.js';

const TRIGGERS = ['fixed-delay', 'fixed-rate', 'cron', 'trigger'];

const ELEMENTS: NamespaceHandler['elements'] = {
  'annotation-driven': { attributes: ['scheduler', 'executor', 'exception-handler'], choices: PROXY_SETTINGS },
  scheduler: { required: ['id'], attributes: ['pool-size'] },
  executor: {
    required: ['id'],
    attributes: ['pool-size', 'queue-capacity', 'keep-alive'],
    choices: { 'rejection-policy': REJECTION_POLICIES },
  },
  'scheduled-tasks': { attributes: ['scheduler'], children: ['scheduled'] },
  scheduled: { required: ['ref', 'method'], attributes: [...TRIGGERS, 'initial-delay'] },
};

/** Reads the elements of `task:`. */
export function taskNamespaceHandler(section: Section): NamespaceHandler {
  const parse: NamespaceHandler['parse'] = (element, { registry }) => {
    const { name, attributes, location } = element;
    switch (name) {
      case 'annotation-driven': {
        const { scheduler, executor, 'exception-handler': handler } = attributes;
        return enableScheduled(registry, location, { scheduler, executor, 'exception-handler': handler });
      }
      case 'scheduled-tasks':
        return readTasks(element, registry);
      case 'scheduled':
        throw misplacedElement(name, 'can only stand in a <scheduled-tasks>', location);
    }
    const properties = settingsOf({
      poolSize: attributes['pool-size'] || undefined,
      queueCapacity: attributes['queue-capacity'] || undefined,
      keepAliveSeconds: attributes['keep-alive'] || undefined,
      rejectionPolicy: attributes['rejection-policy'],
    });
    return { ...poolDefinition(name === 'scheduler', section), properties, lazyInit: section.defaults.lazyInit };
  };
  return { elements: ELEMENTS, parse };
}

function readTasks(
  { name, children, attributes: { scheduler }, location: place }: BeanElement,
  registry: BeanDefinitionRegistry,
): void {
  if (children.length === 0) throw missingChild(name, 'scheduled', place);
  const faults: Error[] = [];
  for (const { attributes, location } of children) {
    const task = `${attributes['ref']}.${attributes['method']}()`;
    if (!TRIGGERS.some((trigger) => attributes[trigger])) faults.push(taskWithoutTrigger(location));
    else if (attributes['initial-delay'] && (attributes['cron'] || attributes['trigger']))
      faults.push(settingOfOtherTrigger(task, 'an initial delay', 'a fixed delay or rate', location));
    else storeTask(registry, { ...attributes, scheduler }, location);
  }
  if (faults.length > 0) throw new AggregateError(faults);
}
