import type { FoundResource } from '../../environment/resources.js';
import { ContainerError } from '../../errors/container-error.js';
import { NONE } from '../../model/basics.js';
import { report } from '../components/faults.js';
import { beanDocumentParser } from '../documents/parser.js';
import type { BeanDocument, ElementNode } from '../documents/tree.js';
import type { ReaderContext } from '../reader-context.js';

/** Bean files with all that they import. They are fetched ahead, a level of imports at a time, to parse many at once. */
export class DocumentSet {
  readonly #context: ReaderContext;
  readonly #documents = new Map<string, BeanDocument>();
  readonly #opened = new Set<string>();
  readonly #imports = new Map<ElementNode, readonly FoundResource[]>();
  /** A fault met while fetching ahead waits until reading gets there, so that the first one in order is reported. */
  readonly #faults = new Map<ElementNode, unknown>();

  constructor(context: ReaderContext) {
    this.#context = context;
  }

  async load(resources: readonly FoundResource[]): Promise<void> {
    let level = this.#newAmong(resources);
    while (level.length > 0) {
      await this.#parse(level);
      const importsOf = ({ file }: FoundResource): readonly FoundResource[] => {
        const { root } = this.#documents.get(file)!;
        return root === undefined ? NONE : this.#importsBelow(root, file);
      };
      level = this.#newAmong(await this.#context.resources.awaiting(() => level.flatMap(importsOf)));
    }
  }

  /** Reports the faults that parsing has found. Undefined if they left nothing to read. */
  open(file: string): ElementNode | undefined {
    const { root, faults } = this.#documents.get(file)!;
    if (!this.#opened.has(file)) for (const fault of faults) report(new ContainerError(fault), this.#context);
    this.#opened.add(file);
    return root;
  }

  importedBy(element: ElementNode): readonly FoundResource[] {
    if (this.#faults.has(element)) throw this.#faults.get(element);
    return this.#imports.get(element)!;
  }

  /** Whether the profiles let a `<beans>` be read. */
  isActive({ attributes: { profile } }: ElementNode): boolean {
    if (profile === undefined) return true;
    // Spaces separate names, but not the parts of an expression.
    const separators = /[&|(]/.test(profile) ? /[,;]+/ : /(?:[,;]|(?<!!\s*)\s)+/;
    const expressions = profile.split(separators).filter((expression) => expression.trim() !== '');
    return expressions.length === 0 || this.#context.environment.acceptsProfiles(...expressions);
  }

  #newAmong(resources: readonly FoundResource[]): FoundResource[] {
    const byFile = new Map(resources.map((resource) => [resource.file, resource]));
    return [...byFile.values()].filter(({ file }) => !this.#documents.has(file));
  }

  async #parse(resources: readonly FoundResource[]): Promise<void> {
    const files = resources.filter(({ onDisk }) => onDisk).map(({ file }) => file);
    const parsed = await this.#context.sources.parseDocuments(files, beanDocumentParser);
    for (const [index, file] of files.entries()) this.#documents.set(file, parsed[index]!);
    for (const { file, onDisk, read } of resources) {
      if (!onDisk) this.#documents.set(file, beanDocumentParser.parse(file, read()));
    }
  }

  #importsBelow(element: ElementNode, file: string): readonly FoundResource[] {
    if (element.namespace !== undefined) return NONE;
    try {
      if (element.name === 'import') return this.#resolve(element, file);
      if (element.name !== 'beans' || !this.isActive(element)) return NONE;
      return element.children?.flatMap((child) => this.#importsBelow(child, file)) ?? NONE;
    } catch (error) {
      this.#faults.set(element, error);
      return NONE;
    }
  }

  #resolve(element: ElementNode, file: string): FoundResource[] {
    const location = fillLocation(element.attributes['resource']!, this.#context);
    const resources = this.#context.resources.require(location, file);
    this.#imports.set(element, resources);
    // It may have been tried before an async loader had answered.
    this.#faults.delete(element);
    return resources;
  }
}

/** A location takes its placeholders from the environment alone, since it is needed before any other source is. */
export function fillLocation(location: string, { environment }: Pick<ReaderContext, 'environment'>): string {
  return environment.resolveRequiredPlaceholders(location);
}
