import { ContainerError } from '../../errors/container-error.js';
import type { BeanDefinitionRegistry } from '../../model/container.js';
import type { Declaration } from '../../model/declaration.js';
import type { BeanDefinition } from '../../model/definition.js';
import type { ScannedComponent } from '../../model/sources.js';
import { ignoredOnClass } from '../ignored/decorators.js';
import { isCondition } from './conditions.js';
import { classDefinition, define } from './define.js';
import { isScannedByDefault } from './settings-classes.js';
import { canBeInstantiated, componentName } from './stereotypes.js';

/** What a scan with no filters of its own makes of a class, as far as that is the same at every start. */
export function describeComponent(declaration: Declaration): ScannedComponent | undefined {
  const { id, annotations } = declaration;
  // One that is no component is listed only to have its faults reported.
  if (!isScannedByDefault(declaration) || !canBeInstantiated(declaration))
    return ignoredOnClass(declaration).length > 0 ? [id] : undefined;
  const defined: Partial<BeanDefinition>[] = [];
  const registry = {
    registerBeanDefinition: (_, definition) => void defined.push(definition),
  } as BeanDefinitionRegistry;
  try {
    if (annotations.some(isCondition)) return [id];
    const name = componentName(declaration);
    define(registry, name, classDefinition(declaration, 'scan'), annotations);
    // A scoped proxy is two definitions.
    if (defined.length > 1) return [id];
    const { beanClass: _class, origin: _origin, location: _location, ...settings } = defined[0]!;
    return Object.values(settings).some((value) => value !== undefined) ? [id, name, settings] : [id, name];
  } catch (error) {
    // Whoever reads the class in full reports it.
    if (error instanceof ContainerError) return [id];
    throw error;
  }
}
