import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Parameter, Type } from 'roastery';
import { bodyOfGet, unboundParameter, unknownPathVariable } from './errors.js';
import { type InputContext, InputReaders } from './input-readers.js';
import { Rejection } from './rejection.js';
import { ResponseStatusError } from './response-status-error.js';
import { hasFields, isClass } from './shapes.js';
import type { Vocabulary } from './vocabulary.js';

/** Gives one argument of a handler. */
export type Argument = (request: FastifyRequest, reply: FastifyReply) => unknown;

export interface ArgumentContext extends InputContext {
  readonly vocabulary: Vocabulary;
  readonly httpMethod: string;
  /** With the plugin's prefix, which may hold variables too. */
  readonly url: string;
}

/** Where an argument's input is, and what a client calls it. */
interface Source {
  readonly pick: (request: FastifyRequest) => unknown;
  readonly label: string;
  /** Empty where the input is the whole query or body. */
  readonly name: string;
}

const MARKERS = ['PathVariable', 'RequestParam', 'RequestHeader', 'RequestBody'] as const;

export const THE_REPLY: Argument = (_, reply) => reply;
const THE_REQUEST: Argument = (request) => request;

/** For a parameter of the type `FastifyRequest` or `FastifyReply`. */
export function fastifyArgumentFor(type: Type): Argument | undefined {
  const names = [...(type.aliases ?? []), ...(type.kind === 'named' ? [type] : [])].map(
    ({ declaration }) => declaration.name,
  );
  // The type is known by name alone where Fastify's declarations are not installed beside the sources.
  const name = type.kind === 'unresolved' ? type.text : names.join();
  if (/\bFastifyRequest\b/.test(name)) return THE_REQUEST;
  return /\bFastifyReply\b/.test(name) ? THE_REPLY : undefined;
}

export function argumentFor(parameter: Parameter, route: ArgumentContext): Argument {
  for (const { declaration, args } of parameter.type.aliases ?? []) {
    const marker = MARKERS.find((name) => route.vocabulary.is(declaration, name, parameter.location));
    if (marker === undefined) continue;
    const givenName = args[1]?.kind === 'literal' ? String(args[1].value) : undefined;
    const read = new InputReaders(route, marker !== 'RequestBody').forField(parameter);
    const source = sourceOf(marker, givenName, parameter, route);
    return (request) => {
      const result = read(source.pick(request), 0);
      if (result instanceof Rejection) throw badRequest(source, result);
      return result;
    };
  }
  const argument = fastifyArgumentFor(parameter.type);
  if (argument === undefined) throw unboundParameter(route.method, parameter.name);
  return argument;
}

function sourceOf(
  marker: (typeof MARKERS)[number],
  givenName: string | undefined,
  parameter: Parameter,
  route: ArgumentContext,
): Source {
  const name = givenName ?? parameter.name;
  switch (marker) {
    case 'PathVariable': {
      const known = pathVariablesOf(route.url);
      const isRequired = !parameter.optional && !parameter.type.nullable;
      if (isRequired && !known.includes(name)) throw unknownPathVariable(route.method, name, route.url, known);
      return { label: 'path variable', name, pick: (request) => ownValue(request.params, name) };
    }
    case 'RequestParam':
      return givenName === undefined && takesWholeQuery(parameter.type)
        ? { label: 'query parameter', name: '', pick: (request) => request.query }
        : { label: 'query parameter', name, pick: (request) => ownValue(request.query, name) };
    case 'RequestHeader': {
      const header = (givenName ?? name.replace(/([a-z\d])([A-Z])/g, '$1-$2')).toLowerCase();
      return { label: 'header', name: header, pick: (request) => ownValue(request.headers, header) };
    }
    case 'RequestBody':
      if (route.httpMethod === 'GET') throw bodyOfGet(route.method);
      return { label: 'body field', name: '', pick: (request) => request.body };
  }
}

/** A class is left to a converter, which makes it of one value. */
function takesWholeQuery(type: Type): boolean {
  return type.kind === 'record' || type.kind === 'map' || (hasFields(type) && !isClass(type));
}

function pathVariablesOf(url: string): string[] {
  const named = [...url.replaceAll('::', '').matchAll(/:([^/(.?:-]+)/g)].map(([, name]) => name!);
  return url.endsWith('*') ? [...named, '*'] : named;
}

function ownValue(values: unknown, name: string): unknown {
  return Object.hasOwn(values as object, name) ? (values as Record<string, unknown>)[name] : undefined;
}

function badRequest({ label, name }: Source, { problem, path }: Rejection): ResponseStatusError {
  const field = (name + path).replace(/^\./, '');
  if (field === '') return new ResponseStatusError(400, `The body ${problem}.`, { field: 'body' });
  return new ResponseStatusError(400, `The ${label} '${field}' ${problem}.`, { field });
}
