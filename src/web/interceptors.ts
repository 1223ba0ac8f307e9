import type { FastifyReply, FastifyRequest } from 'fastify';
import { ancestorsOf, type Annotation, type Declaration } from 'roastery';
import { inOrder, type WebBean } from './beans.js';
import type { Vocabulary } from './vocabulary.js';

/** The method that a request is on its way to. */
export interface HandlerMethod {
  readonly beanName: string;
  readonly method: string;
  readonly httpMethod: string;
  /** The route as it is declared, with the plugin's prefix: '/api/orders/:id'. */
  readonly url: string;
  readonly controller: Declaration;
  /** The decorators of the method. */
  readonly annotations: readonly Annotation[];
}

/** A bean that sees the requests of all controllers, inside the request's scope. Each method may be async. */
export interface HandlerInterceptor {
  /** False ends the request with what the interceptor has sent, or else with 403. */
  preHandle?(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod): unknown;
  /** Runs after the handler has returned, and before its result is sent. */
  postHandle?(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod, result: unknown): unknown;
  /** Runs at the end, however the request went, if `preHandle` let it pass. */
  afterCompletion?(request: FastifyRequest, reply: FastifyReply, handler: HandlerMethod, error: unknown): unknown;
}

export function interceptorsAmong(beans: readonly WebBean[], vocabulary: Vocabulary): Promise<WebBean[]> {
  const isInterceptor = ({ type }: WebBean): boolean => {
    const { location } = type.declaration;
    return ancestorsOf(type.declaration).some(({ declaration }) =>
      vocabulary.is(declaration, 'HandlerInterceptor', location),
    );
  };
  return inOrder(beans.filter(isInterceptor));
}
