import { ContainerError } from '../../errors/container-error.js';
import type { BeanDefinitionRegistry } from '../../model/container.js';
import type { Declaration } from '../../model/declaration.js';
import { type BeanDefinition, defaultBeanName } from '../../model/definition.js';
import type { ScannedComponent, Sources } from '../../model/sources.js';
import { ignoredOnClass } from '../ignored/decorators.js';
import { isCondition } from './conditions.js';
import { classDefinition, define } from './define.js';
import { isScannedByDefault } from './settings-classes.js';
import { canBeInstantiated, componentName, givenName } from './stereotypes.js';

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
    const hasSettings = Object.values(settings).some((value) => value !== undefined);
    if (givenName(declaration) !== undefined) return [id, name, hasSettings ? settings : null, true];
    return hasSettings ? [id, name, settings] : [id, name];
  } catch (error) {
    // Whoever reads the class in full reports it.
    if (error instanceof ContainerError) return [id];
    throw error;
  }
}

/** The same component under its dotted name. For most that follows from the id, and so nothing is linked. */
export function withQualifiedName(component: ScannedComponent, { memory }: Sources): ScannedComponent {
  const [id, name, settings, isNamed] = component;
  if (name === undefined || isNamed) return component;
  const mark = id.lastIndexOf('#');
  const className = id.slice(mark + 1);
  const module = defaultBeanName(className) === name ? memory?.moduleNameOf?.(id.slice(0, mark)) : undefined;
  if (module === undefined) return [id];
  return [id, module === '' ? className : `${module}.${className}`, settings];
}
