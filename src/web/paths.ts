// Fastify's paths, as far as they can be judged without a server.

import type { Annotation } from 'roastery';
import { invalidPath, type MethodPlace, refusedRoute } from './errors.js';

const OPTIONAL_VARIABLE = /(\/:[^/()]*?)\?(\/?)/;
/** Two colons stand for one that is plain text. */
const VARIABLE = /::|:[^/(.-]*/g;

export function pathOf(mapping: Annotation | undefined, method: MethodPlace): string {
  const path = mapping?.args[0] ?? '';
  // To Fastify, Spring's /{id} is plain text, and the route would never match.
  if (typeof path !== 'string' || /\/\{\w/.test(path)) throw invalidPath(method);
  return path;
}

export function joinPaths(base: string, path: string): string {
  const parts = [base.replace(/\/$/, ''), path].map((part) => part.replace(/^\//, ''));
  return `/${parts.filter((part) => part !== '').join('/')}`;
}

export function pathVariablesOf(url: string): string[] {
  const named = [...url.replaceAll('::', '').matchAll(/:([^/(.?:-]+)/g)].map(([, name]) => name!);
  return url.endsWith('*') ? [...named, '*'] : named;
}

/** A route without the names and regular expressions of its variables. Fastify refuses two that are then alike. */
export function patternsOf(httpMethod: string, url: string, method: MethodPlace): string[] {
  const refuse = (reason: string): never => {
    throw refusedRoute(method, `${httpMethod} ${url}`, reason);
  };
  const optional = OPTIONAL_VARIABLE.exec(url);
  if (optional !== null && optional.index + optional[0].length < url.length)
    refuse('only the last variable can be optional');
  const paths = optional ? ['$1$2', '$2'].map((kept) => url.replace(OPTIONAL_VARIABLE, kept) || '/') : [url];
  return paths.map((path) => {
    const pattern = withoutExpressions(path, refuse);
    if (/\*./.test(pattern.replace(/::|:[^/]*/g, ':'))) refuse('a wildcard must come last');
    return `${httpMethod} ${pattern.replace(VARIABLE, (found) => (found === '::' ? found : ':'))}`;
  });
}

/** Leaves `()` in the place of the regular expression of each variable. */
function withoutExpressions(path: string, refuse: (reason: string) => never): string {
  const variable = [...path.matchAll(VARIABLE)].find(
    ({ 0: text, index }) => text !== '::' && path[index + text.length] === '(',
  );
  if (variable === undefined) return path;
  const start = variable.index + variable[0].length;
  const end = endOfBrackets(path, start);
  if (end === undefined || !isRegExp(path.slice(start, end))) refuse(`${variable[0]} has no valid regular expression`);
  return `${path.slice(0, start)}()${withoutExpressions(path.slice(end), refuse)}`;
}

function endOfBrackets(text: string, start: number): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.slice(start).matchAll(/\\.|[()]/g)) {
    if (token === '(') depth++;
    if (token === ')' && --depth === 0) return start + index + 1;
  }
  return undefined;
}

function isRegExp(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}
