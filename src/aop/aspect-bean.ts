import { ContainerError, type ErrorCode } from '../errors/container-error.js';
import type { FactoryInternals } from '../factory/internals.js';
import { type Declaration, findAnnotation, type Member } from '../model/declaration.js';
import { isSubtype, membersOf } from '../model/hierarchy.js';
import { ownDeclaration } from '../model/own-types.js';

/** The bean behind some advice. It is fetched when its advice first runs, so it may depend on the beans it advises. */
export class AspectBean {
  #instance: object | undefined;
  #order: number | undefined;
  #isAsync: boolean | undefined;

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

  get declaration(): Declaration | undefined {
    return this.internals.declarationOfBean(this.name);
  }

  get needsNoPreparing(): boolean {
    return this.#order !== undefined && (this.#instance !== undefined || this.#isAsync === false);
  }

  get isYetToBeKept(): boolean {
    return this.options.keepsInstance && this.#instance === undefined;
  }

  /** Whether it cannot be made until the code that is running has ended. It is made if it can be. */
  needsCaller(): boolean {
    try {
      if (this.isYetToBeKept) this.fetch();
      return false;
    } catch (error) {
      ignoreCycle(error);
      return true;
    }
  }

  /** Undefined if making it has to await something. */
  fetch(): object | undefined {
    if (this.#instance !== undefined) return this.#instance;
    try {
      return this.#keep(this.internals.factory.getBean<object>(this.name));
    } catch (error) {
      if (hasCode(error, 'BEAN_IS_ASYNC')) return undefined;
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
    const { declaration } = this;
    const mustAsk =
      this.options.keepsInstance && declaration !== undefined && isSubtype(declaration, ownDeclaration('Ordered'));
    if (mustAsk && this.fetch() === undefined) return undefined;
    return (this.#order = internals.orderOf(name, this.#instance));
  }

  /**
   * Is called for each bean that it advises. Spring asks for the order at that point, which may make the aspect.
   * If a method that is not async needs it, and it starts asynchronously, the bean has to wait for the promise.
   */
  prepare(isNeededAtOnce: boolean): Promise<unknown> | undefined {
    if (this.needsNoPreparing) return undefined;
    try {
      const mayBeUnready = this.order() === undefined || this.#startsAsync();
      if (!isNeededAtOnce || !mayBeUnready || this.fetch() !== undefined) return undefined;
      return this.fetchAsync().catch(ignoreCycle);
    } catch (error) {
      return ignoreCycle(error);
    }
  }

  #startsAsync(): boolean {
    if (!this.options.keepsInstance) return false;
    return (this.#isAsync ??= startsAsync(this.name, this.internals));
  }

  #keep(instance: object): object {
    if (this.options.keepsInstance) this.#instance = instance;
    return instance;
  }
}

/** As far as its own init methods and factory method tell. */
function startsAsync(name: string, internals: FactoryInternals): boolean {
  const { initMethod, factoryBeanName, factoryMethodName } = internals.peekDefinition(name) ?? {};
  const asyncMethodsOf = (bean: string | undefined): Member[] => {
    const declaration = bean === undefined ? undefined : internals.declarationOfBean(bean);
    return declaration === undefined ? [] : membersOf(declaration.type).filter(({ type }) => type.kind === 'promise');
  };
  const isInit = (method: Member): boolean =>
    [initMethod, 'afterPropertiesSet'].includes(method.name) ||
    findAnnotation(method.annotations, 'PostConstruct') !== undefined;
  return (
    asyncMethodsOf(name).some(isInit) ||
    asyncMethodsOf(factoryBeanName).some((method) => method.name === factoryMethodName)
  );
}

/** An aspect that is itself waiting for the bean is left until its advice runs. */
function ignoreCycle(error: unknown): undefined {
  if (!hasCode(error, 'CIRCULAR_DEPENDENCY')) throw error;
}

function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof ContainerError && error.code === code;
}
