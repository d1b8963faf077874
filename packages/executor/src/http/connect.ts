import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { connect as connectTls, type SecureContext } from 'node:tls';
import { SECOND_MS } from '@yakan/core-model';

/** So that a long call outlasts a firewall's idle limit, and a peer that has vanished is noticed. */
const KEEP_ALIVE_MS = 60 * SECOND_MS;

/** Where a request goes, and by which way. */
export interface Route {
  readonly url: URL;
  /** It forwards plain HTTP, and tunnels HTTPS. */
  readonly proxy?: { readonly url: URL; readonly authorization?: string };
  readonly localAddress?: string;
}

/** No connection was made, so the server has seen no request. */
export class NotConnected extends Error {
  constructor(
    readonly phase: 'connect' | 'proxy' | 'tls',
    /** A host and port. */
    readonly peer: string,
    cause: unknown,
  ) {
    super(`${phase} failed at ${peer}`, { cause });
  }
}

/** The signal ends the connection with its reason, also after this has returned. */
export async function connect(
  { url, proxy, localAddress }: Route,
  { secureContext, signal }: { readonly secureContext?: SecureContext; readonly signal: AbortSignal },
): Promise<Socket> {
  signal.throwIfAborted();
  const peer = proxy?.url ?? url;
  let socket = connectTcp({
    host: hostOf(peer),
    port: portOf(peer),
    localAddress,
    family: localAddress === undefined ? undefined : isIP(localAddress),
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  const abort = (): void => void socket.destroy(signal.reason as Error);
  signal.addEventListener('abort', abort);
  socket.once('close', () => signal.removeEventListener('abort', abort));
  const during = (phase: NotConnected['phase'], at: URL, work: Promise<unknown>): Promise<unknown> =>
    work.catch((error: unknown) => {
      socket.destroy();
      signal.throwIfAborted();
      throw new NotConnected(phase, authorityOf(at), error);
    });

  await during('connect', peer, once(socket, 'connect'));
  if (url.protocol !== 'https:') return socket;
  if (proxy) await during('proxy', peer, tunnel(socket, url, proxy.authorization));
  const host = hostOf(url);
  const servername = isIP(host) === 0 ? host : undefined;
  socket = connectTls({ socket, host, servername, secureContext, rejectUnauthorized: true });
  await during('tls', url, once(socket, 'secureConnect'));
  return socket;
}

async function tunnel(socket: Socket, url: URL, authorization: string | undefined): Promise<void> {
  const path = authorityOf(url);
  const headers = {
    Host: path,
    ...(authorization !== undefined && { 'Proxy-Authorization': authorization }),
  };
  const asked = request({
    method: 'CONNECT',
    path,
    headers,
    insecureHTTPParser: true,
    createConnection: () => socket,
  }).end();
  const [{ statusCode = 0 }] = (await once(asked, 'connect')) as [IncomingMessage];
  if (statusCode < 200 || statusCode >= 300) throw new Error(`HTTP ${statusCode}`);
}

export function authorityOf(url: URL): string {
  return `${url.hostname}:${portOf(url)}`;
}

function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[(.*)\]$/, '$1');
}

function portOf({ port, protocol }: URL): number {
  return Number(port || (protocol === 'https:' ? 443 : 80));
}
