import { dirname } from 'node:path';
import { unknownClassInFile } from '../../errors/bean-files.js';
import { scopeResolverWithProxy } from '../../errors/components.js';
import { locate } from '../../errors/container-error.js';
import type { MaybeAsync } from '../../model/basics.js';
import type { Declaration } from '../../model/declaration.js';
import type { BeanDefinition } from '../../model/definition.js';
import { ancestorsOf } from '../../model/hierarchy.js';
import { report } from '../components/faults.js';
import { annotatedWith, assignableTo, namedLike } from '../components/filters.js';
import { scanPackages } from '../components/packages.js';
import type { ClassFilter, ScanOptions } from '../components/register.js';
import { customFilter, customNames, customScopes } from '../components/scan-hooks.js';
import { componentName, qualifiedName } from '../components/stereotypes.js';
import { type ElementNode, locationOf } from '../documents/tree.js';
import { fillLocation } from './document-set.js';
import { type Defaults, escapeRegExp, flagOr, type Section, splitNames } from './section.js';

const DOTTED_PACKAGE = /^[\p{L}_$*][^/\\@]*$/u;
const SOURCE_EXTENSIONS = '.{ts,tsx,mts,cts,js,jsx,mjs,cjs}';
/** The packages of the Java annotations that roastery has under the same simple names. */
const OWN_ANNOTATIONS = /^(?:org\.springframework|org\.aspectj|roastery)[\w.]*[.#](?=\w+$)/;

/** What Spring's own name generators and scope resolvers do. */
const SPRING_PARTS: Readonly<Record<string, ScanOptions>> = {
  'org.springframework.context.annotation.AnnotationBeanNameGenerator': { nameOf: componentName },
  'org.springframework.context.annotation.FullyQualifiedAnnotationBeanNameGenerator': { nameOf: qualifiedName },
  'org.springframework.beans.factory.support.DefaultBeanNameGenerator': {
    nameOf: ({ dottedName }) => `${dottedName}#0`,
  },
  'org.springframework.context.annotation.AnnotationScopeMetadataResolver': {},
};

export function readComponentScan(element: ElementNode, section: Section): void {
  const { attributes } = element;
  const { context, defaults, file } = section;
  const at = locationOf(element, file);
  if (attributes['scope-resolver'] && attributes['scoped-proxy']) throw scopeResolverWithProxy(at);
  const targets = splitNames(fillLocation(attributes['base-package']!, context)).map((name) => ({
    location: locationOfPackage(name, attributes['resource-pattern']),
    within: name.replace(/(?<=\w)\.$/, ''),
  }));
  const scan = async (): Promise<void> => {
    const options: ScanOptions = {
      base: dirname(file),
      includeFilters: await filtersOf(element, 'include-filter', section),
      excludeFilters: await filtersOf(element, 'exclude-filter', section),
      useDefaultFilters: flagOr(attributes['use-default-filters'], true),
      lazyInit: defaults.lazyInit,
      scopedProxy: (attributes['scoped-proxy'] ?? 'no') !== 'no',
      defaults: (beanName) => defaultsFor(beanName, defaults),
      ...(await partNamedBy(element, 'name-generator', section)),
      ...(await partNamedBy(element, 'scope-resolver', section)),
    };
    await scanPackages(targets, context, options, at);
  };
  section.draft.later(scan, at);
}

async function partNamedBy(
  element: ElementNode,
  attribute: 'name-generator' | 'scope-resolver',
  section: Section,
): Promise<ScanOptions> {
  const className = element.attributes[attribute];
  if (!className || Object.hasOwn(SPRING_PARTS, className)) return SPRING_PARTS[className ?? ''] ?? {};
  const type = findClassAt(element, className, section);
  return attribute === 'name-generator'
    ? { nameOf: await customNames(type, section.context) }
    : { scopeOf: await customScopes(type, section.context) };
}

async function filtersOf({ children = [] }: ElementNode, name: string, section: Section): Promise<ClassFilter[]> {
  const filters: ClassFilter[] = [];
  for (const filter of children.filter((child) => child.name === name)) {
    try {
      filters.push(await readFilter(filter, section));
    } catch (error) {
      report(locate(error, locationOf(filter, section.file)), section.context);
    }
  }
  return filters;
}

function findClassAt(element: ElementNode, reference: string, { context, file }: Section): Declaration {
  const declaration = context.sources.find(reference, file);
  if (declaration === undefined) throw unknownClassInFile(reference, locationOf(element, file));
  return declaration;
}

/** The scanner knows folders, globs and plain dotted names. This turns Java's patterns into globs. */
export function locationOfPackage(name: string, resourcePattern: string | undefined): string {
  if (!resourcePattern && !(name.includes('*') && DOTTED_PACKAGE.test(name))) return name;
  const folder = DOTTED_PACKAGE.test(name) ? `classpath:${name.replace(/\.$/, '').replaceAll('.', '/')}` : name;
  return `${folder}/${(resourcePattern || '**/*.class').replace(/\.class$/, SOURCE_EXTENSIONS)}`;
}

function readFilter(filter: ElementNode, section: Section): MaybeAsync<ClassFilter> {
  const expression = fillLocation(filter.attributes['expression']!, section.context);
  const find = (): Declaration => findClassAt(filter, expression, section);
  switch (filter.attributes['type']) {
    case 'annotation': {
      // The application may have a package of that name too, and its own decorator comes first.
      const isUsers =
        OWN_ANNOTATIONS.test(expression) &&
        section.context.sources.find(expression, section.file)?.location !== undefined;
      const simpleName = isUsers ? expression : expression.replace(OWN_ANNOTATIONS, '');
      return annotatedWith(/^\w+$/.test(simpleName) ? simpleName : find());
    }
    case 'assignable':
      return assignableTo(find());
    case 'regex':
      return namedLike(expression, locationOf(filter, section.file));
    case 'custom':
      return customFilter(find(), section.context);
    default:
      return matchingTypePattern(expression);
  }
}

/** In AspectJ's patterns `*` is part of a name, `..` any number of packages, and a final `+` adds the subtypes. */
function matchingTypePattern(pattern: string): ClassFilter {
  const translate = (piece: string): string => piece.split('*').map(escapeRegExp).join('[^.]*');
  const source = pattern.replace(/\+$/, '').split('..').map(translate).join('\\.(?:[^.]+\\.)*');
  const wholeName = new RegExp(pattern === '*' ? '' : `^${source}$`);
  const matches = ({ dottedName }: Declaration): boolean => wholeName.test(dottedName);
  if (!pattern.endsWith('+')) return matches;
  return (candidate) => ancestorsOf(candidate).some(({ declaration }) => matches(declaration));
}

function defaultsFor(beanName: string, defaults: Defaults): Partial<BeanDefinition> {
  const { autowire, dependencyCheck, candidates, initMethod, destroyMethod } = defaults;
  return {
    autowire,
    dependencyCheck,
    autowireCandidate: candidates?.test(beanName) ?? true,
    initMethod,
    initMethodOptional: true,
    destroyMethod,
    destroyMethodOptional: true,
  };
}
