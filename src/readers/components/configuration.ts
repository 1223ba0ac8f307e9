import type { ReaderContext } from '../reader-context.js';
import { CandidateFinder } from './candidates.js';
import type { ConfigurationClass } from './configuration-class.js';
import { attempt } from './faults.js';
import { declaredOrder } from './hooks.js';
import { registerImportAwareProcessor } from './import-aware.js';
import { ImportHistory } from './import-history.js';
import { ConfigurationParser } from './parser.js';
import { ConfigurationRegistration } from './registration.js';
import { dropSuppliedSettings } from './settings-classes.js';

/** By environment, since a context that is refreshed again keeps its factory and gets a new one of those. */
const processors = new WeakMap<object, ConfigurationProcessor>();

/** Adds all that the configuration classes among the definitions define. Called again, it reads only new ones. */
export async function processConfigurationClasses(context: ReaderContext): Promise<void> {
  const processor = processors.get(context.environment) ?? new ConfigurationProcessor(context);
  processors.set(context.environment, processor);
  await attempt(context, () => processor.run());
}

class ConfigurationProcessor {
  readonly #history = new ImportHistory();
  readonly #candidates: CandidateFinder;
  readonly #parser: ConfigurationParser;
  readonly #registration: ConfigurationRegistration;

  constructor(private readonly context: ReaderContext) {
    this.#candidates = new CandidateFinder(context);
    this.#parser = new ConfigurationParser(this.#candidates, this.#history, context);
    this.#registration = new ConfigurationRegistration(this.#parser.parsed, this.#candidates, this.#history, context);
  }

  async run(): Promise<void> {
    const byOrder = (a: ConfigurationClass, b: ConfigurationClass): number =>
      declaredOrder(a.declaration) - declaredOrder(b.declaration);
    await this.#process(this.#findNew().toSorted(byOrder));
    while (await this.#registration.registerPostponed()) await this.#process(this.#findNew());
    dropSuppliedSettings(this.context);
    registerImportAwareProcessor(this.#history, this.context);
  }

  /** Bean files and registrars may define further configuration classes, so this goes on until none is new. */
  async #process(first: readonly ConfigurationClass[]): Promise<void> {
    for (let round = first; round.length > 0; round = this.#findNew()) {
      await this.#parser.parse(round);
      await this.#registration.registerNew();
    }
  }

  #findNew(): ConfigurationClass[] {
    const found = this.#candidates.findAmong(this.#candidates.names());
    return found.filter(({ declaration }) => !this.#parser.parsed.has(declaration));
  }
}
