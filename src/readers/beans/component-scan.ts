import { dirname, join } from 'node:path';
import { unknownClassInFile } from '../../errors/bean-files.js';
import type { Declaration } from '../../model/declaration.js';
import type { BeanDefinition } from '../../model/definition.js';
import { ancestorsOf } from '../../model/hierarchy.js';
import type { Sources } from '../../model/sources.js';
import { annotatedWith, assignableTo, namedLike } from '../components/filters.js';
import { type ClassFilter, scanComponents } from '../components/register.js';
import { type ElementNode, locationOf } from '../documents/tree.js';
import { fillLocation } from './document-set.js';
import { type Defaults, escapeRegExp, flagOr, type Section, splitNames } from './section.js';

const DOTTED_PACKAGE = /^[\p{L}_$*][^/\\@]*$/u;
const SOURCE_EXTENSIONS = '.{ts,tsx,mts,cts,js,jsx,mjs,cjs}';
/** The packages of the Java annotations that roastery has under the same simple names. */
const OWN_ANNOTATIONS = /^(?:org\.springframework|org\.aspectj|roastery)[\w.]*[.#](?=\w+$)/;

export function readComponentScan(element: ElementNode, section: Section): void {
  const { attributes, children = [] } = element;
  const { context, defaults, file } = section;
  const filtersOf = (name: string): ClassFilter[] =>
    children.filter((child) => child.name === name).map((filter) => readFilter(filter, section));
  const packages = splitNames(fillLocation(attributes['base-package']!, context));
  const locations = packages.flatMap((name) => locationsOf(name, attributes['resource-pattern'], context.sources));
  const options = {
    base: dirname(file),
    includeFilters: filtersOf('include-filter'),
    excludeFilters: filtersOf('exclude-filter'),
    useDefaultFilters: flagOr(attributes['use-default-filters'], true),
    lazyInit: defaults.lazyInit,
    scopedProxy: (attributes['scoped-proxy'] ?? 'no') !== 'no',
    defaults: (beanName: string) => defaultsFor(beanName, defaults),
  };
  section.draft.later(() => scanComponents(locations, context, options), locationOf(element, file));
}

/** The package `a.b` is the module `a/b` and all below the folder `a/b`, on the classpath. */
function locationsOf(name: string, resourcePattern: string | undefined, { classpath, files }: Sources): string[] {
  if (!DOTTED_PACKAGE.test(name)) return [name];
  const path = name.replaceAll('.', '/');
  const below = (resourcePattern || '**/*.class').replace(/\.class$/, SOURCE_EXTENSIONS);
  const patterns = [path + SOURCE_EXTENSIONS, `${path}/${below}`];
  const exists = (root: string, pattern: string): boolean => files.glob(root, pattern).length > 0;
  const found = classpath.flatMap((root) =>
    patterns.filter((pattern) => exists(root, pattern)).map((pattern) => join(root, pattern)),
  );
  // What is not on the classpath may be the name of an installed package.
  return found.length > 0 ? found : [name];
}

function readFilter(filter: ElementNode, { context, file }: Section): ClassFilter {
  const expression = fillLocation(filter.attributes['expression']!, context);
  const location = locationOf(filter, file);
  const find = (): Declaration => {
    const declaration = context.sources.find(expression, file);
    if (declaration === undefined) throw unknownClassInFile(expression, location);
    return declaration;
  };
  switch (filter.attributes['type']) {
    case 'annotation': {
      const simpleName = expression.replace(OWN_ANNOTATIONS, '');
      return annotatedWith(/^\w+$/.test(simpleName) ? simpleName : find());
    }
    case 'assignable':
      return assignableTo(find());
    case 'regex':
      return namedLike(expression, location);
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
  const { autowire, candidates, initMethod, destroyMethod } = defaults;
  return {
    autowire,
    autowireCandidate: candidates?.test(beanName) ?? true,
    initMethod,
    initMethodOptional: true,
    destroyMethod,
    destroyMethodOptional: true,
  };
}
