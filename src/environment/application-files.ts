import { extname, join } from 'node:path';
import { formatPath } from '../errors/format.js';
import { matchesProfiles, splitProfiles } from './profiles.js';
import { readPropertyDocuments, readPropertyFile } from './property-files.js';
import { dotenvLayer, fileLayer, type PropertyLayer } from './property-sources.js';
import type { ResourceFinder } from './resources.js';

/** Of two files that differ only in this, the earlier wins. */
const EXTENSIONS = ['properties', 'yaml', 'yml', 'json'];
const ACTIVATION_KEYS = ['roastery.config.activate.on-profile', 'spring.config.activate.on-profile', 'spring.profiles'];
/** A profile can come from a tenant, so it must not lead to another folder or act as a pattern. */
const USABLE_IN_FILE_NAME = /^[^/\\*?\p{Cc}]{1,200}$/u;

const MOST_NAMES_KEPT = 1000;

export function isProfileFile(name: string): boolean {
  return name.startsWith('application-') && EXTENSIONS.includes(extname(name).slice(1));
}

/** The files that an application has by convention. Each is read once, however many environments share this. */
export class ApplicationFiles {
  readonly #resources: ResourceFinder;
  readonly #documents = new Map<string, PropertyLayer[]>();
  #dotenv: PropertyLayer[] | undefined;

  constructor(resources: ResourceFinder) {
    this.#resources = resources;
  }

  /** The layers for these profiles, the strongest first. With none given, those that no profile affects. */
  layers(profiles?: readonly string[]): PropertyLayer[] {
    const usable = profiles?.filter((profile) => USABLE_IN_FILE_NAME.test(profile)) ?? [];
    const names = [...usable.map((profile) => `application-${profile}`).reverse(), 'application'];
    const documents = names.flatMap((name) => this.#documentsOf(name));
    return [...this.#dotenvLayers(), ...documents.filter((document) => isActive(document, profiles))];
  }

  #dotenvLayers(): PropertyLayer[] {
    return (this.#dotenv ??= this.#resources
      .find('.env', join(this.#resources.root, 'package.json'))
      .map((resource) => dotenvLayer(formatPath(resource.file), readPropertyFile(resource))));
  }

  #documentsOf(name: string): PropertyLayer[] {
    let documents = this.#documents.get(name);
    if (documents === undefined) {
      const resources = EXTENSIONS.flatMap((extension) => this.#resources.find(`classpath:${name}.${extension}`));
      documents = resources.flatMap((resource) =>
        readPropertyDocuments(resource)
          .map((values) => fileLayer(formatPath(resource.file), values))
          .reverse(),
      );
      // There is no end to the profiles without a file that tenants may name.
      if (documents.length > 0 || this.#documents.size < MOST_NAMES_KEPT) this.#documents.set(name, documents);
    }
    return documents;
  }
}

function isActive(document: PropertyLayer, profiles: readonly string[] | undefined): boolean {
  const condition = ACTIVATION_KEYS.map((key) => document.get(key)).find((value) => value !== undefined);
  if (condition === undefined) return true;
  return profiles !== undefined && splitProfiles(condition).some((expression) => matchesProfiles(expression, profiles));
}
