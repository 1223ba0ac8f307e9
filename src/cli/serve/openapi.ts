import { requireLibrary } from '../../model/libraries.js';
import type { ServeConfig } from './config.js';
import type { Operation, OperationParameter } from './operations.js';
import { type JsonSchema, SchemaWriter } from './schemas.js';

/** What an id may be over HTTP: safe in a path, a header and a file name, and the same however a client encodes it. */
export const ID_SCHEMA = { type: 'string', pattern: '^[A-Za-z0-9_][A-Za-z0-9_.@-]{0,127}$' };

export const OPEN_SCHEMA = {
  type: 'object',
  properties: { properties: { type: 'object' }, dedicated: { enum: [true, false, 'process'] } },
  additionalProperties: false,
};

const TENANT = record({ id: { type: 'string' }, state: { enum: ['opening', 'open', 'idle'] } });
const ERROR = record({ error: record({ code: { type: 'string' }, message: { type: 'string' } }) });
const ID_PARAMETER = { name: 'id', in: 'path', required: true, schema: ID_SCHEMA };

/** The OpenAPI 3.1 description of the server, with a path for each exposed method. */
export function describeApi(operations: readonly Operation[], { token }: ServeConfig): object {
  const { version } = requireLibrary<{ version: string }>('roastery/package.json');
  const metrics = { description: 'Prometheus text', content: { 'text/plain': { schema: { type: 'string' } } } };
  const shapes = operations
    .flatMap(({ overloads }) => overloads)
    .flatMap(({ parameters, result }) => [...parameters.map(({ shape }) => shape), result]);
  const writer = new SchemaWriter(shapes, ['Error']);
  const calls = operations.map((call) => describeCall(call, writer));
  return {
    openapi: '3.1.0',
    info: { title: 'roastery serve', version },
    security: token === undefined ? [] : [{ token: [] }],
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      schemas: { Error: ERROR, ...writer.components() },
    },
    paths: {
      '/health': { get: { ...operation('health', { 200: { description: 'The server runs' } }), security: [] } },
      '/ready': { get: { ...operation('ready', { 200: { description: 'It can take calls' } }), security: [] } },
      '/metrics': { get: operation('metrics', { 200: metrics }) },
      '/openapi.json': { get: operation('describeApi', { 200: json('This description', { type: 'object' }) }) },
      '/tenants': {
        get: operation('listTenants', { 200: json('All', record({ tenants: { type: 'array', items: TENANT } })) }),
      },
      '/tenants/{id}': {
        parameters: [ID_PARAMETER],
        get: operation('getTenant', { 200: json('The tenant', TENANT) }),
        put: {
          ...operation('openTenant', { 200: json('It was open', TENANT), 201: json('Opened', TENANT) }),
          requestBody: json('How to open it', OPEN_SCHEMA),
        },
        delete: operation('closeTenant', { 204: { description: 'Closed' } }),
      },
      ...Object.fromEntries(calls),
    },
  };
}

function describeCall({ bean, method, overloads }: Operation, writer: SchemaWriter): [string, object] {
  const args = oneOfThese(overloads.map(({ parameters }) => argumentsSchema(parameters, writer))) ?? { type: 'array' };
  const result = oneOfThese(overloads.map((overload) => writer.write(overload.result))) ?? {};
  const needsArguments =
    overloads.length > 0 && overloads.every(({ parameters }) => parameters.some(({ required }) => required));
  const body = { type: 'object', properties: { args }, required: needsArguments ? ['args'] : [] };
  const post = {
    ...operation(`${bean}.${method}`, { 200: json('What it returned', { type: 'object', properties: { result } }) }),
    requestBody: { ...json('The arguments, in order', body), required: true },
  };
  const path = `/tenants/{id}/beans/${encodeURIComponent(bean)}/${encodeURIComponent(method)}`;
  return [path, { parameters: [ID_PARAMETER], post }];
}

function oneOfThese(schemas: readonly JsonSchema[]): JsonSchema | undefined {
  return schemas.length > 1 ? { anyOf: schemas } : schemas[0];
}

function argumentsSchema(parameters: readonly OperationParameter[], writer: SchemaWriter): JsonSchema {
  const fixed = parameters
    .filter(({ rest }) => !rest)
    .map(({ name, shape }) => ({ title: name, ...writer.write(shape) }));
  const others = parameters.find(({ rest }) => rest);
  return {
    type: 'array',
    prefixItems: fixed.length > 0 ? fixed : undefined,
    items: others === undefined ? false : writer.write(others.shape),
    minItems: parameters.findLastIndex(({ required }) => required) + 1,
  };
}

function operation(operationId: string, responses: object): object {
  return {
    operationId,
    responses: { ...responses, default: json('A failure', { $ref: '#/components/schemas/Error' }) },
  };
}

function json(description: string, schema: JsonSchema): object {
  return { description, content: { 'application/json': { schema } } };
}

function record(properties: Record<string, JsonSchema>): JsonSchema {
  return { type: 'object', properties, required: Object.keys(properties) };
}
