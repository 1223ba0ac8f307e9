import { dirname } from 'node:path';
import { unknownClassInFile } from '../../errors/bean-files.js';
import { locate } from '../../errors/container-error.js';
import type { Declaration } from '../../model/declaration.js';
import type { BeanDefinition } from '../../model/definition.js';
import { ancestorsOf } from '../../model/hierarchy.js';
import { report } from '../components/faults.js';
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
    children.flatMap((filter) => {
      try {
        return filter.name === name ? readFilter(filter, section) : [];
      } catch (error) {
        report(locate(error, locationOf(filter, file)), context);
        return [];
      }
    });
  const packages = splitNames(fillLocation(attributes['base-package']!, context));
  const locations = packages.map((name) => locationOfPackage(name, attributes['resource-pattern']));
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

/** The scanner knows folders, globs and plain dotted names. This turns Java's patterns into globs. */
export function locationOfPackage(name: string, resourcePattern: string | undefined): string {
  if (!resourcePattern && !(name.includes('*') && DOTTED_PACKAGE.test(name))) return name;
  const folder = DOTTED_PACKAGE.test(name) ? `classpath:${name.replaceAll('.', '/')}` : name;
  return `${folder}/${(resourcePattern || '**/*.class').replace(/\.class$/, SOURCE_EXTENSIONS)}`;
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
      // The application may have a package of that name too, and its own decorator comes first.
      const isUsers =
        OWN_ANNOTATIONS.test(expression) && context.sources.find(expression, file)?.location !== undefined;
      const simpleName = isUsers ? expression : expression.replace(OWN_ANNOTATIONS, '');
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
