import { decodeText } from '../../environment/text-decoding.js';
import { misplacedElement, notABeanFile } from '../../errors/bean-files.js';
import { NONE } from '../../model/basics.js';
import { Positions, withUnixLineEnds } from './positions.js';
import {
  appendChild,
  BEANS_NAMESPACE,
  type ElementNode,
  type ForeignAttribute,
  locationOf,
  newElement,
  type Report,
  springNamespace,
} from './tree.js';
import { type Locator, validateTree, type Validation } from './validate.js';
import { BEANS, OLD_BEANS } from './vocabulary.js';
import { XmlTreeBuilder } from './xml-tree.js';

const P_NAMESPACE = springNamespace('p');
const C_NAMESPACE = springNamespace('c');

const DECLARATION = /^\s*<\?xml\s[^>]*\?>/;
const DECLARED_ENCODING = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/;
const OLD_SCHEMA = /spring-beans-[23]\.\d\.xsd/;
const HOW_TO_DECLARE = 'declare its encoding in the first line: <?xml version="1.0" encoding="ISO-8859-1"?>';

/** Parses and validates an XML bean file. `p:` and `c:` attributes become the elements that they stand for. */
export function parseXml(file: string, bytes: Uint8Array, report: Report): ElementNode {
  const text = decode(file, bytes);
  const positions = new Positions(text);
  const locate: Locator = (element, attribute) => {
    const offset =
      attribute === undefined ? undefined : offsetOfAttribute(text, positions.offsetOf(element), attribute);
    return locationOf(offset === undefined ? element : positions.at(offset), file);
  };

  const root = new XmlTreeBuilder(text, file, positions).build();
  if (root.name !== 'beans' || root.namespace !== undefined) {
    throw notABeanFile(root.name, root.namespace, BEANS_NAMESPACE, locate(root));
  }
  const isOld = OLD_SCHEMA.test(text) || !text.includes(BEANS_NAMESPACE);
  expandShorthands(root);
  validateTree(root, { locate, report }, isOld ? OLD_BEANS : BEANS);
  requireSectionsLast(root, { locate, report });
  return root;
}

function decode(file: string, bytes: Uint8Array): string {
  const encoding = DECLARED_ENCODING.exec(String.fromCharCode(...bytes.subarray(0, 256)))?.[1];
  const text = withUnixLineEnds(decodeText(bytes, file, { encoding, howToDeclare: HOW_TO_DECLARE }));
  // The declaration has done its work. Once it is blank, a stray line before it does no harm.
  return text.replace(DECLARATION, (declaration) => declaration.replace(/./g, ' '));
}

function offsetOfAttribute(text: string, tagOffset: number, name: string): number | undefined {
  const attribute = /([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')|>/g;
  attribute.lastIndex = tagOffset;
  for (let match = attribute.exec(text); match?.[1] !== undefined; match = attribute.exec(text)) {
    if (match[1] === name) return match.index;
  }
  return undefined;
}

function expandShorthands(element: ElementNode): void {
  for (const child of element.children ?? NONE) expandShorthands(child);
  if (element.foreign === undefined || element.name !== 'bean' || element.namespace !== undefined) return;
  const isShorthand = ({ namespace }: ForeignAttribute): boolean => [P_NAMESPACE, C_NAMESPACE].includes(namespace);
  // Spring's DOM hands out attributes by name, which shows in the order in which setters are called.
  const shorthands = element.foreign.filter(isShorthand).sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const attribute of shorthands) appendChild(element, elementFor(attribute, element));
  const others = element.foreign.filter((attribute) => !isShorthand(attribute));
  element.foreign = others.length === 0 ? undefined : others;
}

function elementFor({ namespace, name, value }: ForeignAttribute, bean: ElementNode): ElementNode {
  const isReference = name.endsWith('-ref');
  const target = name.replace(/-ref$/, '').replace(/-+(.)/g, (_, initial: string) => initial.toUpperCase());
  const isIndex = namespace === C_NAMESPACE && target.startsWith('_');
  const attributes: ElementNode['attributes'] = isIndex ? { index: target.slice(1) } : { name: target };
  attributes[isReference ? 'ref' : 'value'] = value;
  return newElement(namespace === P_NAMESPACE ? 'property' : 'constructor-arg', undefined, bean, attributes);
}

function requireSectionsLast({ children = [] }: ElementNode, validation: Validation): void {
  let isAfterSection = false;
  for (const child of children) {
    const isSection = child.name === 'beans' && child.namespace === undefined;
    if (isSection) requireSectionsLast(child, validation);
    else if (isAfterSection)
      validation.report(
        misplacedElement(child.name, 'follows a nested <beans>, which must come last', validation.locate(child)),
      );
    isAfterSection ||= isSection;
  }
}
