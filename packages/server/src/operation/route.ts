import type { YakanError } from '@yakan/core-model';
import type { FastifyReply, FastifyRequest } from 'fastify';

/** The largest body of a route that needs no token. */
export const PUBLIC_LIMIT_BYTES = 16 * 1024;

/** Who made each request, for the log should it fail. */
export const requestUsers = new WeakMap<FastifyRequest, string>();

export interface Route {
  readonly url: string;
  /** Absent: POST. */
  readonly method?: 'GET';
  /** Whether the bearer token opens this route. It is asked before the body is read, and may throw its reason. */
  accepts(token: string, request: FastifyRequest): boolean | Promise<boolean>;
  handle(request: FastifyRequest, signal: AbortSignal, token: string): Promise<unknown>;
  readonly bodyLimit?: number;
  /** For a protocol that has error objects of its own. */
  refusal?(error: YakanError, request: FastifyRequest): Answer;
}

/** What a route gives where JSON with status 200 will not do. */
export class Answer {
  constructor(
    private readonly status: number,
    private readonly headers: Readonly<Record<string, string>>,
    private readonly body?: unknown,
  ) {}

  sendWith(reply: FastifyReply): FastifyReply {
    return reply.status(this.status).headers(this.headers).send(this.body);
  }
}
