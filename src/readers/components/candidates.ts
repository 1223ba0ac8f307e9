import { ContainerError } from '../../errors/container-error.js';
import type { Trait } from '../../factory/internals.js';
import type { Declaration } from '../../model/declaration.js';
import type { ReaderContext } from '../reader-context.js';
import { interceptedMethods } from './bean-settings.js';
import {
  type ConfigurationClass,
  createConfigurationClass,
  definesBeans,
  needsParsing,
} from './configuration-class.js';
import { report } from './faults.js';
import { componentName, isComponent } from './stereotypes.js';

/** All but the scanned classes that have nothing to parse, and that can be found again by their names. */
export const WORTH_A_LOOK: Trait = {
  key: 'configuration',
  of({ name, definition, type }) {
    if (definition.beanClass === undefined || definition.factoryMethodName !== undefined || type.kind !== 'named')
      return false;
    try {
      const { declaration } = type;
      return definition.origin !== 'scan' || needsParsing(declaration) || !usualNamesOf(declaration).includes(name);
    } catch (error) {
      if (error instanceof ContainerError) return true;
      throw error;
    }
  },
};

/** Picks the configuration classes out of the definitions, looking at each definition once. */
export class CandidateFinder {
  readonly #context: ReaderContext;
  readonly #seen = new Set<string>();
  readonly #plainComponents = new Set<Declaration>();

  constructor(context: ReaderContext) {
    this.#context = context;
  }

  /** The definitions that may be of configuration classes. */
  names(): string[] {
    return this.#context.namesWith(WORTH_A_LOOK);
  }

  /** The configuration classes among these definitions, but for those that were seen before. */
  findAmong(names: readonly string[]): ConfigurationClass[] {
    const found: ConfigurationClass[] = [];
    for (const beanName of names) {
      if (this.#seen.has(beanName)) continue;
      this.#seen.add(beanName);
      try {
        const declaration = this.#configurationBehind(beanName);
        if (declaration === undefined) continue;
        this.#interceptBeanMethods(beanName, declaration);
        found.push(createConfigurationClass(declaration, { beanName }));
      } catch (error) {
        report(error, this.#context);
      }
    }
    return found;
  }

  /** Whether the class is a bean already, though it had nothing to parse. Importing it then adds no second one. */
  isPlainComponent(declaration: Declaration): boolean {
    if (this.#plainComponents.has(declaration)) return true;
    // A scanned one is not among the definitions that were looked at.
    const isOfClass = (name: string): boolean => this.#context.peekDefinition(name)?.beanClass === declaration.id;
    return isComponent(declaration) && usualNamesOf(declaration).some(isOfClass) && !needsParsing(declaration);
  }

  #configurationBehind(beanName: string): Declaration | undefined {
    const definition = this.#context.peekDefinition(beanName);
    if (definition === undefined || definition.factoryMethodName !== undefined) return undefined;
    const declaration = definition.abstract ? undefined : this.#context.declarationOfBean(beanName);
    if (declaration === undefined) return undefined;
    if (typeof definition.beanClass === 'function' && needsParsing(declaration)) return declaration;
    if (!isComponent(declaration)) return definesBeans(declaration) ? declaration : undefined;
    if (needsParsing(declaration)) return declaration;
    this.#plainComponents.add(declaration);
    return undefined;
  }

  /** A class from a bean file or from code learns only here that it is a full configuration. */
  #interceptBeanMethods(beanName: string, declaration: Declaration): void {
    const { methodOverrides = [] } = this.#context.peekDefinition(beanName)!;
    const missing = methodOverrides.some(({ kind }) => kind === 'bean') ? undefined : interceptedMethods(declaration);
    if (!missing?.length) return;
    this.#context.factory.getBeanDefinition(beanName).methodOverrides = [...methodOverrides, ...missing];
  }
}

function usualNamesOf(declaration: Declaration): string[] {
  return [componentName(declaration), declaration.dottedName];
}
