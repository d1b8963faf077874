import { once } from 'node:events';
import { createServer, type Server } from 'node:https';
import type { AddressInfo } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { errorText, systemErrorCode, YakanError } from '@yakan/core-model';
import Fastify, { type FastifyRequest } from 'fastify';
import { notAuthenticated } from '../access/authenticate.ts';
import { agentRoutes } from '../agents/agent-routes.ts';
import type { Manager } from '../manager.ts';
import { errorBody, HTTP_STATUSES, toYakanError } from './errors.ts';
import { operationRoutes } from './operation-routes.ts';
import { Answer, type Route } from './route.ts';

export interface HttpOptions {
  readonly host: string;
  readonly port: number;
  readonly commandToken: string;
  readonly agentToken: string;
  /** PEM. With it `host` and `port` speak TLS, and this host is served on a free loopback port. */
  readonly tls?: { readonly cert: string; readonly key: string };
}

export interface HttpServer {
  readonly url: string;
  readonly secureUrl?: string;
  /** Every route that it serves, as `POST /api/v1/units/list`. */
  readonly routes: readonly string[];
  /** Requests wait for this, so that none meets a service that is not loaded yet. */
  admit(): void;
  close(): Promise<void>;
}

/** Above the largest definition file, with room for its encoding in JSON. */
const REQUEST_LIMIT_BYTES = 256 * 1024 * 1024;

const CLOSE_GRACE_MS = 5000;

export async function listen(manager: Manager, options: HttpOptions): Promise<HttpServer> {
  const app = Fastify({ bodyLimit: REQUEST_LIMIT_BYTES, forceCloseConnections: true });
  const underWay = new Map<AbortController, Promise<unknown>>();
  let admit = (): void => undefined;
  const admitted = new Promise<void>((resolve) => (admit = resolve));

  const routes: string[] = [];
  app.addHook('onRoute', ({ method, url }) => void routes.push(`${String(method)} ${url}`));

  // The only way to add a route, so that none can be left without a credential.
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
        if (!served.isProbe) await admitted;
        if (!(await served.accepts(tokenOf(request), request))) throw notAuthenticated();
      },
      handler: async (request, reply) => {
        // The connection may have gone while the token was looked up, and then no `close` is to come.
        if (request.raw.socket.destroyed) return {};
        const over = new AbortController();
        underWay.set(
          over,
          new Promise((resolve) => reply.raw.once('close', resolve)).then(() => {
            over.abort();
            underWay.delete(over);
          }),
        );
        const answer = await served.handle(request, over.signal, tokenOf(request));
        return answer instanceof Answer ? answer.sendWith(reply) : (answer ?? {});
      },
    });
  };
  for (const each of agentRoutes(manager, options.agentToken, options.commandToken)) route(each);
  for (const each of operationRoutes(manager, options.commandToken)) route(each);
  app.setNotFoundHandler(({ method, url }, reply) => {
    const text = {
      en: `This manager has no ${method} ${url}.`,
      ja: `このマネージャーに ${method} ${url} はありません。`,
    };
    return reply.status(404).send({ error: errorBody(new YakanError('bad-argument', text)) });
  });
  app.setErrorHandler((thrown, { url, raw }, reply) => {
    const error = toYakanError(thrown);
    // A token that is being looked up as the manager stops finds the database closed.
    if (error.code === 'internal' && !raw.socket.destroyed)
      manager.logger.error({ url, err: thrown }, 'a request failed');
    return reply.status(HTTP_STATUSES[error.code]).send({ error: errorBody(error) });
  });

  const { host, port, tls } = options;
  let secure: Server | undefined;
  try {
    await app.listen(tls ? { host: '127.0.0.1', port: 0 } : { host, port });
    if (tls) {
      const { keepAliveTimeout } = app.server;
      secure = createServer({ ...tls, keepAliveTimeout }, (request, reply) => app.routing(request, reply));
      await once(secure.listen(port, host), 'listening');
    }
  } catch (error) {
    await app.close();
    throw cannotListen(`${host}:${port}`, error);
  }
  return {
    url: urlOf('http', tls ? '127.0.0.1' : host, app.server.address()),
    secureUrl: secure && urlOf('https', host, secure.address()),
    routes,
    admit,
    async close() {
      // Waiting requests give up, and those that are being carried out get their answers.
      for (const over of underWay.keys()) over.abort();
      await Promise.race([
        Promise.all(underWay.values()),
        setTimeout(CLOSE_GRACE_MS, undefined, { ref: false }),
      ]);
      secure?.close().closeAllConnections();
      await app.close();
    },
  };
}

function urlOf(scheme: string, host: string, address: unknown): string {
  const reachedAt = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `${scheme}://${reachedAt.includes(':') ? `[${reachedAt}]` : reachedAt}:${(address as AddressInfo).port}`;
}

function tokenOf({ headers }: FastifyRequest): string {
  return /^Bearer (.+)$/.exec(headers.authorization ?? '')?.[1] ?? '';
}

function cannotListen(address: string, error: unknown): YakanError {
  const hint = {
    en: 'Choose another with YAKAN_PORT; 0 takes a free one.',
    ja: 'YAKAN_PORT で別のポートを指定してください（0 は空きポート）。',
  };
  if (systemErrorCode(error) === 'EADDRINUSE') {
    return new YakanError(
      'port-in-use',
      { en: `The port ${address} is already in use.`, ja: `ポート ${address} はすでに使用されています。` },
      hint,
    );
  }
  const cause = errorText(error);
  return new YakanError(
    'bad-setting',
    { en: `Cannot listen on ${address}: ${cause}`, ja: `${address} で待ち受けできません: ${cause}` },
    hint,
  );
}
