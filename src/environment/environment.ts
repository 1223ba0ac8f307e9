import { ContainerError } from '../errors/container-error.js';
import { wrongArgument } from '../errors/registry.js';
import { MAX_PROFILES, tooManyProfiles } from '../errors/limits.js';
import { badPropertySource, requiredPropertiesMissing } from '../errors/properties.js';
import { NONE } from '../model/basics.js';
import type { Environment } from '../model/container.js';
import { plainText } from '../model/values.js';
import { ApplicationFiles } from './application-files.js';
import { type PropertyValue, resolvePlaceholders, resolveProperty } from './placeholders.js';
import { isPlainObject } from './plain-objects.js';
import { matchesProfiles, splitProfiles } from './profiles.js';
import {
  addedLayer,
  commandLineLayer,
  fileLayer,
  optionLayer,
  PROCESS_VARIABLES,
  type PropertyLayer,
} from './property-sources.js';
import type { ResourceFinder } from './resources.js';

export interface EnvironmentOptions {
  readonly resources: ResourceFinder;
  readonly properties?: Readonly<Record<string, unknown>> | undefined;
  readonly profiles?: readonly string[] | undefined;
  /** Default: the arguments of the process. */
  readonly args?: readonly string[] | undefined;
  readonly parent?: StandardEnvironment | undefined;
}

interface Profiles {
  readonly active: readonly string[];
  /** The active ones or, if there are none, the default ones. */
  readonly effective: readonly string[];
  /** The properties that were looked up to decide them. */
  readonly keys: readonly string[];
}

/** The sources that came after the environment was made, the strongest first. */
interface Added {
  readonly first: readonly PropertyLayer[];
  readonly last: readonly PropertyLayer[];
  /** Those of `@PropertySource`. */
  readonly files: readonly PropertyLayer[];
}

const NOTHING_ADDED: Added = { first: NONE, last: NONE, files: NONE };

/** What was asked of an environment while `record` was on. */
interface Questions {
  readonly keys: Set<string>;
  allKeys: boolean;
  profiles: boolean;
}

/** Properties and profiles. docs/environment.md gives the order of the sources. It reads no file until it is asked. */
export class StandardEnvironment implements Environment {
  readonly #options: EnvironmentOptions;
  readonly #files: ApplicationFiles;
  readonly #given: readonly PropertyLayer[];
  readonly #commandLine: PropertyLayer;
  /** It is replaced, never changed, so derived environments can share it. */
  #added: Added;
  /** The environment that it was derived from, if it has the same parent and was given the same profiles. */
  readonly #base: StandardEnvironment | undefined;
  #layers: readonly PropertyLayer[] | undefined;
  #profiles: Profiles | undefined;
  #byParent: WeakMap<StandardEnvironment, StandardEnvironment> | undefined;
  #recordings: readonly Questions[] = NONE;
  #required: readonly string[] = NONE;

  constructor(options: EnvironmentOptions, base?: StandardEnvironment) {
    const inherited = base ? base.#given : NONE;
    this.#options = options;
    this.#given = options.properties ? [optionLayer(options.properties), ...inherited] : inherited;
    this.#files = base ? base.#files : new ApplicationFiles(options.resources);
    this.#commandLine = base ? base.#commandLine : commandLineLayer(options.args);
    this.#added = base ? base.#added : NOTHING_ADDED;
    this.#base =
      base && base.#options.parent === options.parent && base.#options.profiles === options.profiles ? base : undefined;
  }

  getProperty(key: string, fallback?: string): string | undefined {
    return resolveProperty(key, (name) => this.lookUp(name)) ?? fallback;
  }

  getRequiredProperty(key: string): string {
    const value = this.getProperty(key);
    if (value === undefined) throw requiredPropertiesMissing([key]);
    return value;
  }

  setRequiredProperties(...keys: string[]): void {
    if (keys.some((key) => typeof key !== 'string'))
      throw wrongArgument('setRequiredProperties', 'each key as an argument of its own');
    this.#required = [...new Set([...this.#required, ...keys])];
  }

  validateRequiredProperties(): void {
    const missing = this.#required.filter((key) => !this.containsProperty(key));
    if (missing.length > 0) throw requiredPropertiesMissing(missing);
  }

  containsProperty(key: string): boolean {
    return this.lookUp(key) !== undefined;
  }

  resolvePlaceholders(text: string): string {
    return plainText(resolvePlaceholders(text, (key) => this.lookUp(key), { ignoreUnresolvable: true }));
  }

