import { SCOPED_TARGET_PREFIX } from '../../factory/scoped-proxy.js';
import { type Declaration, findAnnotation } from '../../model/declaration.js';
import { lineageOf } from '../../model/hierarchy.js';
import { enableScheduled } from '../../scheduling/definitions.js';
import type { ReaderContext } from '../reader-context.js';
import { registerBeanMethod } from './bean-methods.js';
import type { CandidateFinder } from './candidates.js';
import { beanConditionsHold, conditionsHold, isBeanCondition, type Subject } from './conditions.js';
import type { BeanMethod, ConfigurationClass } from './configuration-class.js';
import { defineClass } from './define.js';
import { attempt, faultsIn, report } from './faults.js';
import { hookError } from './hooks.js';
import type { ImportHistory } from './import-history.js';
import { readResource } from './resources.js';
import { givenName } from './stereotypes.js';

/** A class `waits` until all that has no condition on beans is registered. */
type Verdict = 'kept' | 'dropped' | 'waits';

/** Turns parsed configuration classes into definitions. */
export class ConfigurationRegistration {
  readonly #verdicts = new Map<Declaration, Verdict>();
  readonly #started = new Set<Declaration>();
  /** Scanned classes are defined before their conditions on beans are asked, but do not count until then. */
  readonly #waitingBeans = new Set<string | undefined>();
  #postponed: (() => Promise<void>)[] = [];
  #mayPostpone = true;

  constructor(
    private readonly parsed: ReadonlyMap<Declaration, ConfigurationClass>,
    private readonly candidates: CandidateFinder,
    private readonly history: ImportHistory,
    private readonly context: ReaderContext,
  ) {}

