import { ancestorsOf, type Annotation, type ContainerError, type Declaration } from 'roastery';
import { type Argument, argumentFor } from './arguments.js';
import { type BeanMethod, type DeclaredBean, markedMethodsOf, type WebBean } from './beans.js';
import type { Conversions } from './conversions.js';
import { duplicateRoute, notAController } from './errors.js';
import type { Faults } from './faults.js';
import { joinPaths, pathOf, patternsOf } from './paths.js';
import { statusOf, type Vocabulary } from './vocabulary.js';

export type HttpMethod = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** A controller's method, with all that its declarations say. */
export interface Route<Bean = WebBean> {
  readonly httpMethod: HttpMethod;
  /** Below the plugin's prefix. */
  readonly url: string;
  readonly bean: Bean;
  readonly method: BeanMethod;
  readonly args: readonly Argument[];
  readonly status: number | undefined;
}

export interface RouteContext {
  readonly conversions: Conversions;
  readonly vocabulary: Vocabulary;
  readonly prefix: string;
  readonly faults: Faults;
  /** Collects the classes that input becomes an instance of. */
  readonly classes: Set<Declaration>;
}

const MAPPINGS = new Map<string, HttpMethod>([
  ['GetMapping', 'GET'],
  ['PostMapping', 'POST'],
  ['PutMapping', 'PUT'],
  ['PatchMapping', 'PATCH'],
  ['DeleteMapping', 'DELETE'],
]);

export function routesOf<Bean extends DeclaredBean>(beans: readonly Bean[], context: RouteContext): Route<Bean>[] {
  const controllers = beans.filter((bean) => isController(bean, context.vocabulary));
  const routes = controllers.flatMap((bean) => routesOfController(bean, context));
  refuseClashes(routes, context.faults);
  return routes;
}

/** One fault for each bean that has a mapping and is no controller, so that its routes are not served. */
export function unservedAmong(beans: readonly DeclaredBean[], vocabulary: Vocabulary): ContainerError[] {
  return beans.flatMap((bean) => {
    const mapped = ancestorsOf(bean.type.declaration)
      .flatMap(({ declaration }) => declaration.annotatedMembers)
      .find(({ annotations }) => annotations.some((it) => isMapping(it, vocabulary)));
    if (mapped === undefined || isController(bean, vocabulary)) return [];
    return notAController({ bean: bean.name, method: mapped.name, location: mapped.location });
  });
}

/** As in Spring, either decorator makes a controller. So does a decorator of the user's own with the tag `@component`. */
export function isController({ type }: DeclaredBean, vocabulary: Vocabulary): boolean {
  const isMark = ({ name, declaration }: Annotation): boolean =>
    name === 'Controller' || declaration?.tags.component !== undefined;
  return type.declaration.annotations.some(isMark) || vocabulary.findOnType(type, 'RequestMapping') !== undefined;
}

export function isAdvice({ type }: DeclaredBean, vocabulary: Vocabulary): boolean {
  return vocabulary.findOnType(type, 'ControllerAdvice') !== undefined;
}

function routesOfController<Bean extends DeclaredBean>(bean: Bean, context: RouteContext): Route<Bean>[] {
  const { vocabulary, prefix, faults } = context;
  const attempt = <T>(step: () => T): T | undefined => faults.attempt(step, bean.name);
  const isOurs = (annotation: Annotation): boolean => isMapping(annotation, vocabulary);
  const base = vocabulary.findOnType(bean.type, 'RequestMapping');
  return markedMethodsOf(bean, isOurs, faults).flatMap((method) => {
    const responseStatus =
      vocabulary.find(method.annotations, 'ResponseStatus') ?? vocabulary.findOnType(bean.type, 'ResponseStatus');
    const status = responseStatus && attempt(() => statusOf(responseStatus, method));
    return method.annotations.filter(isOurs).flatMap((mapping) => {
      const httpMethod = MAPPINGS.get(mapping.declaration!.name)!;
      const url = attempt(() => joinPaths(pathOf(base, method), pathOf(mapping, method)));
      const route = { ...context, method, httpMethod, url: url && prefix + url };
      const args = method.parameters.flatMap((parameter) => attempt(() => argumentFor(parameter, route)) ?? []);
      return url === undefined ? [] : { httpMethod, url, bean, method, args, status };
    });
  });
}

function isMapping({ declaration, location }: Annotation, vocabulary: Vocabulary): boolean {
  return MAPPINGS.has(declaration?.name ?? '') && vocabulary.is(declaration, declaration!.name, location);
}

function refuseClashes(routes: readonly Route<DeclaredBean>[], faults: Faults): void {
  const known = new Map<string, BeanMethod>();
  for (const { httpMethod, url, method } of routes) {
    const patterns = faults.attempt(() => patternsOf(httpMethod, url, method), method.bean) ?? [];
    const other = patterns.map((pattern) => known.get(pattern)).find((it) => it !== undefined);
    if (other !== undefined) faults.report(duplicateRoute(`${httpMethod} ${url}`, [other, method]), method.bean);
    else for (const pattern of patterns) known.set(pattern, method);
  }
}
