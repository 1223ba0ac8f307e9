import { importCycle, nameUsedTwice, tooManyImports } from '../../errors/bean-files.js';
import { ContainerError, locate } from '../../errors/container-error.js';
import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import { NONE } from '../../model/basics.js';
import { type Type, UNKNOWN } from '../../model/types.js';
import { report } from '../components/faults.js';
import { type ElementNode, locationOf } from '../documents/tree.js';
import type { ReaderContext } from '../reader-context.js';
import { baseOfGeneratedName, namesOf, readBean, unreadBean } from './bean.js';
import type { DocumentSet } from './document-set.js';
import type { Draft } from './draft.js';
import { decorateBean, readForeignBean, readForeignValue } from './handlers.js';
import { type Defaults, NO_DEFAULTS, readDefaults, type Section } from './section.js';

/** Files that each import the next one twice would otherwise take exponential time. */
const MOST_REPEATED_ELEMENTS = 500_000;

/** Reads one file, and those that it imports, into a draft. */
export class FileReader {
  readonly #documents: DocumentSet;
  readonly #draft: Draft;
  readonly #context: ReaderContext;
  readonly #openFiles: string[] = [];
  readonly #finishedFiles = new Set<string>();
  #repeatedElements = 0;

  constructor(documents: DocumentSet, draft: Draft, context: ReaderContext) {
    this.#documents = documents;
    this.#draft = draft;
    this.#context = context;
  }

  read(file: string): void {
    if (this.#openFiles.includes(file)) throw importCycle([...this.#openFiles, file]);
    if (this.#openFiles.length >= MAX_NESTING) throw nestedTooDeep('An import');
    const root = this.#documents.open(file);
    if (root === undefined) return;
    this.#openFiles.push(file);
    this.#readSection(root, file, NO_DEFAULTS);
    this.#openFiles.pop();
    this.#finishedFiles.add(file);
  }

  #readSection(beans: ElementNode, file: string, outer: Defaults): void {
    try {
      if (!this.#documents.isActive(beans)) return this.#draft.later(() => noteSkipped(beans, file, this.#context));
    } catch (error) {
      return this.#report(error, beans, file);
    }
    const section = this.#openSection(file, readDefaults(beans, outer));
    const linesByName = new Map<string, number>();
    for (const element of beans.children ?? NONE) {
      try {
        if (this.#finishedFiles.has(file) && ++this.#repeatedElements > MOST_REPEATED_ELEMENTS) throw tooManyImports();
        this.#readElement(element, section, linesByName);
      } catch (error) {
        this.#report(error, element, file);
        const { id } = element.attributes;
        if (id && !this.#draft.isNameInUse(id)) this.#draft.add(id, unreadBean(element, section));
      }
    }
  }

  /** A limit ends the reading of a survey too. */
  #report(error: unknown, element: ElementNode, file: string): void {
    const fault = locate(error, locationOf(element, file));
    if (fault instanceof ContainerError && fault.code === 'LIMIT_EXCEEDED') throw fault;
    report(fault, this.#context);
  }

  #openSection(file: string, defaults: Defaults): Section {
    const readInnerBean = (element: ElementNode): unknown => {
      try {
        return element.namespace === undefined ? readInner(element, section) : readForeignValue(element, section);
      } catch (error) {
        this.#report(error, element, file);
        return null;
      }
    };
    const section: Section = { file, defaults, context: this.#context, draft: this.#draft, readInnerBean };
    return section;
  }

  #readElement(element: ElementNode, section: Section, linesByName: Map<string, number>): void {
    if (element.namespace !== undefined) return readForeignBean(element, section);
    const { attributes } = element;
    switch (element.name) {
      case 'bean':
        return registerBean(element, section, linesByName);
      case 'alias':
        return this.#draft.registerAlias(attributes['name']!, attributes['alias']!, locationOf(element, section.file));
      case 'beans':
        return this.#readSection(element, section.file, section.defaults);
      case 'import':
        for (const { file } of this.#documents.importedBy(element)) this.read(file);
    }
  }
}

function registerBean(element: ElementNode, section: Section, linesByName: Map<string, number>): void {
  const written = namesOf(element);
  const names = written.filter((name) => {
    const line = linesByName.get(name);
    if (line !== undefined)
      report(locate(nameUsedTwice(name, line), locationOf(element, section.file)), section.context);
    return line === undefined;
  });
  for (const name of names) linesByName.set(name, element.line);

  const definition = readBean(element, names[0], section);
  // One that has lost its names is still checked, but must not make the first ambiguous.
  if (names.length === 0 && written.length > 0) definition.autowireCandidate = false;
  const [name, ...aliases] = names.length > 0 ? names : generateNames(element, section);
  section.draft.add(name!, decorateBean(element, name, definition, section));
  for (const alias of aliases) section.draft.registerAlias(name!, alias, definition.location);
}

/** As in Spring, the first unnamed bean of a class also answers to the class's name. */
function generateNames(element: ElementNode, { draft }: Section): string[] {
  const name = draft.generateName(baseOfGeneratedName(element));
  const className = element.attributes['class'];
  return className && !draft.isNameInUse(className) ? [name, className] : [name];
}

function readInner(element: ElementNode, section: Section): unknown {
  const [name] = namesOf(element);
  const definition = decorateBean(element, name, readBean(element, name, section), section);
  return { $value: 'bean', name, definition };
}

/** Whoever then misses one of these beans is told why. Their classes are looked up only at that point. */
function noteSkipped(beans: ElementNode, file: string, context: ReaderContext, profile?: string): void {
  const required = profile ?? beans.attributes['profile'];
  const active = context.environment.getActiveProfiles().map((name) => `'${name}'`);
  const note = `requires profile '${required}' (active: ${active.join(', ') || 'none'})`;
  for (const child of beans.children ?? NONE) {
    if (child.name === 'beans') noteSkipped(child, file, context, required);
    const className = child.attributes['class'];
    if (child.name !== 'bean' || !className) continue;
    context.noteSkipped({
      bean: namesOf(child)[0] ?? className,
      location: locationOf(child, file),
      note,
      get type(): Type {
        return context.sources.find(className, file)?.type ?? UNKNOWN;
      },
    });
  }
}
