const SPRING = 'org.springframework.';

/** By the start of the name after `org.springframework.`. The first that fits counts. */
const ADVICE: readonly (readonly [start: RegExp, isOfJvm: boolean, fix: string])[] = [
  [/^jmx\./, true, 'Remove it, and publish what you want to watch through a controller or a library for metrics.'],
  [
    /^(?:jndi|ejb|remoting)\./,
    true,
    'Define the resource as a bean of your own, with its settings from ${placeholders}.',
  ],
  [/^scripting\./, true, 'Write the script as a class, and name that.'],
  [/^instrument\./, true, 'Remove it: there are no class loaders.'],
  [
    /^aop\./,
    false,
    'Write the advice with <aop:config> or @Aspect. An interceptor is the advice-ref of an <aop:advisor>.',
  ],
  [/^cache\./, false, 'Use <cache:annotation-driven> or <cache:advice>, with a bean that implements CacheManager.'],
  [/^scheduling\./, false, 'Use the elements of the task namespace, or @Scheduled.'],
  [
    /ApplicationContext$|BeanFactory$/,
    false,
    'Import the other file, or give a context of its own the option `parent`.',
  ],
  [/Editor$|^core\.convert\.|^format\./, false, 'Write a bean that implements Converter<T>.'],
];

/** What to say in place of "not found" about a class of Spring's. Nothing for any other. */
export function aboutSpringClass(reference: string): { summary: string; fix: string } | undefined {
  if (!reference.startsWith(SPRING)) return undefined;
  const [, isOfJvm, fix] = ADVICE.find(([start]) => start.test(reference.slice(SPRING.length))) ?? [];
  return {
    summary: `'${reference}' is a class of Spring's that ${isOfJvm ? 'belongs to the JVM' : 'roastery has no stand-in for'}.`,
    fix: fix ?? 'Write a class of your own in its place. docs/bean-files.md lists those that are built in.',
  };
}
