import type { IncomingMessage, RequestListener } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { YakanError } from '@yakan/core-model';
import Fastify, { type FastifyReply } from 'fastify';
import { notAuthenticated } from '../access/authenticate.ts';
import { serveConsole } from '../console/console-routes.ts';
import { webApiNotFound, webApiRoutes } from '../jp1-rest/web-api-routes.ts';
import { shuttingDown } from '../loop/scheduler-service.ts';
import type { WholeManager } from '../api.ts';
import { managerRegistry, metricsRoute } from '../metrics/metrics.ts';
import { watchRequests } from '../metrics/request-watch.ts';
import { errorBody, HTTP_STATUSES, toYakanError } from '../operation/errors.ts';
import { Answer, type Route } from '../operation/route.ts';
import { agentRoutes } from './agent-routes.ts';
import { openApiRoute, operationRoutes } from './operation-routes.ts';
import type { WithPeers } from '../remote/peer.ts';

export interface HttpServer {
  /** Every route that it serves, as `POST /api/v1/units/list`. */
  readonly routes: readonly string[];
  readonly serve: RequestListener;
  close(): Promise<void>;
}

/** Above the largest definition file, with room for its encoding in JSON. */
const REQUEST_LIMIT_BYTES = 256 * 1024 * 1024;

const CLOSE_GRACE_MS = 5000;
/** Every request ends in an abort, which would otherwise make an error with a stack trace of its own. */
const CLOSED = new DOMException('The connection has closed.', 'AbortError');

/** The routes of an active manager. The ports are not its own: they outlast it. */
export async function createHttpServer(
  manager: WholeManager & WithPeers,
  consoleDir: string,
): Promise<HttpServer> {
  const app = Fastify({
    bodyLimit: REQUEST_LIMIT_BYTES,
    // A URL that cannot be decoded reaches no handler.
    frameworkErrors: (_error, request, reply: FastifyReply) => void notFound(request.raw).sendWith(reply),
  });
  const underWay = new Map<AbortController, Promise<unknown>>();
  let isClosed = false;

  const registry = managerRegistry(manager);
  watchRequests(app, registry, manager.logger);

  const routes: string[] = [];
  app.addHook('onRoute', ({ method, url }) => void routes.push(`${String(method)} ${url}`));

  // The only way to add a route that gives data, so that none can be left without a credential.
  const route = (served: Route): void => {
    app.route({
      method: served.method ?? 'POST',
      url: served.url,
      exposeHeadRoute: false,
      errorHandler: (thrown, request, reply) => {
        if (!served.refusal) throw thrown;
        void served.refusal(toYakanError(thrown), request).sendWith(reply);
      },
      bodyLimit: served.bodyLimit,
      onRequest: async (request) => {
        if (!(await served.accepts(tokenOf(request), request))) throw notAuthenticated();
      },
      handler: async (request, reply) => {
        // The connection may have gone while the token was looked up, and then no `close` is to come.
        if (request.raw.socket.destroyed) return {};
        if (isClosed) throw shuttingDown();
        const over = new AbortController();
        underWay.set(
          over,
          new Promise((resolve) => reply.raw.once('close', resolve)).then(() => {
            over.abort(CLOSED);
            underWay.delete(over);
          }),
        );
        const answer = await served.handle(request, over.signal, tokenOf(request));
        return answer instanceof Answer ? answer.sendWith(reply) : (answer ?? {});
      },
    });
  };
  for (const each of agentRoutes(manager)) route(each);
  for (const each of operationRoutes(manager)) route(each);
  for (const each of webApiRoutes(manager)) route(each);
  route(openApiRoute(manager));
  route(metricsRoute(manager, registry));
  serveConsole(app, manager, consoleDir);
  app.setNotFoundHandler((request, reply) => notFound(request.raw).sendWith(reply));
  app.setErrorHandler((thrown, request, reply) => {
    // The body of a request that no route takes is read first, and may be refused.
    if (request.is404) return notFound(request.raw).sendWith(reply);
    const error = toYakanError(thrown);
    return reply.status(HTTP_STATUSES[error.code]).send({ error: errorBody(error) });
  });

  await app.ready();
  return {
    routes,
    serve: (request, response) => app.routing(request, response),
    async close() {
      isClosed = true;
      // Waiting requests give up, and those that are being carried out get their answers.
      for (const over of underWay.keys()) over.abort();
      await Promise.race([
        Promise.all(underWay.values()),
        setTimeout(CLOSE_GRACE_MS, undefined, { ref: false }),
      ]);
    },
  };
}

function notFound(request: IncomingMessage): Answer {
  const asked = `${request.method ?? ''} ${request.url ?? ''}`;
  const text = { en: `This manager has no ${asked}.`, ja: `このマネージャーに ${asked} はありません。` };
  return (
    webApiNotFound(request) ?? new Answer(404, {}, { error: errorBody(new YakanError('bad-argument', text)) })
  );
}

export function tokenOf({ headers }: Pick<IncomingMessage, 'headers'>): string {
  return /^Bearer (.+)$/.exec(headers.authorization ?? '')?.[1] ?? '';
}
