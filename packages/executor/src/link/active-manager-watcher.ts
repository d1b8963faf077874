import { SECOND_MS } from '@yakan/core-model';
import { AWAIT_ACTIVE_ROUTE, type ManagerEndpoint, routeUrl } from '@yakan/protocol/client/active-manager.ts';
import { backOffMs, pause } from '@yakan/system/retry/retry.ts';
import type { Transport } from './http-transport.ts';

const BACK_OFF = { firstMs: 100, longestMs: 2 * SECOND_MS };

/**
 * Keeps a question open with each manager that is not being followed, which it answers on becoming active.
 * So no time limit has to tell a busy manager from one that will never answer.
 */
export class ActiveManagerWatcher {
  private readonly watches = new Map<string, AbortController>();

  constructor(
    private readonly transport: Transport,
    private readonly onActive: (endpoint: ManagerEndpoint) => void,
  ) {}

  /** These, and no others. */
  watch(endpoints: readonly ManagerEndpoint[]): void {
    for (const [url, watch] of this.watches) {
      if (endpoints.some((endpoint) => endpoint.url === url)) continue;
      watch.abort();
      this.watches.delete(url);
    }
    for (const endpoint of endpoints) {
      if (this.watches.has(endpoint.url)) continue;
      const watch = new AbortController();
      this.watches.set(endpoint.url, watch);
      void this.awaitActive(endpoint, watch.signal);
    }
  }

  private async awaitActive(endpoint: ManagerEndpoint, signal: AbortSignal): Promise<void> {
    const outgoing = { url: routeUrl(endpoint.url, AWAIT_ACTIVE_ROUTE), ca: endpoint.ca, body: {}, signal };
    // The first pause keeps two managers that both claim to be active from making this spin.
    for (let asked = 0; await pause(backOffMs(BACK_OFF, asked), signal); asked++) {
      const answer = await this.transport.post(outgoing).catch(() => undefined);
      if (signal.aborted) return;
      if (answer?.status === 200) this.onActive(endpoint);
    }
  }
}
