import http from 'node:http';
import https from 'node:https';
import { SECOND_MS } from '@yakan/core-model';
import { POLL_HOLD_MS } from '@yakan/protocol/agent/protocol.ts';

/** Silence for longer than a poll is held means that the connection is half open. */
const SILENCE_LIMIT_MS = POLL_HOLD_MS + 10 * SECOND_MS;

export interface OutgoingRequest {
  readonly url: string;
  readonly ca?: string;
  readonly token?: string;
  readonly body: object;
  readonly signal: AbortSignal;
}

/** Sends one request, once. */
export interface Transport {
  post(outgoing: OutgoingRequest): Promise<{ readonly status: number; readonly text: string }>;
  close(): void;
}

/** Over kept-alive connections. */
export function httpTransport(silenceLimitMs = SILENCE_LIMIT_MS): Transport {
  const plain = new http.Agent({ keepAlive: true });
  // What is trusted may be the manager's own certificate, and not that of its issuer.
  const secure = new https.Agent({ keepAlive: true, allowPartialTrustChain: true });
  return {
    post({ url, ca, token, body, signal }) {
      const [client, agent] = url.startsWith('https:') ? [https, secure] : [http, plain];
      const headers = {
        'content-type': 'application/json',
        ...(token && { authorization: `Bearer ${token}` }),
      };
      // Plain listeners: the `signal` option and the stream consumers nearly double the cost of a request.
      return new Promise((resolve, reject) => {
        signal.throwIfAborted();
        const request = client.request(url, { method: 'POST', agent, ca, headers }, (response) => {
          let text = '';
          response.setEncoding('utf8').on('data', (piece: string) => (text += piece));
          response.on('error', reject).on('end', () => resolve({ status: response.statusCode ?? 0, text }));
        });
        const giveUp = (): void => void request.destroy(new Error('the request was given up'));
        signal.addEventListener('abort', giveUp);
        request.on('close', () => signal.removeEventListener('abort', giveUp));
        request.setTimeout(silenceLimitMs, () => {
          request.destroy(new Error('the manager did not answer'));
          // The other connections went the same way, and each would take as long again to find out.
          agent.destroy();
        });
        request.on('error', reject).end(JSON.stringify(body));
      });
    },
    close() {
      plain.destroy();
      secure.destroy();
    },
  };
}
