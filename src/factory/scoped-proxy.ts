import type { BeanDefinitionRegistry } from '../model/container.js';
import type { BeanDefinition } from '../model/definition.js';

export const SCOPED_TARGET_PREFIX = 'scopedTarget.';

/**
 * Moves a bean out of sight, to `scopedTarget.NAME` as Spring does, and returns the definition of the singleton stand-in
 * that is to take its name.
 */
export function hideBehindProxy(
  registry: Pick<BeanDefinitionRegistry, 'registerBeanDefinition'>,
  name: string,
  target: Partial<BeanDefinition>,
): Partial<BeanDefinition> {
  const proxyFor = SCOPED_TARGET_PREFIX + name;
  registry.registerBeanDefinition(proxyFor, { ...target, autowireCandidate: false, primary: false });
  const { primary, autowireCandidate, qualifiers, attributes, annotations, location, origin } = target;
  return { proxyFor, primary, autowireCandidate, qualifiers, attributes, annotations, location, origin };
}
