// What a piece of code or a bean file may ask for at run time. Profiles and conditions are ignored, and a text that
// only looks like a reference is tried too: taking too much costs a little space, and too little a failed start.

import { splitLocations } from '../../environment/resources.js';
import { type Annotation, Declaration } from '../../model/declaration.js';
import { CACHE_ELEMENT_READER, cacheStandIn } from '../../readers/beans/built-in/caches.js';
import { locationOfPackage } from '../../readers/beans/component-scan.js';
import { isOptions, listOf, readableArguments } from '../../readers/components/arguments.js';
import { foldersOfClasses } from '../../readers/components/component-scan.js';
import { referenceIn } from '../../readers/components/imports.js';
import { splitPackages } from '../../readers/components/packages.js';
import { type ElementNode, springNamespace } from '../../readers/documents/tree.js';

export interface Mention {
  /** A `sibling` is a path from any resource that is held. */
  readonly kind: 'scan' | 'beanFile' | 'resource' | 'sibling' | 'bundle' | 'reference';
  /** It may hold placeholders. */
  readonly text: string;
  /** The file that says it, beside which a relative path starts. */
  readonly file: string;
  /** Those of a scan's locations that take files out again. */
  readonly except?: readonly string[];
  /** The scan may choose any class or interface, and not only components. */
  readonly isFull?: boolean;
  /** It counts only if one of these classes takes a `Resource`. Any other file that a bean names is not ours to copy. */
  readonly forClasses?: readonly string[];
  /** The user named it for this build, so it is an error if it leads nowhere. */
  readonly required?: boolean;
}

