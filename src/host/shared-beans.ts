import type { ApplicationContext } from '../context/application-context.js';
import type { Blueprint } from '../context/blueprint.js';
import { noSuchSharedBean, sharedBeanNotSingleton } from '../errors/hosting.js';
import { Lifecycle } from '../model/extensions.js';
import { hasTasks } from '../scheduling/annotated-tasks.js';
import { invokeBean } from './calls/invoke.js';

/** The beans that exist once for the whole host. Each is made by its first call, under the singleton monitor. */
export class SharedBeans {
  readonly names: readonly string[];
  readonly #context: ApplicationContext | undefined;

  static async open(blueprint: Blueprint, names: readonly string[]): Promise<SharedBeans> {
    if (names.length === 0) return new SharedBeans(names, undefined);
    // A bean that is to be started, or has tasks, cannot wait for a caller.
    const isShared = (name: string): boolean => names.includes(name);
    const scheduled = blueprint
      .getBeanDefinitionNames()
      .filter((name) => isShared(name) && hasTasks(blueprint.getType(name)));
    const only = [...blueprint.getBeanNamesForType(Lifecycle).filter(isShared), ...scheduled];
    const context = await blueprint.createContext({ only });
    try {
      for (const name of names) {
        if (!context.containsBean(name)) throw noSuchSharedBean(name, context.getBeanDefinitionNames());
        if (!context.isSingleton(name)) throw sharedBeanNotSingleton(name);
      }
    } catch (error) {
      await context.close();
      throw error;
    }
    return new SharedBeans(names, context);
  }

  private constructor(names: readonly string[], context: ApplicationContext | undefined) {
    this.names = names;
    this.#context = context;
  }

  invoke(bean: string, method: string, args: unknown[]): unknown {
    if (this.#context === undefined || !this.names.includes(bean)) throw noSuchSharedBean(bean, this.names);
    return invokeBean(this.#context, bean, method, args);
  }

  async close(): Promise<void> {
    await this.#context?.close();
  }
}
