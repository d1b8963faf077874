import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { POLL_HOLD_MS, SECOND_MS } from '@yakan/core-model';

/** Silence for longer than a poll is held means that the connection is half open. */
const SILENCE_LIMIT_MS = POLL_HOLD_MS + 10 * SECOND_MS;

export interface Letter {
  readonly url: string;
  readonly ca?: string;
  readonly token?: string;
  readonly body: object;
  readonly signal: AbortSignal;
}

/** Sends one request, once. */
export interface Transport {
  post(letter: Letter): Promise<{ readonly status: number; readonly text: string }>;
  close(): void;
}

/** Over kept-alive connections. */
export function httpTransport(): Transport {
  const plain = new http.Agent({ keepAlive: true });
  // What is trusted may be the manager's own certificate, and not that of its issuer.
  const secure = new https.Agent({ keepAlive: true, allowPartialTrustChain: true });
  return {
    async post({ url, ca, token, body, signal }) {
      const [client, agent] = url.startsWith('https:') ? [https, secure] : [http, plain];
      const headers = {
        'content-type': 'application/json',
        ...(token && { authorization: `Bearer ${token}` }),
      };
      const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
        const request = client.request(url, { method: 'POST', agent, ca, headers, signal }, resolve);
        request.setTimeout(SILENCE_LIMIT_MS, () => request.destroy(new Error('the manager did not answer')));
        request.on('error', reject).end(JSON.stringify(body));
      });
      return { status: response.statusCode ?? 0, text: await text(response) };
    },
    close() {
      plain.destroy();
      secure.destroy();
    },
  };
}
