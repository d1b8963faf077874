import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { errorText, MINUTE_MS, POLL_HOLD_MS, SECOND_MS, type Logger } from '@yakan/core-model';
import { pause } from '../time.ts';

/** Silence for longer than a poll is held means that the connection is half open. */
const SILENCE_LIMIT_MS = POLL_HOLD_MS + 10 * SECOND_MS;
const FIRST_RETRY_MS = 20;
const LONGEST_RETRY_MS = 2 * SECOND_MS;
const LOG_INTERVAL_MS = MINUTE_MS;

const UNAUTHORIZED = 401;

export interface LinkOptions {
  /** Asked again on each reconnection, since a restarted manager may have a new port. */
  readonly managerUrl: () => string | undefined;
  readonly token: string;
  /** PEM certificates to trust, in place of the public authorities. */
  readonly ca?: string;
  readonly logger: Logger;
  /** Called whenever the manager turns the token down. */
  readonly onRefused?: () => void;
}

/** Requests to the manager over kept-alive connections. */
export class ManagerLink {
  private readonly plain = new http.Agent({ keepAlive: true });
  private readonly secure: https.Agent;
  private url: string | undefined;
  private warnedAt = -Infinity;

  constructor(private readonly options: LinkOptions) {
    // What is trusted may be the manager's own certificate, and not that of its issuer.
    this.secure = new https.Agent({ keepAlive: true, ca: options.ca, allowPartialTrustChain: true });
  }

  /** Resolves with the body of a successful answer. */
  async post(route: string, body: object, signal: AbortSignal): Promise<string> {
    this.url ??= this.options.managerUrl();
    if (this.url === undefined) throw new Error('the address of the manager is not known yet');
    const url = new URL(this.url.replace(/\/+$/, '') + route);
    const [client, agent] = url.protocol === 'https:' ? [https, this.secure] : [http, this.plain];
    const headers = { authorization: `Bearer ${this.options.token}`, 'content-type': 'application/json' };
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const request = client.request(url, { method: 'POST', agent, headers, signal }, resolve);
      request.setTimeout(SILENCE_LIMIT_MS, () => request.destroy(new Error('the manager did not answer')));
      request.on('error', reject).end(JSON.stringify(body));
    });
    const answer = await text(response);
    const status = response.statusCode ?? 0;
    if (status >= 200 && status < 300) return answer;
    if (status === UNAUTHORIZED) this.options.onRefused?.();
    throw new Error(`the manager answered ${route} with status ${status}: ${answer.slice(0, 300)}`);
  }

  /** Repeats an exchange until it succeeds, backing off. Gives `undefined` once the signal is aborted. */
  async persist<T>(exchange: (failures: number) => Promise<T>, signal: AbortSignal): Promise<T | undefined> {
    let warned = false;
    for (let failures = 0; ; failures++) {
      try {
        const result = await exchange(failures);
        if (warned) this.options.logger.info({ url: this.url, failures }, 'The manager answers again');
        return result;
      } catch (error) {
        if (signal.aborted) return undefined;
        // One failure is ordinary: the manager may have closed an idle connection.
        if (failures > 0) warned = this.warn(error, failures + 1) || warned;
        this.url = undefined;
        // The jitter keeps many agents from coming back in step.
        const delay = Math.min(FIRST_RETRY_MS * 1.5 ** failures, LONGEST_RETRY_MS);
        await pause(delay * (0.5 + Math.random() / 2), signal);
      }
    }
  }

  close(): void {
    this.plain.destroy();
    this.secure.destroy();
  }

  private warn(error: unknown, failures: number): boolean {
    if (performance.now() - this.warnedAt < LOG_INTERVAL_MS) return false;
    this.warnedAt = performance.now();
    const facts = { url: this.url, cause: errorText(error), failures };
    this.options.logger.warn(facts, 'Cannot talk to the manager; jobs go on, and the agent keeps trying');
    return true;
  }
}
