import { locate, type SourceLocation } from '../../errors/container-error.js';
import type { BeanDefinitionRegistry } from '../../model/container.js';
import { type BeanDefinition, createDefinition } from '../../model/definition.js';
import { report } from '../components/faults.js';
import type { ReaderContext } from '../reader-context.js';

interface Step {
  readonly run: () => unknown;
  readonly location: SourceLocation | undefined;
}

/** For each registry and base name, a number below which all generated names are taken. */
const firstFreeNumbers = new WeakMap<BeanDefinitionRegistry, Map<string, number>>();

/** What a file will do to the registry. It looks like the registry after those changes, and makes them at `commit`. */
export class Draft implements BeanDefinitionRegistry {
  readonly #context: ReaderContext;
  readonly #steps: Step[] = [];
  /** Undefined for one that is removed. */
  readonly #definitions = new Map<string, BeanDefinition | undefined>();
  readonly #aliases = new Set<string>();
  readonly #firstFree: Map<string, number>;

  constructor(context: ReaderContext) {
    this.#context = context;
    this.#firstFree = new Map(firstFreeNumbers.get(context.factory));
  }

  /** Like `registerBeanDefinition`, for a definition that needs no copy. */
  add(name: string, definition: BeanDefinition): void {
    this.#definitions.set(name, definition);
    this.later(() => this.#context.factory.registerBeanDefinition(name, definition), definition.location);
  }

  later(run: () => unknown, location?: SourceLocation): void {
    this.#steps.push({ run, location });
  }

  registerBeanDefinition(name: string, definition: Partial<BeanDefinition>): void {
    this.add(name, createDefinition({ origin: 'file', ...definition }));
  }

  removeBeanDefinition(name: string): void {
    this.#definitions.set(name, undefined);
    this.later(() => this.#context.factory.removeBeanDefinition(name));
  }

  registerAlias(name: string, alias: string, location?: SourceLocation): void {
    this.#aliases.add(alias);
    this.later(() => this.#context.factory.registerAlias(name, alias), location);
  }

  getBeanDefinition(name: string): BeanDefinition {
    return this.#definitions.get(name) ?? this.#context.factory.getBeanDefinition(name);
  }

  containsBeanDefinition(name: string): boolean {
    if (this.#definitions.has(name)) return this.#definitions.get(name) !== undefined;
    return this.#context.peekDefinition(name) !== undefined;
  }

  getBeanDefinitionNames(): string[] {
    const names = new Set([...this.#context.factory.getBeanDefinitionNames(), ...this.#definitions.keys()]);
    return [...names].filter((name) => this.containsBeanDefinition(name));
  }

  isNameInUse(name: string): boolean {
    return this.containsBeanDefinition(name) || this.#aliases.has(name) || this.#context.isNameInUse(name);
  }

  generateName(base: string): string {
    let number = this.#firstFree.get(base) ?? 0;
    while (this.containsBeanDefinition(`${base}#${number}`)) number++;
    this.#firstFree.set(base, number);
    return `${base}#${number}`;
  }

  async commit(): Promise<void> {
    for (const { run, location } of this.#steps) {
      try {
        const outcome = run();
        if (outcome instanceof Promise) await outcome;
      } catch (error) {
        report(locate(error, location), this.#context);
      }
    }
    firstFreeNumbers.set(this.#context.factory, this.#firstFree);
  }
}
