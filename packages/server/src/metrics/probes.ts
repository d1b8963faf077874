import type { RequestListener, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND_MS } from '@yakan/core-model';
import type { ManagerRole } from '@yakan/protocol/client/active-manager.ts';
import { Registry } from 'prom-client';
import { METRICS_ROUTE, roleRegistry } from './metrics.ts';

/** A probe must have its answer while the services are being loaded, or the database hangs. */
const TIMEOUT_MS = 2 * SECOND_MS;

/**
 * Answers what any manager can, active or not, and passes the rest on. It asks for no credential, so it tells
 * nothing but the role. `confirmRole` says `active` only on the database's word.
 */
export function withProbes(confirmRole: () => Promise<ManagerRole>, serve: RequestListener): RequestListener {
  const role = (): Promise<ManagerRole | 'unconfirmed'> =>
    Promise.race([confirmRole(), sleep(TIMEOUT_MS, 'unconfirmed' as const, { ref: false })]);

  const probes = new Map<string, (...exchange: Parameters<RequestListener>) => Promise<void> | void>([
    ['/healthz', (_request, response) => send(response, 200, JSON.stringify({ alive: true }))],
    [
      '/readyz',
      async (_request, response) => {
        const found = await role();
        const ready = found === 'active';
        send(response, ready ? 200 : 503, JSON.stringify({ ready, role: found }));
      },
    ],
    [
      METRICS_ROUTE,
      async (request, response) => {
        if ((await role()) === 'active') serve(request, response);
        else send(response, 200, await roleRegistry(false).metrics(), Registry.PROMETHEUS_CONTENT_TYPE);
      },
    ],
  ]);
  return (request, response) => {
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    const probe = isRead ? probes.get(request.url?.split('?')[0] ?? '') : undefined;
    if (probe) void probe(request, response);
    else serve(request, response);
  };
}

function send(response: ServerResponse, status: number, body: string, type = 'application/json'): void {
  response.writeHead(status, { 'content-type': type, 'cache-control': 'no-store' }).end(body);
}
