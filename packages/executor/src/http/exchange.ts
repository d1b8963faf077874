import { once } from 'node:events';
import { type ClientRequest, type IncomingMessage, request as nodeRequest } from 'node:http';
import type { Socket } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { SECOND_MS } from '@yakan/core-model';
import type { Route } from './connect.ts';
import type { Header, ReplyHead } from './reply-head.ts';
import { Wire } from './wire.ts';

/** A server may not know `Expect`, so the body follows after this time in any case. */
const CONTINUE_WAIT_MS = SECOND_MS;
/** Servers answer 411 if one of these comes without a length. */
const METHODS_WITH_BODY = ['POST', 'PUT', 'PATCH'];

export interface Request {
  readonly method: string;
  /** `1.0` or `1.1`. */
  readonly version: string;
  /** Encoded already. It follows the parameters of the URL. */
  readonly query?: string;
  /**
   * Each character of a value stands for one byte. Only `Host`, `Proxy-Authorization` and `Content-Length` are
   * added, and a header without a value is not sent.
   */
  readonly headers: readonly Header[];
  readonly body?: { readonly size: number; read(): AsyncIterable<Buffer> };
  /** The reply's body is given with the sizes of its chunks. */
  readonly keepsFraming?: boolean;
}

export interface Reply extends ReplyHead {
  /** Throws if it ends before its announced end. */
  readonly body: AsyncIterable<Buffer>;
}

/** Sends the request once on a socket from `connect`, and resolves when the head of the final reply has come. */
export async function exchange(socket: Socket, route: Route, request: Request): Promise<Reply> {
  const { method, version, keepsFraming = false } = request;
  const wire = new Wire(socket, { version, keepsFraming });
  const outgoing = nodeRequest({
    method,
    path: targetOf(route, request),
    setHost: false,
    // The connection serves one request, so a lenient reading of chunks can smuggle nothing.
    insecureHTTPParser: true,
    createConnection: () => wire,
  });
  for (const name of ['Connection', 'Content-Length', 'Transfer-Encoding']) outgoing.removeHeader(name);
  for (const [name, value] of headersOf(route, request)) outgoing.appendHeader(name, value);

  const replied = new Promise<IncomingMessage>((resolve, reject) => {
    outgoing.on('error', reject).once('close', () => reject(new Error('the connection was closed')));
    outgoing.once('response', (response) => {
      // Left to itself, Node calls every cut "aborted", or takes it for the end of a reply that has no length.
      response.on('error', () => undefined);
      const cut = (error: Error): void => {
        if (!response.complete) response.destroy(error);
      };
      wire.prependListener('error', cut);
      outgoing.on('error', cut);
      resolve(response);
    });
  });
  send(outgoing, request, replied).catch((error: unknown) => wire.destroy(error as Error));
  const response = await replied;
  return { ...(wire.head as ReplyHead), body: keepsFraming ? framed(response, wire.framedBody) : response };
}

function isForwarded({ url, proxy }: Route): boolean {
  return proxy !== undefined && url.protocol === 'http:';
}

function targetOf(route: Route, { query = '' }: Request): string {
  const { origin, pathname, search } = route.url;
  const parameters = [search.slice(1), query].filter((part) => part !== '').join('&');
  return `${isForwarded(route) ? origin : ''}${pathname}${parameters && `?${parameters}`}`;
}

function headersOf(route: Route, { method, headers, body }: Request): Header[] {
  const length = body?.size ?? (METHODS_WITH_BODY.includes(method) ? 0 : undefined);
  const authorization = isForwarded(route) ? route.proxy?.authorization : undefined;
  const defaults = { Host: route.url.host, 'Proxy-Authorization': authorization };
  const all = withDefaults(defaults, headers).filter(([, value]) => value !== '');
  return length === undefined ? all : [...all, ['Content-Length', String(length)]];
}

/** The defaults for which there is no header of the same name, and then the headers. */
export function withDefaults(
  defaults: Readonly<Record<string, string | undefined>>,
  headers: readonly Header[],
): Header[] {
  const given = new Set(headers.map(([name]) => name.toLowerCase()));
  const kept = Object.entries(defaults).flatMap(([name, value]): Header[] =>
    value === undefined || given.has(name.toLowerCase()) ? [] : [[name, value]],
  );
  return [...kept, ...headers];
}

async function send(outgoing: ClientRequest, { body }: Request, replied: Promise<unknown>): Promise<void> {
  if (body && /^100-continue$/i.test(String(outgoing.getHeader('Expect')))) {
    outgoing.flushHeaders();
    const waits = [replied, once(outgoing, 'continue'), setTimeout(CONTINUE_WAIT_MS)];
    const isRefused = await Promise.race(waits.map((wait) => wait.then(() => wait === replied)));
    if (isRefused) return;
  }
  for await (const chunk of body?.read() ?? []) {
    if (outgoing.destroyed) return;
    await new Promise((written) => outgoing.write(chunk, written));
  }
  outgoing.end();
}

/** The parser still sets the pace, and finds the end. */
async function* framed(response: IncomingMessage, received: Buffer[]): AsyncGenerator<Buffer> {
  const decoded = response[Symbol.asyncIterator]();
  for (let done = false; !done;) {
    done = (await decoded.next()).done === true;
    yield* received.splice(0);
  }
}
