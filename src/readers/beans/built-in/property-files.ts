import { parseProperties } from '../../../environment/properties-format.js';
import { readPropertyFile } from '../../../environment/property-files.js';
import type { FoundResource } from '../../../environment/resources.js';
import { ContainerError } from '../../../errors/container-error.js';
import { fillLocation } from '../document-set.js';
import { entriesOf } from './collections.js';
import type { Host } from './define.js';

/** The settings that all stand-ins share which read property files. */
export class PropertyFiles {
  location: unknown;
  locations: unknown;
  properties: unknown;
  propertiesArray: unknown;
  fileEncoding: string | undefined;
  ignoreResourceNotFound = false;
  /** `properties` win over the files. */
  localOverride = false;
  readonly #host: Host;

  constructor(host: Host) {
    this.#host = host;
  }

  /** A later file wins over an earlier one. */
  protected readAll(): Map<string, string> {
    const local = [this.properties ?? [], this.propertiesArray ?? []].flat().flatMap((given) => this.#entriesOf(given));
    const fromFiles = this.#locations()
      .flatMap((location) => this.#find(location))
      .flatMap((resource) => [...readPropertyFile(resource, this.fileEncoding)]);
    return new Map(this.localOverride ? [...fromFiles, ...local] : [...local, ...fromFiles]);
  }

  #entriesOf(given: unknown): [string, string][] {
    if (typeof given === 'string') return parseProperties(given, this.#host.file).map(({ key, value }) => [key, value]);
    return entriesOf(given).map(([key, value]) => [String(key), String(value)]);
  }

  #locations(): string[] {
    const lists = [this.location ?? [], this.locations ?? []].flat().map(String);
    return lists
      .flatMap((list) => this.#host.environment.resolvePlaceholders(list).split(','))
      .filter((location) => location.trim() !== '');
  }

  /** Spring starts a plain path at the root. Beside the bean file is where people look next. */
  #find(location: string): FoundResource[] {
    const { resources, file } = this.#host;
    try {
      const filled = fillLocation(location, this.#host);
      const found = resources.find(filled);
      return found.length > 0 ? found : resources.require(filled, file);
    } catch (error) {
      const isAbsent = error instanceof ContainerError && /^(?:RESOURCE_NOT_FOUND|UNRESOLVED_)/.test(error.code);
      if (isAbsent && this.ignoreResourceNotFound) return [];
      throw error;
    }
  }
}

/** Stands in for PropertiesFactoryBean. */
export class PropertiesFactory extends PropertyFiles {
  singleton = true;
  #shared: Record<string, string> | undefined;

  afterPropertiesSet(): void {
    if (this.singleton) this.#shared = this.getObject();
  }

  isSingleton(): boolean {
    return this.singleton;
  }

  getObject(): Record<string, string> {
    return this.#shared ?? Object.fromEntries(this.readAll());
  }
}
