import type { FastifyRequest } from 'fastify';

export interface Route {
  readonly url: string;
  /** Whether the bearer token opens this route. It is asked before the body is read, and may throw its reason. */
  accepts(token: string, request: FastifyRequest): boolean | Promise<boolean>;
  handle(request: FastifyRequest, signal: AbortSignal, token: string): Promise<unknown>;
  readonly bodyLimit?: number;
}
