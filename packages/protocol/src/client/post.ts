import { request as httpRequest, type OutgoingHttpHeaders } from 'node:http';
import { causeOf, type Message, SECOND_MS, systemErrorCode } from '@yakan/core-model';

const CONNECT_TIMEOUT_MS = 10 * SECOND_MS;
/** An answer may take all night, so it is TCP that notices a host which has vanished. */
const KEEP_ALIVE_MS = 30 * SECOND_MS;

/** No connection was made, so nothing was carried out. */
export interface Unreachable {
  readonly kind: 'unreachable';
  readonly cause: Message;
  /** The manager's certificate was refused. */
  readonly isUntrusted: boolean;
}

export type Exchange =
  | { readonly kind: 'answered'; readonly status: number; readonly body: string }
  | Unreachable
  /** The request may have arrived. */
  | { readonly kind: 'lost'; readonly cause: Message };

/** One request on a connection of its own, sent once. Loading `fetch` would cost a third of a command's time. */
export async function post(
  url: URL,
  headers: OutgoingHttpHeaders,
  body: string,
  { signal, ca }: { readonly signal?: AbortSignal; readonly ca?: string },
): Promise<Exchange> {
  const secure = url.protocol === 'https:';
  const send = secure ? (await import('node:https')).request : httpRequest;
  return new Promise((resolve) => {
    let connected = false;
    const fail = (error: Error): void => {
      // A name with several addresses fails with one error for each.
      const first: unknown = error instanceof AggregateError ? error.errors[0] : error;
      const cause = causeOf(first);
      const isUntrusted = /CERT|^UNABLE_TO_VERIFY/.test(systemErrorCode(first) ?? '');
      resolve(connected ? { kind: 'lost', cause } : { kind: 'unreachable', cause, isUntrusted });
    };
    // What is trusted may be the manager's own certificate, and not that of its issuer.
    const trust = { ca, allowPartialTrustChain: true };
    const request = send(url, {
      ...trust,
      method: 'POST',
      headers,
      agent: false,
      signal,
      timeout: CONNECT_TIMEOUT_MS,
    });
    request.on('timeout', () =>
      request.destroy(Object.assign(new Error('timed out'), { code: 'ETIMEDOUT' })),
    );
    request.on('socket', (socket) => {
      socket.once(secure ? 'secureConnect' : 'connect', () => {
        connected = true;
        socket.setTimeout(0).setKeepAlive(true, KEEP_ALIVE_MS);
      });
    });
    request.on('error', fail);
    request.on('response', (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk: Buffer) => chunks.push(chunk));
      response.on('error', fail);
      response.on('end', () => {
        resolve({
          kind: 'answered',
          status: response.statusCode ?? 0,
          body: Buffer.concat(chunks).toString(),
        });
      });
    });
    request.end(body);
  });
}
