import type { Logger } from '@yakan/core-model';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Counter, type Registry } from 'prom-client';
import { toYakanError } from '../operation/errors.ts';
import { requestUsers } from '../operation/route.ts';

/**
 * Counts every answer and logs every failure. Both go by the route and the error's code, since a URL or a
 * message may repeat what was sent, and that may be a secret.
 */
export function watchRequests(app: FastifyInstance, registry: Registry, logger: Logger): void {
  const answers = new Counter({
    name: 'yakan_http_requests_total',
    help: 'Answered requests.',
    labelNames: ['route', 'status'],
    registers: [registry],
  });
  const errors = new WeakMap<FastifyRequest, unknown>();
  app.addHook('onError', (request, _reply, error, done) => {
    errors.set(request, error);
    done();
  });
  app.addHook('onResponse', (request, { statusCode: status }, done) => {
    const route = request.routeOptions.url ?? 'unknown';
    answers.inc({ route, status });
    if (status >= 400) {
      const err = errors.get(request);
      const code = err === undefined ? undefined : toYakanError(err).code;
      const { method, ip: address } = request;
      const facts = { method, route, status, code, user: requestUsers.get(request), address };
      if (code === 'internal') logger.error({ ...facts, err }, 'a request failed');
      else if (status >= 500 || [401, 403, 429].includes(status)) logger.warn(facts, 'a request failed');
      else logger.info(facts, 'a request failed');
    }
    done();
  });
}
