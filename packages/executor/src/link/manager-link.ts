import { errorText, type Logger, MINUTE_MS, SECOND_MS } from '@yakan/core-model';
import { type ManagerEndpoint, routeUrl, splitUrls } from '@yakan/protocol/client/active-manager.ts';
import { backOffMs, pause } from '@yakan/system/retry/retry.ts';
import { ActiveManagerWatcher } from './active-manager-watcher.ts';
import { httpTransport, type Transport } from './http-transport.ts';

const BACK_OFF = { firstMs: 20, longestMs: 2 * SECOND_MS, factor: 1.5 };
const OTHER_MANAGERS_INTERVAL_MS = 2 * SECOND_MS;
const LOG_INTERVAL_MS = MINUTE_MS;

const UNAUTHORIZED = 401;

export interface LinkOptions {
  /** Several are separated by commas. Asked again on each reconnection, since a restarted manager may have a new port. */
  readonly managerUrl: () => string | undefined;
  /** More managers that may take over. They come and go, so it is asked every few seconds. */
  readonly otherManagers?: () => readonly ManagerEndpoint[];
  readonly token: string;
  /** PEM certificates to trust, in place of the public authorities. */
  readonly ca?: string;
  readonly logger: Logger;
  /** Called whenever the manager turns the token down. */
  readonly onRefused?: () => void;
}

/**
 * Requests to the active manager. When another takes over, those under way are given up, so nothing that
 * the earlier one says afterwards is heard.
 */
export class ManagerLink {
  private readonly watcher: ActiveManagerWatcher;
  private readonly underWay = new Set<AbortController>();
  private readonly otherManagersTimer?: NodeJS.Timeout;
  private followed?: ManagerEndpoint;
  private isInDoubt = true;
  private warnedAt = -Infinity;

  constructor(
    private readonly options: LinkOptions,
    private readonly transport: Transport = httpTransport(),
  ) {
    this.watcher = new ActiveManagerWatcher(transport, ({ url }) => {
      options.logger.info({ url }, 'Following the manager that is active now');
      this.follow(url);
    });
    if (options.otherManagers)
      this.otherManagersTimer = setInterval(() => this.follow(), OTHER_MANAGERS_INTERVAL_MS).unref();
  }

  /** Resolves with the body of a successful answer. */
  async post(route: string, body: object, signal: AbortSignal): Promise<string> {
    signal.throwIfAborted();
    if (this.isInDoubt) this.follow();
    if (!this.followed) throw new Error('the address of the manager is not known yet');
    const { url, ca } = this.followed;
    const request = new AbortController();
    const giveUp = (): void => request.abort();
    signal.addEventListener('abort', giveUp);
    this.underWay.add(request);
    try {
      const outgoing = {
        url: routeUrl(url, route),
        ca,
        token: this.options.token,
        body,
        signal: request.signal,
      };
      const { status, text } = await this.transport.post(outgoing);
      if (status >= 200 && status < 300) return text;
      if (status === UNAUTHORIZED) this.options.onRefused?.();
      throw new Error(`the manager answered ${route} with status ${status}: ${text.slice(0, 300)}`);
    } finally {
      this.underWay.delete(request);
      signal.removeEventListener('abort', giveUp);
    }
  }

  /** Repeats an exchange until it succeeds, backing off. Gives `undefined` once the signal is aborted. */
  async persist<T>(exchange: (failures: number) => Promise<T>, signal: AbortSignal): Promise<T | undefined> {
    let warned = false;
    for (let failures = 0; ; failures++) {
      try {
        const result = await exchange(failures);
        if (warned)
          this.options.logger.info({ url: this.followed?.url, failures }, 'The manager answers again');
        return result;
      } catch (error) {
        if (signal.aborted) return undefined;
        // One failure is ordinary: the manager may have closed an idle connection.
        if (failures > 0) warned = this.warn(error, failures + 1) || warned;
        this.isInDoubt = true;
        // The jitter keeps many agents from coming back in step.
        await pause(backOffMs(BACK_OFF, failures) * (0.5 + Math.random() / 2), signal);
      }
    }
  }

  close(): void {
    clearInterval(this.otherManagersTimer);
    this.watcher.watch([]);
    this.transport.close();
  }

  /** Follows the manager at this URL if it is still among those known, and otherwise the first. */
  private follow(url = this.followed?.url): void {
    const { managerUrl, ca, otherManagers } = this.options;
    const named = managerUrl();
    const known = [
      ...(named ? splitUrls(named).map((each) => ({ url: each, ca })) : []),
      ...(otherManagers?.() ?? []),
    ];
    const followed = known.find((each) => each.url === url) ?? known[0];
    if (followed?.url !== this.followed?.url) for (const request of this.underWay) request.abort();
    this.followed = followed;
    this.isInDoubt = known.length === 0;
    this.watcher.watch(known.filter((each) => each !== followed));
  }

  private warn(error: unknown, failures: number): boolean {
    if (performance.now() - this.warnedAt < LOG_INTERVAL_MS) return false;
    this.warnedAt = performance.now();
    const facts = { url: this.followed?.url, cause: errorText(error), failures };
    this.options.logger.warn(facts, 'Cannot talk to the manager; jobs go on, and the agent keeps trying');
    return true;
  }
}
