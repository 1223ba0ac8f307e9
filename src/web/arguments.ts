import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Parameter, Type } from 'roastery';
import type { Conversions } from './conversions.js';
import { bodyOfGet, unboundParameter, unknownPathVariable } from './errors.js';
import { type InputContext, InputReaders } from './input-readers.js';
import { pathVariablesOf } from './paths.js';
import { Rejection } from './rejection.js';
import { ResponseStatusError } from './response-status-error.js';
import { type Field, fieldNamesOf, hasFields, inputFieldsOf, isClass } from './shapes.js';
import type { Vocabulary } from './vocabulary.js';

/** Gives one argument of a handler. */
export type Argument = (request: FastifyRequest, reply: FastifyReply) => unknown;

export interface ArgumentContext extends InputContext {
  readonly vocabulary: Vocabulary;
  readonly httpMethod: string;
  /** With the plugin's prefix, which may hold variables too. Undefined if the path is at fault. */
  readonly url: string | undefined;
}

/** Where an argument's input is, and what a client calls it. */
interface Source {
  readonly pick: (request: FastifyRequest) => unknown;
  readonly label: string;
  /** Empty where the input is all of the query, the headers, the path or the body. */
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
  const isWhole = givenName === undefined && marker !== 'RequestBody' && takesAll(parameter.type, route.conversions);
  switch (marker) {
    case 'PathVariable':
      return pathSource(name, isWhole, parameter, route);
    case 'RequestParam':
      // An interface is the whole query even if it has a converter.
      if (givenName === undefined && isPlainData(parameter.type))
        return { label: 'query parameter', name: '', pick: (request) => request.query };
      return isWhole
        ? { label: 'query parameter', name: '', pick: queryPicker(parameter) }
        : { label: 'query parameter', name, pick: (request) => ownValue(request.query, name) };
    case 'RequestHeader': {
      if (isWhole) return { label: 'header', name: '', pick: headersPicker(parameter.type) };
      const header = givenName?.toLowerCase() ?? headerNameOf(name);
      return { label: 'header', name: header, pick: (request) => ownValue(request.headers, header) };
    }
    case 'RequestBody':
      if (route.httpMethod === 'GET') throw bodyOfGet(route.method);
      return { label: 'body field', name: '', pick: (request) => request.body };
  }
}

/** Whether one text cannot become such a value, so that it stands for all of the query, the headers or the path. */
function takesAll(type: Type, conversions: Conversions): boolean {
  if (type.kind === 'union') return type.members.every((member) => takesAll(member, conversions));
  if (type.kind === 'variable') return type.constraint !== undefined && takesAll(type.constraint, conversions);
  return type.kind === 'record' || type.kind === 'map' || (hasFields(type) && !conversions.hasConverter(type));
}

function isPlainData(type: Type): boolean {
  return type.kind === 'record' || type.kind === 'map' || (hasFields(type) && !isClass(type));
}

function pathSource(
  name: string,
  isWhole: boolean,
  parameter: Parameter,
  { url, method, faults }: ArgumentContext,
): Source {
  const known = pathVariablesOf(url ?? '');
  const byFields = isWhole && !known.includes(name);
  const needed = byFields ? inputFieldsOf(parameter.type).filter(isRequired) : [{ name }];
  const lacking = needed.filter((field) => !known.includes(field.name));
  if (url !== undefined && isRequired(parameter)) {
    for (const field of lacking) faults.report(unknownPathVariable(method, field.name, url, known), method.bean);
  }
  return byFields && lacking.length === 0
    ? { label: 'path variable', name: '', pick: (request) => request.params }
    : { label: 'path variable', name, pick: (request) => ownValue(request.params, name) };
}

/** A query parser of the application's own may make an object of `filter[page]=2`, under the parameter's name. */
function queryPicker({ name, type }: Parameter): Source['pick'] {
  const isField = fieldNamesOf(type).includes(name);
  return ({ query }) => {
    const nested = isField ? undefined : ownValue(query, name);
    return typeof nested === 'object' && !Array.isArray(nested) ? nested : query;
  };
}

function headersPicker(type: Type): Source['pick'] {
  const names = fieldNamesOf(type).map((field) => [field, headerNameOf(field)] as const);
  if (names.length === 0) return ({ headers }) => headers;
  return ({ headers }) => Object.fromEntries(names.map(([field, header]) => [field, ownValue(headers, header)]));
}

function headerNameOf(name: string): string {
  return name.replace(/([a-z\d])([A-Z])/g, '$1-$2').toLowerCase();
}

function isRequired({ optional, type }: Pick<Field, 'optional' | 'type'>): boolean {
  return !optional && !type.nullable;
}

function ownValue(values: unknown, name: string): unknown {
  return Object.hasOwn(values as object, name) ? (values as Record<string, unknown>)[name] : undefined;
}

function badRequest({ label, name }: Source, { problem, path }: Rejection): ResponseStatusError {
  const field = (name + path).replace(/^\./, '');
  if (field === '') return new ResponseStatusError(400, `The body ${problem}.`, { field: 'body' });
  return new ResponseStatusError(400, `The ${label} '${field}' ${problem}.`, { field });
}