  resolveRequiredPlaceholders(text: string): string {
    return plainText(resolvePlaceholders(text, (key) => this.lookUp(key)));
  }

  getActiveProfiles(): string[] {
    return [...this.#askProfiles().active];
  }

  acceptsProfiles(...expressions: string[]): boolean {
    const { effective } = this.#askProfiles();
    return expressions.map((expression) => matchesProfiles(expression, effective)).includes(true);
  }

  /** The value as its source has it, placeholders and all. */
  lookUp(key: string): PropertyValue | undefined {
    for (const questions of this.#recordings) questions.keys.add(key);
    // A context that needs only what it was given reads no file.
    return findIn(this.#added.first, key) ?? findIn(this.#given, key) ?? findIn(this.#allLayers(), key);
  }

  keys(): string[] {
    return [...new Set(this.layers().flatMap((layer) => [...layer.keys()]))];
  }

  loadFiles(): void {
    this.#allLayers();
  }

  /** All sources, the strongest first. */
  layers(): readonly PropertyLayer[] {
    for (const questions of this.#recordings) questions.allKeys = true;
    return this.#allLayers();
  }

  addPropertySource(name: string, properties: Record<string, unknown>, position: 'first' | 'last' = 'last'): void {
    if (position !== 'first' && position !== 'last') throw badPropertySource(name, "'first' or 'last' as its position");
    if (!isPlainObject(properties) && !((properties as unknown) instanceof Map) && properties !== process.env)
      throw badPropertySource(name, 'an object of properties');
    const layer = addedLayer(name, properties instanceof Map ? Object.fromEntries(properties) : { ...properties });
    const others = (layers: readonly PropertyLayer[]): PropertyLayer[] => layers.filter((it) => it.name !== name);
    const [first, last] = [others(this.#added.first), others(this.#added.last)];
    if (position === 'first') first.unshift(layer);
    else last.push({ ...layer, isFallback: true });
    this.#change({ first, last });
  }

  /** Adds a file that wins over those added before it, and over no other source. One that is added again keeps its place. */
  addPropertyFile(name: string, values: ReadonlyMap<string, string>): void {
    const { files } = this.#added;
    const layer = fileLayer(name, values);
    const at = files.findIndex((other) => other.name === layer.name);
    this.#change({ files: files.toSpliced(Math.max(at, 0), 0, layer) });
  }

  /** Takes over what was added in code, which reading the application again would not bring back. */
  continueFrom(previous: StandardEnvironment): void {
    this.#required = previous.#required;
    this.#change({ first: previous.#added.first, last: previous.#added.last });
  }

  /** An environment with further properties, or other profiles or another parent. It shares what was read, and nothing that follows. */
  derive({
    properties,
    profiles,
    parent,
  }: Pick<EnvironmentOptions, 'properties' | 'profiles' | 'parent'> = {}): StandardEnvironment {
    const own = this.#options;
    if (parent !== undefined && parent !== own.parent) {
      // Those under one parent share a base, and so its profiles and files.
      const known = (this.#byParent ??= new WeakMap());
      if (!known.has(parent))
        known.set(parent, new StandardEnvironment({ resources: own.resources, profiles: own.profiles, parent }, this));
      return known.get(parent)!.derive({ properties, profiles });
    }
    return new StandardEnvironment(
      { resources: own.resources, profiles: profiles ?? own.profiles, properties, parent: own.parent },
      this,
    );
  }

  /** This environment, with the sources that were added to `other` but none of its properties. */
  withSourcesOf(other: StandardEnvironment): StandardEnvironment {
    const derived = this.derive();
    derived.#added = other.#added;
    return derived;
  }

  /** Notes what is asked until the result is called. That gives a test of whether another would answer the same. */
  record(): () => (other: StandardEnvironment) => boolean {
    const questions: Questions = { keys: new Set(), allKeys: false, profiles: false };
    this.#recordings = [...this.#recordings, questions];
    return () => {
      this.#recordings = this.#recordings.filter((recording) => recording !== questions);
      const expected = this.#answer(questions);
      return (other) => {
        const answers = other.#answer(questions);
        return answers.length === expected.length && answers.every((answer, index) => answer === expected[index]);
      };
    };
  }

  #change(added: Partial<Added>): void {
    this.#added = { ...this.#added, ...added };
    this.#layers = this.#byParent = undefined;
    // As in Spring, a late source can activate profiles only while there are none.
    if (this.#profiles?.active.length === 0) this.#profiles = undefined;
  }

  #answer({ keys, allKeys, profiles }: Questions): unknown[] {
    const answers: unknown[] = [];
    for (const key of allKeys ? [...keys, ...this.keys()] : keys) {
      const found = this.lookUp(key);
      answers.push(key, found?.value, found?.literal);
    }
    if (profiles) {
      const { active, effective } = this.#askProfiles();
      answers.push(active.length, ...effective);
    }
    return answers;
  }

  #allLayers(): readonly PropertyLayer[] {
    if (this.#layers !== undefined) return this.#layers;
    const base = this.#likeBase();
    if (base === undefined) return (this.#layers = this.#stack(this.#files.layers(this.#knownProfiles().effective)));
    return (this.#layers = this.#options.properties ? [this.#given[0]!, ...base.#allLayers()] : base.#allLayers());
  }

  /** The base, if its profiles and files are sure to be this one's too. Working them out costs more than a context. */
  #likeBase(): StandardEnvironment | undefined {
    const base = this.#base;
    if (base === undefined || base.#added !== this.#added || this.#added.first.length > 0) return undefined;
    const own = this.#options.properties && this.#given[0];
    return own && base.#knownProfiles().keys.some((key) => own.get(key) !== undefined) ? undefined : base;
  }

  #stack(files: readonly PropertyLayer[]): PropertyLayer[] {
    const { parent } = this.#options;
    const inherited = parent ? parent.#allLayers() : NONE;
    // What a parent was given from outside must also win over the files that its child reads anew.
    const fromOutside = inherited.filter((layer) => layer.literal && !layer.isFallback && layer !== PROCESS_VARIABLES);
    const { first, last, files: addedFiles } = this.#added;
    const own = [...first, ...this.#given, this.#commandLine, ...fromOutside, PROCESS_VARIABLES, ...files];
    return [...new Set([...own, ...inherited, ...last, ...addedFiles])];
  }

  #askProfiles(): Profiles {
    for (const questions of this.#recordings) questions.profiles = true;
    return this.#knownProfiles();
  }

  #knownProfiles(): Profiles {
    if (this.#profiles !== undefined) return this.#profiles;
    const base = this.#likeBase();
    if (base !== undefined) return (this.#profiles = base.#knownProfiles());
    const keys: string[] = [];
    const active = [...new Set(this.#chosenProfiles() ?? this.#profilesFromProperty('active', keys))];
    const effective = active.length > 0 ? active : (this.#profilesFromProperty('default', keys) ?? ['default']);
    return (this.#profiles = { active, effective, keys });
  }

  #chosenProfiles(): readonly string[] | undefined {
    const { profiles, parent } = this.#options;
    if (profiles !== undefined && profiles.length > 0) return profiles.flatMap(splitProfiles);
    const inherited = parent ? parent.#knownProfiles().active : NONE;
    return inherited.length > 0 ? inherited : undefined;
  }

  #profilesFromProperty(kind: 'active' | 'default', asked: string[]): string[] | undefined {
    const layers = this.#stack(this.#files.layers());
    const keys = [`roastery.profiles.${kind}`, `spring.profiles.${kind}`];
    asked.push(...keys);
    const lookUp = (name: string): PropertyValue | undefined => {
      asked.push(name);
      return findIn(layers, name);
    };
    for (const layer of layers) {
      const key = keys.find((name) => layer.get(name) !== undefined);
      if (key === undefined) continue;
      const profiles = splitProfiles(resolveProperty(key, lookUp)!);
      // Each one costs a search for its files.
      if (profiles.length > MAX_PROFILES) throw tooManyProfiles(key);
      return profiles;
    }
    return undefined;
  }
}

function findIn(layers: readonly PropertyLayer[], key: string): PropertyValue | undefined {
  for (const layer of layers) {
    const value = layer.get(key);
    if (value !== undefined) return { value, literal: layer.literal };
  }
  return undefined;
}

/** An environment reads its files when it is first asked, which is too late to wait for a custom loader. */
export async function loadApplicationFiles(environment: StandardEnvironment, resources: ResourceFinder): Promise<void> {
  try {
    if (resources.hasCustomLoader) await resources.awaiting(() => environment.loadFiles());
  } catch (error) {
    // Whoever needs a property meets the same fault.
    if (!(error instanceof ContainerError)) throw error;
  }
}
