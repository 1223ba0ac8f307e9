import type { Creation } from './creation.js';

/**
 * The singleton monitor, one for each bean. However many ask at once, a singleton is made once: all who ask meanwhile
 * get the same `Creation`, and wait for it. If it fails, nothing of it is left. A FactoryBean's product has one too.
 */
export class SingletonMonitor {
  #beans: Map<string, Creation> | undefined;
  #products: Map<string, Creation> | undefined;

  get isIdle(): boolean {
    return !this.#beans?.size;
  }

  creationOf(name: string): Creation | undefined {
    return this.#beans?.get(name);
  }

  guard(creation: Creation): Creation {
    (this.#beans ??= new Map()).set(creation.name, creation);
    creation.onSettled = SingletonMonitor.#release;
    return creation;
  }

  productCreationOf(name: string): Creation | undefined {
    return this.#products?.get(name);
  }

  guardProduct(creation: Creation): Creation {
    (this.#products ??= new Map()).set(creation.name, creation);
    creation.onSettled = SingletonMonitor.#releaseProduct;
    return creation;
  }

  /** Its factory is gone, so a product that is still being made must not be kept. */
  abandonProduct(name: string): void {
    this.#products?.delete(name);
  }

  static #release({ name, state, result, host, ties }: Creation): void {
    const monitor = host.monitor as SingletonMonitor;
    monitor.#beans!.delete(name);
    if (state === 'done') host.singletons.set(name, result);
    if (state !== 'done' || ties?.isOutdated) host.singletons.discard(name);
  }

  static #releaseProduct(creation: Creation): void {
    const { name, state, result, host } = creation;
    const monitor = host.monitor as SingletonMonitor;
    if (monitor.#products!.get(name) !== creation) return;
    monitor.#products!.delete(name);
    if (state === 'done') host.singletons.keepProduct(name, result);
  }
}
