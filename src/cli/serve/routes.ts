import type { FastifyInstance } from 'fastify';
import type { Host, HostedContext, TenantOptions } from '../../host/api.js';
import { Admissions, noSuchTenant } from './admissions.js';
import { checkArguments } from './arguments.js';
import type { ServeConfig } from './config.js';
import { describeError, Refusal } from './http-errors.js';
import { Metrics, METRICS_TYPE } from './metrics.js';
import { describeApi, ID_SCHEMA, OPEN_SCHEMA } from './openapi.js';
import type { Operation } from './operations.js';
import { resultToJson } from './results.js';

/** A balancer asks these without a token, so they tell nothing else. */
export const PROBE_PATHS: ReadonlySet<string | undefined> = new Set(['/health', '/ready']);

const MOST_ARGUMENTS = 1000;
const ID_PARAMS = { type: 'object', properties: { id: ID_SCHEMA } };
const CALL_SCHEMA = {
  type: 'object',
  properties: { args: { type: 'array', maxItems: MOST_ARGUMENTS } },
  additionalProperties: false,
};

export interface Service {
  readonly host: Host;
  readonly config: ServeConfig;
  readonly operations: readonly Operation[];
  isDraining(): boolean;
}

type ById = { Params: { id: string } };
type CallRoute = { Params: { id: string; bean: string; method: string }; Body: { args?: unknown[] } };

export function addRoutes(app: FastifyInstance, service: Service): void {
  const admissions = new Admissions(service.host, service.config);
  const metrics = new Metrics(service.host);
  addStatusRoutes(app, service, metrics);
  addTenantRoutes(app, service.host, admissions);
  addCallRoute(app, service.operations, admissions, metrics);
}

function addStatusRoutes(app: FastifyInstance, service: Service, metrics: Metrics): void {
  const description = describeApi(service.operations, service.config);
  app.get('/health', async () => ({ status: 'up' }));
  app.get('/ready', async () => {
    if (service.isDraining()) throw new Refusal(503, 'DRAINING', 'The server is shutting down.');
    if (!service.host.status().ready) throw new Refusal(503, 'NOT_READY', 'No thread is answering.');
    return { status: 'ready' };
  });
  app.get('/metrics', async (_request, reply) => reply.type(METRICS_TYPE).send(metrics.render()));
  app.get('/openapi.json', async () => description);
}

function addTenantRoutes(app: FastifyInstance, host: Host, admissions: Admissions): void {
  const summarize = ({ id, state }: HostedContext): object => ({ id, state });
  const schema = { params: ID_PARAMS };

  app.get('/tenants', async () => ({ tenants: host.list().map(summarize) }));
  app.get<ById>('/tenants/:id', { schema }, async ({ params }) => {
    const tenant = host.get(params.id);
    if (tenant === undefined) throw noSuchTenant();
    return summarize(tenant);
  });
  app.put<ById & { Body: TenantOptions }>(
    '/tenants/:id',
    { schema: { ...schema, body: OPEN_SCHEMA }, preValidation: async (request) => void (request.body ??= {}) },
    async ({ params, body }, reply) => {
      const { tenant, isNew } = await admissions.open(params.id, body);
      return reply.code(isNew ? 201 : 200).send(summarize(tenant));
    },
  );
  app.delete<ById>('/tenants/:id', { schema }, async ({ params }, reply) => {
    await admissions.close(params.id);
    return reply.code(204).send();
  });
}

function addCallRoute(
  app: FastifyInstance,
  operations: readonly Operation[],
  admissions: Admissions,
  metrics: Metrics,
): void {
  const byBean = new Map<string, Map<string, Operation>>(operations.map(({ bean }) => [bean, new Map()]));
  for (const operation of operations) byBean.get(operation.bean)!.set(operation.method, operation);

  const schema = { params: ID_PARAMS, body: CALL_SCHEMA };
  app.post<CallRoute>('/tenants/:id/beans/:bean/:method', { schema }, async (request, reply) => {
    const { id, bean, method } = request.params;
    const { args = [] } = request.body;
    const operation = byBean.get(bean)?.get(method);
    // The same answer whether or not the bean exists.
    if (operation === undefined) throw new Refusal(404, 'NOT_EXPOSED', 'No such method is exposed.');

    const started = performance.now();
    const count = (status: number): void => metrics.countCall(operation, status, (performance.now() - started) / 1000);
    try {
      checkArguments(operation.overloads, args);
      const tenant = await admissions.find(id);
      const result = await tenant.bean<Record<string, (...args: unknown[]) => unknown>>(bean)[method]!(...args);
      const json = resultToJson(result, operation);
      count(200);
      return reply.type('application/json').send(json);
    } catch (error) {
      count(describeError(error).status);
      throw error;
    }
  });
}