  /** Registers what was parsed since the last call. */
  async registerNew(): Promise<void> {
    for (const [declaration, configuration] of this.parsed) {
      if (this.#started.has(declaration)) continue;
      this.#started.add(declaration);
      await attempt(this.context, () => this.#registerClass(configuration));
    }
  }

  /** Registers, in the order met, what has a condition on beans. Says whether there was any. */
  async registerPostponed(): Promise<boolean> {
    const steps = this.#postponed;
    this.#postponed = [];
    this.#mayPostpone = false;
    for (const step of steps) await attempt(this.context, step);
    this.#mayPostpone = true;
    return steps.length > 0;
  }

  async #registerClass(configuration: ConfigurationClass): Promise<void> {
    const { context } = this;
    const verdict = await this.#verdictOn(configuration);
    if (verdict === 'dropped') return this.#drop(configuration);
    if (verdict === 'waits') {
      this.#waitingBeans.add(publicName(configuration));
      this.#postponed.push(() => this.#registerClass(configuration));
      return;
    }

    if (configuration.importedBy.size > 0) this.#defineImported(configuration);
    const droppedMethods = new Set<string>();
    for (const beanMethod of configuration.beanMethods) {
      const register = (): Promise<void> => this.#registerMethod(beanMethod, configuration, droppedMethods);
      const waits = this.#mayPostpone && waitsForBeans(beanMethod, configuration);
      if (waits) this.#postponed.push(register);
      else await attempt(context, register);
    }
    for (const resource of configuration.resources.values()) {
      await attempt(context, () => readResource(resource, context));
    }
    for (const level of lineageOf(configuration.declaration.type)) {
      const enabler = findAnnotation(level.declaration.annotations, 'EnableScheduling');
      if (enabler !== undefined) enableScheduled(context.factory, enabler.location);
    }
    await this.#runRegistrars(configuration);
  }

  async #verdictOn(configuration: ConfigurationClass): Promise<Verdict> {
    const { declaration } = configuration;
    const known = this.#verdicts.get(declaration);
    if (known !== undefined && (known !== 'waits' || this.#mayPostpone)) return known;
    // A deferred selector may lead back to its importer, which must not be asked for ever.
    this.#verdicts.set(declaration, 'kept');
    // Yielding first keeps a long chain of importers off the stack.
    const verdict = await Promise.resolve(configuration).then((next) => this.#decide(next));
    this.#verdicts.set(declaration, verdict);
    if (verdict === 'kept') this.#waitingBeans.delete(publicName(configuration));
    return verdict;
  }

  async #decide(configuration: ConfigurationClass): Promise<Verdict> {
    const { declaration } = configuration;
    const ofImporters = await this.#verdictOnImporters(configuration);
    if (ofImporters !== 'kept') return ofImporters;
    if (this.#mayPostpone && declaration.annotations.some(isBeanCondition)) return 'waits';
    return (await this.#allConditionsHold({ declaration })) ? 'kept' : 'dropped';
  }

  /** An imported class needs one importer that is kept. */
  async #verdictOnImporters({ importedBy }: ConfigurationClass): Promise<Verdict> {
    let best: Verdict = importedBy.size === 0 ? 'kept' : 'dropped';
    for (const declaration of importedBy) {
      const importer = this.parsed.get(declaration);
      const verdict = importer === undefined ? 'dropped' : await this.#verdictOn(importer);
      if (verdict === 'kept') return verdict;
      if (verdict === 'waits') best = verdict;
    }
    return best;
  }

  async #allConditionsHold(subject: Subject): Promise<boolean> {
    const counts = (name: string): boolean => !this.#waitingBeans.has(withoutScopePrefix(name));
    return (await conditionsHold(subject, this.context)) && beanConditionsHold(subject, counts, this.context);
  }

  #drop(configuration: ConfigurationClass): void {
    const { context } = this;
    this.history.forget(configuration.declaration);
    this.#waitingBeans.delete(publicName(configuration));
    for (const name of new Set([configuration.beanName, publicName(configuration)])) {
      // A @Bean method may have taken the name in the meantime.
      const existing = name === undefined ? undefined : context.peekDefinition(name);
      if (existing !== undefined && existing.origin !== 'method') context.factory.removeBeanDefinition(name!);
    }
  }

  #defineImported(configuration: ConfigurationClass): void {
    const { declaration } = configuration;
    if (this.candidates.isPlainComponent(declaration)) return;
    configuration.beanName = givenName(declaration) ?? declaration.dottedName;
    defineClass(this.context.factory, configuration.beanName, declaration);
  }

  /** An override whose conditions fail takes the inherited method's bean with it. */
  async #registerMethod(beanMethod: BeanMethod, owner: ConfigurationClass, dropped: Set<string>): Promise<void> {
    const { name } = beanMethod.method;
    if (!(await this.#allConditionsHold(beanMethod))) dropped.add(name);
    if (!dropped.has(name)) registerBeanMethod(beanMethod, owner, this.context);
  }

  async #runRegistrars({ registrars }: ConfigurationClass): Promise<void> {
    for (const { declaration, instance, importer } of registrars) {
      try {
        await instance.registerBeanDefinitions(importer, this.context.factory);
      } catch (error) {
        for (const fault of faultsIn(error))
          report(hookError(declaration, 'registerBeanDefinitions', fault), this.context);
      }
    }
  }
}

/** A method waits together with those that it overrides or is overridden by, which keeps their order. */
function waitsForBeans({ method }: BeanMethod, { beanMethods }: ConfigurationClass): boolean {
  return beanMethods.some(
    (other) => other.method.name === method.name && other.method.annotations.some(isBeanCondition),
  );
}

/** The name of a class's bean or, if that is behind a scoped proxy, of the proxy. */
function publicName({ beanName }: ConfigurationClass): string | undefined {
  return beanName && withoutScopePrefix(beanName);
}

function withoutScopePrefix(name: string): string {
  return name.startsWith(SCOPED_TARGET_PREFIX) ? name.slice(SCOPED_TARGET_PREFIX.length) : name;
}
