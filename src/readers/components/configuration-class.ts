import type { Annotation, Declaration, Member } from '../../model/declaration.js';
import type { AnnotationMetadata, ImportBeanDefinitionRegistrar } from '../../model/extensions.js';
import { lineageOf } from '../../model/hierarchy.js';
import { isBeanMethod } from './bean-settings.js';
import { isBeanCondition, isCondition } from './conditions.js';
import type { Hook } from './hooks.js';
import type { ImportedResource } from './resources.js';
import { canBeInstantiated, isComponent } from './stereotypes.js';

/** What parsing found in a configuration class and its superclasses. None of it is registered yet. */
export interface ConfigurationClass {
  readonly declaration: Declaration;
  /** An imported class has none until it is registered. */
  beanName: string | undefined;
  /** Empty for a class that is a bean in its own right. */
  readonly importedBy: Set<Declaration>;
  readonly beanMethods: BeanMethod[];
  readonly resources: Map<string, ImportedResource>;
  readonly registrars: (Hook<ImportBeanDefinitionRegistrar> & { readonly importer: AnnotationMetadata })[];
}

export interface BeanMethod {
  /** The class that declares it. */
  readonly declaration: Declaration;
  readonly method: Member;
}

export function createConfigurationClass(
  declaration: Declaration,
  origin: { beanName: string } | { importer: Declaration },
): ConfigurationClass {
  return {
    declaration,
    beanName: 'beanName' in origin ? origin.beanName : undefined,
    importedBy: new Set('importer' in origin ? [origin.importer] : []),
    beanMethods: [],
    resources: new Map(),
    registrars: [],
  };
}

/** Whether a class defines, scans or imports anything, which makes it a configuration even with no stereotype. */
export function definesBeans(declaration: Declaration): boolean {
  return declaration.annotations.some(bringsBeans) || declaration.annotatedMembers.some(isBeanMethod);
}

/** Whether parsing a component could find anything. Spring parses them all; nearly all have nothing. */
export function needsParsing(declaration: Declaration): boolean {
  if (declaration.superclass === undefined) return hasInstructions(declaration);
  return lineageOf(declaration.type).some((level) => hasInstructions(level.declaration));
}

/** Those in a namespace of the class's name that Spring would read with it, as it does member classes. */
export function nestedConfigurationsOf({ nestedClasses }: Declaration): readonly Declaration[] {
  if (nestedClasses.length === 0) return nestedClasses;
  return nestedClasses.filter((nested) => canBeInstantiated(nested) && (isComponent(nested) || definesBeans(nested)));
}

function hasInstructions(declaration: Declaration): boolean {
  return (
    definesBeans(declaration) ||
    declaration.annotations.some(isSetting) ||
    nestedConfigurationsOf(declaration).length > 0
  );
}

function bringsBeans({ name, declaration }: Annotation): boolean {
  return (
    name === 'Import' ||
    name === 'ImportResource' ||
    name === 'ComponentScan' ||
    name === 'EnableScheduling' ||
    declaration?.tags['imports'] !== undefined
  );
}

function isSetting(annotation: Annotation): boolean {
  return annotation.name === 'PropertySource' || isCondition(annotation) || isBeanCondition(annotation);
}
