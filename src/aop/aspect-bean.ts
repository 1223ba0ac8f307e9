import { ContainerError } from '../errors/container-error.js';
import type { FactoryInternals } from '../factory/internals.js';
import { isSubtype } from '../model/hierarchy.js';
import { ownDeclaration } from '../model/own-types.js';

/** The bean behind some advice. It is fetched when its advice first runs, so it may depend on the beans it advises. */
export class AspectBean {
  #instance: object | undefined;
  #order: number | undefined;

  constructor(
    readonly name: string,
    private readonly internals: FactoryInternals,
    private readonly options: { readonly keepsInstance: boolean; readonly order?: number | undefined },
  ) {
    this.#order = options.order;
  }

  /** The instance, once it is certain not to change. */
  get settled(): object | undefined {
    return this.#instance;
  }

  /** Undefined if making it has to await something. */
  fetch(): object | undefined {
    if (this.#instance !== undefined) return this.#instance;
    try {
      return this.#keep(this.internals.factory.getBean<object>(this.name));
    } catch (error) {
      if (error instanceof ContainerError && error.code === 'BEAN_IS_ASYNC') return undefined;
      throw error;
    }
  }

  async fetchAsync(): Promise<object> {
    return this.#instance ?? this.#keep(await this.internals.factory.getBeanAsync<object>(this.name));
  }

  /** An `Ordered` aspect has to be made to tell. Undefined if that has to await something. */
  order(): number | undefined {
    if (this.#order !== undefined) return this.#order;
    const { internals, name } = this;
    const declaration = internals.declarationOfBean(name);
    const mustAsk =
      this.options.keepsInstance && declaration !== undefined && isSubtype(declaration, ownDeclaration('Ordered'));
    if (mustAsk && this.fetch() === undefined) return undefined;
    return (this.#order = internals.orderOf(name, this.#instance));
  }

  #keep(instance: object): object {
    if (this.options.keepsInstance) this.#instance = instance;
    return instance;
  }
}
