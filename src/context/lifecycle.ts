import { beanNotOfType } from '../errors/lookup.js';
import { hasMethod } from '../factory/assembly/workshop.js';
import type { Factory } from '../factory/factory.js';
import { rolesOf } from '../factory/registry/roles.js';
import { withoutPrefix } from '../factory/resolution/bean-index.js';
import type { SmartLifecycle } from '../model/extensions.js';
import { ownDeclaration } from '../model/own-types.js';
import { describeType } from '../model/type-text.js';
import { callBack } from './callbacks.js';

const LIFECYCLE = ownDeclaration('Lifecycle');

interface Member {
  readonly name: string;
  readonly bean: SmartLifecycle;
  readonly isSmart: boolean;
  readonly phase: number;
}

/** Starts and stops the `Lifecycle` beans of one context: by phase, and each after those that it depends on. */
export class LifecycleBeans {
  /** The bean whose `stop` is being waited for. */
  stopping: string | undefined;

  constructor(private readonly factory: Factory) {}

  get isEmpty(): boolean {
    return this.factory.index.namesForRole(LIFECYCLE).length === 0;
  }

  async start(which: 'all' | 'automatic', makesLazyOnes = true): Promise<void> {
    const { dependencies, logger } = this.factory.creator;
    const members = await this.#members(makesLazyOnes);
    const optsOut = ({ isSmart, bean }: Member): boolean =>
      which === 'automatic' && isSmart && bean.isAutoStartup?.() === false;
    const roots = [...members.values()].filter((member) => which === 'all' || (member.isSmart && !optsOut(member)));
    roots.sort((a, b) => a.phase - b.phase);
    for (const member of afterOthers(roots, members, (name) => dependencies.dependenciesOf(name))) {
      const { name, bean } = member;
      await callBack(
        logger,
        name,
        `The method start() of '${name}'`,
        () => bean.isRunning() || optsOut(member) || bean.start(),
      );
    }
  }

  /** One that fails is logged, and the others are stopped all the same. */
  async stop(): Promise<void> {
    const { dependencies, logger } = this.factory.creator;
    const members = await this.#members(false);
    const roots = [...members.values()].sort((a, b) => b.phase - a.phase);
    for (const { name, bean } of afterOthers(roots, members, (other) => dependencies.dependantsOf(other))) {
      this.stopping = name;
      const stopped = callBack(logger, name, `The method stop() of '${name}'`, () => bean.isRunning() && bean.stop());
      await stopped.catch((err) => logger.warn({ bean: name, err }, `Stopping the bean '${name}' failed`));
    }
    this.stopping = undefined;
  }

  /** The singletons that exist and, when starting, the `SmartLifecycle` ones even if they are lazy. */
  async #members(makesLazyOnes: boolean): Promise<Map<string, Member>> {
    const { factory } = this;
    const isSmart = (name: string): boolean =>
      rolesOf(factory.index.typeOf(name), factory.catalog.recipe(withoutPrefix(name))?.roles).has('SmartLifecycle');
    const names = factory.index.namesForRole(LIFECYCLE).filter((name) => {
      const beanName = withoutPrefix(name);
      const isProduct = name === beanName && factory.index.hasFactoryBean(beanName);
      if (isProduct || factory.catalog.registry.get(beanName)?.proxyFor !== undefined) return false;
      return (
        factory.singletons.has(beanName) ||
        (makesLazyOnes && factory.catalog.recipe(beanName)!.isSingleton && isSmart(name))
      );
    });
    const beans = (await factory.lookups.getAll(names)) as SmartLifecycle[];
    const members = names.map((name, index): Member => {
      const bean = beans[index]!;
      if (!hasMethod(bean, 'isRunning'))
        throw beanNotOfType(name, 'Lifecycle', describeType(factory.index.typeOf(name)));
      return {
        name: withoutPrefix(name),
        bean,
        isSmart: isSmart(name),
        phase: (isSmart(name) ? bean.getPhase?.() : undefined) ?? 0,
      };
    });
    return new Map(members.map((member) => [member.name, member]));
  }
}

/** `roots`, each preceded by the members that `firstOf` names for it. As in Spring, other beans do not pass that on. */
function afterOthers(
  roots: readonly Member[],
  members: ReadonlyMap<string, Member>,
  firstOf: (name: string) => string[],
): Member[] {
  const order: Member[] = [];
  const seen = new Set<Member>();
  const todo = roots.map((member) => ({ member, isReady: false })).reverse();
  for (let step = todo.pop(); step !== undefined; step = todo.pop()) {
    const { member, isReady } = step;
    if (isReady) order.push(member);
    if (seen.has(member)) continue;
    seen.add(member);
    todo.push({ member, isReady: true });
    for (const name of firstOf(member.name).reverse())
      if (members.has(name)) todo.push({ member: members.get(name)!, isReady: false });
  }
  return order;
}