const REFERENCE = /[^\s"'`(),;<>{}]+#[\p{ID_Continue}$.]+|(?:[\p{ID_Continue}$-]+\.)+\p{Lu}[\p{ID_Continue}$]*/gu;
const RESOURCE = /^classpath\*?:|\.(?:properties|ya?ml|json|xml|sql)$/;
const STRING_LITERAL = /(["'`])([^"'`\n]{1,300})\1/g;
const LOCATING_CALL = /\.(getResources?|createRelative|loadBeanDefinitions|scan)\(([^()]{1,2000})\)/g;
const MAY_BE_FILE = /^[^\s#]*(?:\.\w+|\})$/;
const BUNDLE_NAME = /^[\w$:{}./-]+$/;

/** From the string literals and `@imports` tags of a module: what selectors and registrars name. */
export function mentionsInCode(text: string, file: string): Mention[] {
  const literals = Array.from(text.matchAll(STRING_LITERAL), (match) => match[2]!);
  const hasBundles = /basename\w*\s*[(=]/i.test(text) && text.includes('MessageSource');
  return literals.flatMap((literal) => [
    ...referencesIn(literal, file),
    ...(literal.startsWith('classpath') ? mentions('resource', [literal], file) : []),
    ...(hasBundles && BUNDLE_NAME.test(literal) ? mentions('bundle', [literal], file) : []),
  ]);
}

/** The locations that a module gives to a resource loader, a reader or a scanner. They start from the root. */
export function mentionsInCalls(text: string, inRoot: string): Mention[] {
  return [...text.matchAll(LOCATING_CALL)].flatMap(([, method, args]) => {
    // What a template leaves open may be any name.
    const locations = Array.from(args!.matchAll(STRING_LITERAL), ([, quote, literal]) =>
      quote === '`' ? literal!.replace(/\$\{[^}]*\}/g, '*') : literal!,
    ).filter((location) => /[\p{L}\d]|^\.$/u.test(location.replace(/^\w+\*?:/, '')));
    if (method === 'scan') return locations.length > 0 && scansByItself(text) ? fullScansOf(locations, inRoot) : [];
    const kind = method === 'createRelative' ? 'sibling' : method === 'loadBeanDefinitions' ? 'beanFile' : 'resource';
    return mentions(kind, locations, inRoot);
  });
}

/** Whether a module may scan with rules of its own. */
export function scansByItself(text: string): boolean {
  return /BeanDefinitionScanner|\btypes\.scan\(/.test(text);
}

export function mentionsInAnnotation(annotation: Annotation): { mentioned: Mention[]; declarations: Declaration[] } {
  const { name, declaration, location } = annotation;
  const args = readableArguments(annotation);
  const leaves = leavesOf(args);
  const texts = leaves.filter((leaf) => typeof leaf === 'string');
  const mentioned = texts.flatMap((text) => referencesIn(text, location.file));
  const imports = declaration?.tags['imports'] ?? [];
  for (const text of [...imports, ...(declaration?.tags['enabledBy'] ?? [])])
    mentioned.push(...mentions('reference', [referenceIn(text)], declaration!.location!.file));

  if (name === 'ImportResource') mentioned.push(...mentions('beanFile', texts, location.file));
  if (name === 'PropertySource') mentioned.push(...mentions('resource', texts.slice(0, 1), location.file));
  if (name === 'ComponentScan') {
    const scan = isOptions(args[0]) && args[0]['includeFilters'] !== undefined ? fullScansOf : scansOf;
    mentioned.push(...scan(basePackagesOf(args[0], annotation), location.file));
  }
  // Its registrar may scan a folder that it is given or, by default, that of the file.
  if (imports.length > 0 && (texts.length > 0 || declaration!.signatures[0]?.parameters.length !== 0)) {
    mentioned.push(...fullScansOf(texts, location.file));
  }
  return { mentioned, declarations: leaves.filter((leaf) => leaf instanceof Declaration) };
}

export function mentionsInDocument(root: ElementNode, file: string): Mention[] {
  const elements = [root];
  for (const element of elements) for (const child of element.children ?? []) elements.push(child);
  const hasBundles = elements.some((element) => textsOf(element).some((text) => /^basenames?$/.test(text)));
  const classes = elements.flatMap(({ attributes }) => attributes['class'] ?? []);
  return filesNamedIn(root, classes, file).concat(
    elements.flatMap((element) => {
      const { name, attributes } = element;
      const standIn =
        element.namespace === springNamespace('cache') ? CACHE_ELEMENT_READER : cacheStandIn(attributes['class'] ?? '');
      if (standIn !== undefined)
        return mentions('reference', [standIn], file).concat(
          textsOf(element).flatMap((text) => mentionsInValue(text, file)),
        );
      if (name === 'import') return mentions('beanFile', [attributes['resource'] ?? ''], file);
      if (name === 'component-scan') {
        const packages = attributes['base-package']?.split(/[\s,;]+/).filter(Boolean) ?? [];
        const locations = packages.map((one) => locationOfPackage(one, attributes['resource-pattern']));
        const parts = [attributes['name-generator'], attributes['scope-resolver']].filter((it) => it !== undefined);
        const scan = element.children?.some((child) => child.name === 'include-filter') ? fullScansOf : scansOf;
        return [...scan(locations, file), ...mentions('reference', parts, file)];
      }
      return textsOf(element).flatMap((text) => mentionsInValue(text, file, hasBundles));
    }),
  );
}

/** A definition that names no class may have that of any other, as a child or as a factory's product. */
function filesNamedIn(root: ElementNode, classes: readonly string[], file: string): Mention[] {
  const todo: [ElementNode, readonly string[]][] = [[root, classes]];
  const found: Mention[] = [];
  for (const [element, outer] of todo) {
    const own = element.attributes['class'];
    const forClasses = own === undefined ? outer : [own];
    for (const child of element.children ?? []) todo.push([child, forClasses]);
    const values = [element.attributes['value'], element.text, ...(element.foreign ?? []).map(({ value }) => value)];
    for (const text of values.flatMap((value) => splitLocations(value ?? '')))
      if (MAY_BE_FILE.test(text.trim())) found.push({ kind: 'resource', text: text.trim(), file, forClasses });
  }
  return found;
}

/** A value of a bean file or a property file. */
export function mentionsInValue(value: string, file: string, hasBundles = false): Mention[] {
  const items = value.split(',').map((item) => item.trim());
  return [
    ...referencesIn(value, file),
    ...mentions('reference', /^\p{Lu}[\w$]*$|\$\{/u.test(value) ? [value] : [], file),
    ...mentions(
      'resource',
      items.filter((item) => RESOURCE.test(item.replace(/}$/, ''))),
      file,
    ),
    ...mentions('bundle', hasBundles ? items.filter((item) => BUNDLE_NAME.test(item)) : [], file),
  ];
}

export function scansOf(locations: readonly string[], file: string): Mention[] {
  const except = locations.filter((location) => location.startsWith('!'));
  const wanted = locations.length === 0 ? ['.'] : locations.filter((location) => !except.includes(location));
  return wanted.map((text) => ({ kind: 'scan', text, file, except }));
}

export function fullScansOf(locations: readonly string[], file: string): Mention[] {
  return scansOf(locations, file).map((mention) => ({ ...mention, isFull: true }));
}

export function mentions(kind: Mention['kind'], texts: readonly string[], file: string): Mention[] {
  return texts.map((text) => ({ kind, text, file }));
}

function referencesIn(text: string, file: string): Mention[] {
  const references = text.length > 10_000 || !/#|\.\p{Lu}/u.test(text) ? [] : (text.match(REFERENCE) ?? []);
  // In `a.B.CONSTANT` and `./b.ts#B.method`, the type may be all but the last name.
  return mentions(
    'reference',
    references.flatMap((reference) => [reference, reference.replace(/\.[^.#/]+$/, '')]),
    file,
  );
}

function textsOf({ attributes, foreign = [], text }: ElementNode): string[] {
  const values = [...Object.values(attributes), ...foreign.flatMap(({ name, value }) => [name, value]), text?.trim()];
  return values.filter((value) => value !== undefined);
}

function basePackagesOf(options: unknown, scan: Annotation): string[] {
  const { basePackages, basePackageClasses } = isOptions(options) ? options : { basePackages: options };
  const folders = listOf(basePackages)
    .filter((folder) => typeof folder === 'string')
    .flatMap((folder) => (folder.includes('${') ? folder : [...new Set([folder, ...splitPackages(folder)])]));
  return [...folders, ...foldersOfClasses(listOf(basePackageClasses), scan)];
}

function leavesOf(value: unknown): unknown[] {
  const isLeaf = typeof value !== 'object' || value === null || value instanceof Declaration;
  return isLeaf ? [value] : Object.values(value).flatMap(leavesOf);
}
