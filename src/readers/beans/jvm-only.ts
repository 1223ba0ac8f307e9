import { belongsToJvm } from '../../errors/bean-files.js';
import { CONTEXT_NAMESPACE, type ElementNode, locationOf, springNamespace } from '../documents/tree.js';

const INSTEAD_OF_JMX = 'Publish what you want to watch through a controller, or a library for metrics.';

const BY_NAMESPACE = new Map([
  [
    springNamespace('lang'),
    ['lang', 'scripts in Groovy, JRuby and the like', 'Write the bean as a class, and name it in a <bean>.'],
  ],
  [
    springNamespace('jee'),
    ['jee', 'JNDI and EJBs', 'Define the resource as a <bean>, and take its settings from ${placeholders}.'],
  ],
]);

const IN_CONTEXT = new Map([
  ['mbean-export', ['context', 'JMX', INSTEAD_OF_JMX]],
  ['mbean-server', ['context', 'JMX', INSTEAD_OF_JMX]],
  [
    'spring-configured',
    [
      'context',
      "AspectJ's injection into objects that `new` makes",
      'Make the class a prototype bean, and get its objects from an ObjectProvider.',
    ],
  ],
]);

/** Throws for an element that only a JVM could act on, unless the application has a handler for it. */
export function refuseJvmOnly(element: ElementNode, file: string): void {
  const { namespace = '', name } = element;
  const found = namespace === CONTEXT_NAMESPACE ? IN_CONTEXT.get(name) : BY_NAMESPACE.get(namespace);
  if (found === undefined) return;
  const [prefix, purpose, instead] = found as [string, string, string];
  throw belongsToJvm(`${prefix}:${name}`, purpose, instead, locationOf(element, file));
}
