import type * as Saxes from 'saxes';
import { malformedBeanFile } from '../../errors/bean-files.js';
import type { SourceLocation } from '../../errors/container-error.js';
import { MAX_NESTING, nestedTooDeep } from '../../errors/limits.js';
import { requireLibrary } from '../../model/libraries.js';
import type { Positions } from './positions.js';
import { appendChild, BEANS_NAMESPACE, type ElementNode, locationOf, newElement } from './tree.js';
import { Entities } from './xml-entities.js';

type Parser = Saxes.SaxesParser<{ xmlns: true }>;

/** The attributes of these namespaces speak to XML tools, not to the container. */
const W3C_NAMESPACES = 'http://www.w3.org/';
/** Stands on both sides of the markup of an entity, in text. XML allows this character nowhere. */
const MARKUP_FENCE = '\uFFFF';

/** Builds the element tree of well-formed XML. It knows nothing of beans. */
export class XmlTreeBuilder {
  readonly #text: string;
  readonly #file: string;
  readonly #positions: Positions;
  readonly #parser: Parser;
  readonly #open: ElementNode[] = [];
  #lastClosed: ElementNode | undefined;
  #tagOffset = 0;

  constructor(text: string, file: string, positions: Positions) {
    this.#text = text;
    this.#file = file;
    this.#positions = positions;
    this.#parser = this.#buildingParser({});
    // With a seventh handler V8 makes a dictionary of the parser, which halves its speed. Most files need only six.
    if (text.includes('<!DOCTYPE')) this.#parser.on('doctype', (doctype) => this.#declareEntities(doctype));
    this.#parser.on('opentagstart', () => {
      this.#tagOffset = text.lastIndexOf('<', this.#parser.position - 1);
    });
  }

  build(): ElementNode {
    this.#parser.write(this.#text).close();
    return this.#lastClosed!;
  }

  #newParser(options: Saxes.SaxesOptions): Parser {
    const { SaxesParser } = requireLibrary<typeof Saxes>('saxes');
    const parser = new SaxesParser({ ...options, xmlns: true, position: false }) as unknown as Parser;
    parser.on('error', ({ message }) => this.#fail(message));
    return parser;
  }

  #buildingParser(options: Saxes.SaxesOptions): Parser {
    const parser = this.#newParser(options);
    parser.on('opentag', (tag) => this.#openElement(tag));
    parser.on('closetag', () => this.#closeElement());
    parser.on('text', (text) => this.#addText(text));
    parser.on('cdata', (text) => this.#addText(text));
    return parser;
  }

  #openElement(tag: Saxes.SaxesTagNS): void {
    if (this.#open.length >= MAX_NESTING) throw nestedTooDeep(`<${tag.name}>`, this.#here());
    const namespace = tag.uri === BEANS_NAMESPACE || tag.uri === '' ? undefined : tag.uri;
    const element = newElement(tag.local, namespace, this.#positions.at(this.#tagOffset));
    for (const key in tag.attributes) {
      const { uri, local, value } = tag.attributes[key]!;
      if (value.includes(MARKUP_FENCE)) this.#fail(`an entity puts markup into the attribute '${key}'`);
      if (uri === '') element.attributes[local] = value;
      else if (!uri.startsWith(W3C_NAMESPACES)) (element.foreign ??= []).push({ namespace: uri, name: local, value });
    }
    const parent = this.#open.at(-1);
    if (parent !== undefined) appendChild(parent, element);
    this.#open.push(element);
  }

  #closeElement(): void {
    const element = this.#open.pop()!;
    if (element.children !== undefined && element.text?.trim() === '') element.text = undefined;
    this.#lastClosed = element;
  }

  #addText(text: string): void {
    const element = this.#open.at(-1);
    if (element === undefined) return;
    if (text.includes(MARKUP_FENCE)) this.#addTextAndMarkup(text.split(MARKUP_FENCE));
    else element.text = (element.text ?? '') + text;
  }

  #addTextAndMarkup(pieces: readonly string[]): void {
    const resolvePrefix = (prefix: string): string | undefined => this.#parser.resolve(prefix);
    for (const [index, piece] of pieces.entries()) {
      if (index % 2 === 0) this.#addText(piece);
      else this.#buildingParser({ fragment: true, resolvePrefix }).write(piece).close();
    }
  }

  /** saxes reads no DOCTYPE, and takes whatever an entity stands for as text. */
  #declareEntities(doctype: string): void {
    const entities = new Entities(doctype, this.#text.length, () => this.#here());
    for (const name of entities.names) {
      const get = (): string => {
        const xml = entities.use(name);
        return xml.includes('<') ? MARKUP_FENCE + xml + MARKUP_FENCE : this.#unescape(xml);
      };
      Object.defineProperty(this.#parser.ENTITIES, name, { get });
    }
  }

  #unescape(xml: string): string {
    if (!xml.includes('&')) return xml;
    let plain = '';
    const parser = this.#newParser({ fragment: true });
    parser.on('text', (text) => (plain += text));
    parser.write(xml).close();
    return plain;
  }

  #fail(message: string): never {
    throw malformedBeanFile('XML', this.#explain(message.replace(/\.$/, '')), this.#here());
  }

  #explain(problem: string): string {
    // saxes closes the open element before it finds that the names differ.
    const unclosed = problem === 'unexpected close tag' ? this.#lastClosed : undefined;
    return unclosed === undefined ? problem : `<${unclosed.name}> of line ${unclosed.line} is not closed`;
  }

  #here(): SourceLocation {
    const offset = Math.min(this.#parser.position, this.#text.length) - 1;
    return locationOf(this.#positions.at(Math.max(0, offset)), this.#file);
  }
}
