import { basename, dirname, isAbsolute, join } from 'node:path';
import { readPropertyDocuments } from '../../environment/property-files.js';
import { type FoundResource, ResourceFinder } from '../../environment/resources.js';
import { ContainerError } from '../../errors/container-error.js';
import { beanDocumentParser } from '../../readers/documents/parser.js';
import type { BeanDocument } from '../../readers/documents/tree.js';
import { diskFiles } from '../../scan/disk.js';
import { isInside, isInstalled } from '../../scan/file-kinds.js';
import { type Mention, mentionsInDocument, mentionsInValue } from './mentions.js';
import { PossibleProperties } from './placeholders.js';

/** Read without being named: by the environment, the default message source, and roastery/data. */
export const CONVENTIONAL_RESOURCES = [
  ...['properties', 'yaml', 'yml', 'json'].flatMap((extension) => [
    `application.${extension}`,
    `application-*.${extension}`,
  ]),
  'messages.properties',
  'messages_*.properties',
  ...['schema', 'data'].flatMap((name) => [`${name}.sql`, `${name}-*.sql`]),
].map((name) => `classpath*:${name}`);

/** The bean files, property files and other resources that go into a build. */
export class HeldResources {
  readonly contents = new Map<string, Uint8Array>();
  readonly documents = new Map<string, BeanDocument>();
  readonly properties = new PossibleProperties();
  readonly #loaders: readonly ResourceFinder[];
  readonly #isOutput: (file: string) => boolean;

  constructor(roots: readonly string[], classpath: readonly string[], out: string) {
    this.#loaders = roots.map((root) => new ResourceFinder({ root, classpath, files: diskFiles }));
    this.#isOutput = (file) => isInside(out, file);
  }

  /** Takes in the files at a location, and gives what they mention in turn. */
  add({ kind, text, file, required }: Mention): Mention[] {
    if (required && this.#find(text, file).length === 0) this.#loaders[0]!.require(text);
    const locations = kind === 'bundle' ? bundleLocations(text) : [text];
    const found = locations.flatMap((location) => this.#find(location, file));
    // What a bean names by an absolute path outside the project belongs to the machine that it runs on.
    const isOfMachine = ({ file: path }: FoundResource): boolean =>
      isAbsolute(text.replace(/^file:/, '')) && !this.#loaders.some(({ root }) => isInside(root, path));
    return found.flatMap((resource) => {
      if (kind === 'beanFile') return this.#addDocument(resource, required === true);
      return isOfMachine(resource) && !required ? [] : this.#addResource(resource);
    });
  }

  #find(location: string, file: string): FoundResource[] {
    const isOption = basename(file) === 'package.json';
    const loaders = isOption ? this.#loaders.filter(({ root }) => root === dirname(file)) : this.#loaders;
    const search = (loader: ResourceFinder): FoundResource[] => [
      ...loader.find(location),
      ...(isOption ? [] : loader.find(location, file)),
    ];
    const isByChance = (path: string): boolean =>
      location.includes('*') && (this.#isOutput(path) || (isInstalled(path) && !isInstalled(join(file, location))));
    return loaders
      .flatMap((loader) => unlessFaulty(() => search(loader)))
      .filter(({ file: path }) => !isByChance(path) && basename(path) !== '.env');
  }

  #addDocument({ file, read }: FoundResource, required: boolean): Mention[] {
    if (this.documents.has(file)) return [];
    this.contents.set(file, read());
    const document = beanDocumentParser.parse(file, read());
    this.documents.set(file, document);
    const [fault] = document.faults;
    if (fault === undefined) return mentionsInDocument(document.root!, file);
    // Any other is an error only if a profile leads to it.
    if (required) throw new ContainerError(fault);
    return [];
  }

  #addResource(resource: FoundResource): Mention[] {
    const { file } = resource;
    if (this.contents.has(file)) return [];
    this.contents.set(file, resource.read());
    if (!/\.(?:properties|ya?ml|json)$/.test(file)) return [];
    const entries = unlessFaulty(() => readPropertyDocuments(resource)).flatMap((values) => [...values]);
    for (const [key, value] of entries) this.properties.add(key, value);
    return entries.flatMap(([key, value]) => mentionsInValue(value, file, /basenames?$/.test(key)));
  }
}

function bundleLocations(name: string): string[] {
  const stems = new Set(
    [name, name.replaceAll('.', '/')].flatMap((stem) => (stem.includes(':') ? [stem] : [stem, `classpath*:${stem}`])),
  );
  return [...stems].flatMap((stem) => [`${stem}.properties`, `${stem}_*.properties`]);
}

/** A fault in something that may never be read is left for the run that reads it. */
export function unlessFaulty<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch (error) {
    if (error instanceof ContainerError) return [];
    throw error;
  }
}
