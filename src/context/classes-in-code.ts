// Classes that are handed over as themselves. Their sources are read only if they have something to tell.
import { readOnlyByRefresh } from '../errors/components.js';
import { amend, type ContainerError } from '../errors/container-error.js';
import { wrongArgument } from '../errors/registry.js';
import { walk } from '../factory/check/walk.js';
import type { Entry } from '../factory/registry/entry.js';
import type { Class } from '../model/basics.js';
import type { Declaration } from '../model/declaration.js';
import { warnIfDecorated } from '../model/decorated.js';
import type { BeanDefinition } from '../model/definition.js';
import { isCondition } from '../readers/components/conditions.js';
import { needsParsing } from '../readers/components/configuration-class.js';
import { defineHeldClass } from '../readers/components/define.js';
import { defineGivenClass } from '../readers/components/register.js';
import { givenName } from '../readers/components/stereotypes.js';
import { readerContextOf } from './definitions.js';
import type { FactoryParts } from './factory-parts.js';
import type { ContextParts } from './parts.js';

/** `registerBeanDefinition`. A class that the definition holds has its decorators read. */
export function registerDefinition(parts: FactoryParts, name: string, definition: Partial<BeanDefinition>): void {
  const { definitions } = parts.toChange();
  const { beanClass, origin = 'code', factoryMethodName } = definition;
  const isHeld = typeof beanClass === 'function' && origin === 'code' && factoryMethodName === undefined;
  const declaration = isHeld ? decoratedClass(parts, beanClass) : undefined;
  if (declaration === undefined) return definitions.register(name, definition);
  warnIfTooLate(parts, declaration);
  const registry = { registerBeanDefinition: definitions.register.bind(definitions) };
  defineHeldClass(registry, name, definition, declaration);
}

/** `registerBean` names a bean after its class. It also answers to the name in its stereotype, unless another bean does. */
export function addStereotypeName(parts: FactoryParts, beanName: string, type: Class): void {
  const { index } = parts.factory;
  const alias = index.types.sources.mayBeDecorated(type) ? givenName(index.types.ofClass(type)) : undefined;
  if (alias === undefined) return;
  parts.whenLoaded(() => {
    if (!index.isNameInUse(alias)) parts.facade.registerAlias(beanName, alias);
  });
}

/** `register`. */
export function registerClass(parts: ContextParts, type: Class): void {
  if (typeof type !== 'function') throw wrongArgument('register', 'classes');
  const { index } = parts.toChange();
  const declaration = index.types.tryToRead(type);
  if (declaration !== undefined) warnIfTooLate(parts, declaration);
  // Two classes may have one name and conditions that exclude each other, so neither is defined before those are asked.
  if (parts.factory.creator.state === 'new' && declaration?.annotations.some(isCondition))
    parts.conditionalClasses = [...parts.conditionalClasses, type];
  else defineGivenClass(type, declaration, readerContextOf(parts));
}

/** What the decorators of a class given to `registerBean` ask for in vain fails no start. */
export function tolerateUnmetDecorators(parts: FactoryParts): void {
  dropUnmetDependsOn(parts);
  putOffUnmetBeanMethods(parts);
}

function putOffUnmetBeanMethods({ factory, logger }: FactoryParts): void {
  const { registry } = factory.catalog;
  const isTolerated = ({ written: { origin, factoryBeanName = '' } }: Entry): boolean =>
    origin === 'method' && registry.entry(factoryBeanName)?.written.toleratesUnmetMembers === true;
  for (const { name } of [...registry.entries()].filter(isTolerated)) {
    const [fault] = walk(factory.creator, [name]).faults;
    if (fault === undefined) continue;
    logger.warn({ bean: name, code: fault.code }, fault.message);
    Object.assign(factory.definitions.edit(name), { lazyInit: true, alwaysEager: false });
  }
}

function dropUnmetDependsOn({ factory: { catalog, index, definitions }, logger }: FactoryParts): void {
  for (const { name, location, written } of [...catalog.registry.entries()].filter(
    (entry) => entry.written.toleratesUnmetMembers,
  )) {
    const { dependsOn = [] } = written;
    const absent = dependsOn.filter((other) => !index.canRefer(other));
    if (absent.length === 0) continue;
    for (const other of absent) {
      const { code, message } = amend(index.noSuchBean(other) as ContainerError, {
        chain: [{ bean: name, location, note: 'depends on it' }],
      });
      logger.warn({ bean: name, code }, message);
    }
    definitions.edit(name).dependsOn = dependsOn.filter((other) => !absent.includes(other));
  }
}

function decoratedClass(parts: FactoryParts, type: Class): Declaration | undefined {
  const { types } = parts.factory.index;
  if (!types.sources.mayBeDecorated(type)) return undefined;
  parts.holdsDecoratedClasses = true;
  const declaration = types.ofClass(type);
  if (declaration.location === undefined) warnIfDecorated(parts.logger, type);
  return declaration;
}

function warnIfTooLate({ awaitsRefresh, logger }: FactoryParts, declaration: Declaration): void {
  if (!awaitsRefresh && needsParsing(declaration)) logger.warn({}, readOnlyByRefresh(declaration).message);
}
