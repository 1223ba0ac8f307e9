import type { Annotation, ApplicationContext, Declaration } from 'roastery';
import { type Argument, argumentFor } from './arguments.js';
import { type BeanMethod, markedMethodsOf, type WebBean } from './beans.js';
import { duplicateRoute, invalidPath } from './errors.js';
import { statusOf, type Vocabulary } from './vocabulary.js';

export type HttpMethod = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** A controller's method, with all that its declarations say. */
export interface Route {
  readonly httpMethod: HttpMethod;
  /** Below the plugin's prefix. */
  readonly url: string;
  readonly bean: WebBean;
  readonly method: BeanMethod;
  readonly args: readonly Argument[];
  readonly status: number | undefined;
}

export interface RouteContext {
  readonly context: ApplicationContext;
  readonly vocabulary: Vocabulary;
  readonly prefix: string;
}

const MAPPINGS = new Map<string, HttpMethod>([
  ['GetMapping', 'GET'],
  ['PostMapping', 'POST'],
  ['PutMapping', 'PUT'],
  ['PatchMapping', 'PATCH'],
  ['DeleteMapping', 'DELETE'],
]);

export async function routesOf(beans: readonly WebBean[], routeContext: RouteContext): Promise<Route[]> {
  const classes = new Set<Declaration>();
  const controllers = beans.filter((bean) => isController(bean, routeContext.vocabulary));
  const routes = controllers.flatMap((bean) => routesOfController(bean, routeContext, classes));
  refuseDuplicates(routes);
  // A class that cannot be loaded is to fail the start, not a request.
  const { types } = routeContext.context;
  await types.prepare([...classes]);
  for (const declaration of classes) types.loadClass(declaration);
  return routes;
}

/** As in Spring, either decorator makes a controller. So does a decorator of the user's own with the tag `@component`. */
function isController({ type }: WebBean, vocabulary: Vocabulary): boolean {
  const isMark = ({ name, declaration }: Annotation): boolean =>
    name === 'Controller' || declaration?.tags.component !== undefined;
  return type.declaration.annotations.some(isMark) || vocabulary.findOnType(type, 'RequestMapping') !== undefined;
}

function routesOfController(
  bean: WebBean,
  { context, vocabulary, prefix }: RouteContext,
  classes: Set<Declaration>,
): Route[] {
  const isMapping = ({ declaration, location }: Annotation): boolean => {
    return MAPPINGS.has(declaration?.name ?? '') && vocabulary.is(declaration, declaration!.name, location);
  };
  const base = vocabulary.findOnType(bean.type, 'RequestMapping');
  return markedMethodsOf(bean, isMapping).flatMap((method) => {
    const responseStatus =
      vocabulary.find(method.annotations, 'ResponseStatus') ?? vocabulary.findOnType(bean.type, 'ResponseStatus');
    const status = responseStatus && statusOf(responseStatus, method);
    return method.annotations.filter(isMapping).map((mapping) => {
      const httpMethod = MAPPINGS.get(mapping.declaration!.name)!;
      const url = joinPaths(pathOf(base, method), pathOf(mapping, method));
      const argumentContext = { context, vocabulary, classes, method, httpMethod, url: prefix + url };
      const args = method.parameters.map((parameter) => argumentFor(parameter, argumentContext));
      return { httpMethod, url, bean, method, args, status };
    });
  });
}

function pathOf(mapping: Annotation | undefined, method: BeanMethod): string {
  const path = mapping?.args[0] ?? '';
  // To Fastify, Spring's /{id} is plain text, and the route would never match.
  if (typeof path !== 'string' || /\/\{\w/.test(path)) throw invalidPath(method);
  return path;
}

function joinPaths(base: string, path: string): string {
  const parts = [base.replace(/\/$/, ''), path].map((part) => part.replace(/^\//, ''));
  return `/${parts.filter((part) => part !== '').join('/')}`;
}

function refuseDuplicates(routes: readonly Route[]): void {
  const known = new Map<string, Route>();
  for (const route of routes) {
    const key = `${route.httpMethod} ${route.url.replace(/(?<!:):\w+/g, ':')}`;
    const other = known.get(key);
    if (other !== undefined) throw duplicateRoute(`${route.httpMethod} ${route.url}`, [other.method, route.method]);
    known.set(key, route);
  }
}
