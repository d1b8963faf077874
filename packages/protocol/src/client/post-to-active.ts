import { setMaxListeners } from 'node:events';
import type { OutgoingHttpHeaders } from 'node:http';
import { type Message, SECOND_MS } from '@yakan/core-model';
import { backOffMs, pause } from '@yakan/system/retry/retry.ts';
import { AWAIT_ACTIVE_ROUTE, CLIENT_BACK_OFF, type ManagerEndpoint, routeUrl } from './active-manager.ts';
import { type Exchange, post, type Unreachable } from './post.ts';

/** Covers a takeover with the default lease. */
const TAKEOVER_WAIT_MS = 15 * SECOND_MS;
const TAKEN_OVER: Message = { en: 'another manager has taken over', ja: '別のマネージャーが引き継ぎました' };
const NOT_ACTIVE: Message = { en: 'not active', ja: '実行系ではありません' };

export interface OutgoingRequest {
  readonly route: string;
  readonly headers: OutgoingHttpHeaders;
  readonly body: string;
  readonly signal?: AbortSignal;
}

export interface Delivery {
  readonly url: URL;
  readonly exchange: Exchange;
}

/**
 * Sends a request to whichever of the managers is active. They are first asked which that is, so a request never
 * goes to one that accepts connections and does not answer. It is sent again only if it certainly was not carried out.
 */
export async function postToActive(
  endpoints: readonly ManagerEndpoint[],
  request: OutgoingRequest,
): Promise<Delivery> {
  const [first] = endpoints;
  if (!first) throw new Error('there is no manager to ask');
  if (endpoints.length === 1) return send(first, request);

  const timeLimit = AbortSignal.timeout(TAKEOVER_WAIT_MS);
  for (let failures = 0; ; failures++) {
    const active = await during([request.signal, timeLimit], (signal) => findActive(endpoints, signal));
    if ('kind' in active) return { url: new URL(first.url), exchange: active };
    const others = endpoints.filter((endpoint) => endpoint !== active);
    const delivery = await during([request.signal], (signal) =>
      Promise.race([send(active, { ...request, signal }), replacement(active, others, signal)]),
    );
    if (!wasTurnedAway(delivery.exchange) || timeLimit.aborted) return delivery;
    await pause(backOffMs(CLIENT_BACK_OFF, failures));
  }
}

async function send({ url: base, ca }: ManagerEndpoint, request: OutgoingRequest): Promise<Delivery> {
  const url = new URL(routeUrl(base, request.route));
  return { url, exchange: await post(url, request.headers, request.body, { ca, signal: request.signal }) };
}

/** An answer may take all night, so what ends the wait for it is that another manager has become active. */
async function replacement(
  asked: ManagerEndpoint,
  others: readonly ManagerEndpoint[],
  signal: AbortSignal,
): Promise<Delivery> {
  await pause(SECOND_MS, signal);
  while (!signal.aborted && 'kind' in (await during([signal], (each) => findActive(others, each))))
    await pause(CLIENT_BACK_OFF.longestMs, signal);
  return { url: new URL(asked.url), exchange: { kind: 'lost', cause: TAKEN_OVER } };
}

/** Otherwise it says what became of each: at once if none can be reached, or else when the signal aborts. */
function findActive(
  endpoints: readonly ManagerEndpoint[],
  signal: AbortSignal,
): Promise<ManagerEndpoint | Unreachable> {
  const request = { route: AWAIT_ACTIVE_ROUTE, headers: {}, body: '', signal };
  const faults = new Map<ManagerEndpoint, Unreachable>();
  return new Promise((resolve) => {
    const causes = (language: keyof Message): string =>
      endpoints
        .map((each) => `${each.url} (${(faults.get(each)?.cause ?? NOT_ACTIVE)[language]})`)
        .join(', ');
    const giveUp = (): void => {
      const isUntrusted = [...faults.values()].some((fault) => fault.isUntrusted);
      resolve({ kind: 'unreachable', cause: { en: causes('en'), ja: causes('ja') }, isUntrusted });
    };
    const ask = async (endpoint: ManagerEndpoint): Promise<void> => {
      for (let failures = 0; !signal.aborted; failures++) {
        faults.delete(endpoint);
        const { exchange } = await send(endpoint, request);
        if (exchange.kind === 'answered' && exchange.status === 200) resolve(endpoint);
        if (exchange.kind === 'unreachable') faults.set(endpoint, exchange);
        if (faults.size === endpoints.length) giveUp();
        await pause(backOffMs(CLIENT_BACK_OFF, failures), signal);
      }
    };
    if (signal.aborted) giveUp();
    signal.addEventListener('abort', giveUp);
    for (const endpoint of endpoints) void ask(endpoint);
  });
}

/** Only a manager's own refusal has a `role`. A proxy's 503 may come after it has passed the request on. */
function wasTurnedAway(exchange: Exchange): boolean {
  if (exchange.kind !== 'answered') return exchange.kind === 'unreachable';
  return exchange.status === 503 && /^\{"role":"(standby|cut-off)"/.test(exchange.body);
}

/** The work's signal aborts with any of the others, and when the work is over. */
async function during<T>(
  signals: readonly (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const over = new AbortController();
  const end = (): void => over.abort();
  setMaxListeners(0, over.signal);
  for (const signal of signals) signal?.addEventListener('abort', end);
  if (signals.some((signal) => signal?.aborted)) end();
  try {
    return await work(over.signal);
  } finally {
    end();
    for (const signal of signals) signal?.removeEventListener('abort', end);
  }
}
