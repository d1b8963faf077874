/**
 * How an event comes to fire exactly once.
 *
 * A look gives a new state and the events that led to it. Both go to disk in one write, with a number
 * for each event, before any of them is sent. A crash before the write repeats the look, and a crash
 * after it repeats the sending, with the same numbers, which the manager knows again. Looking goes on
 * while the manager is away, so a file that comes and goes meanwhile is not missed. What a look
 * finds to be lost is saved and sent in the same way.
 */
import { randomUUID } from 'node:crypto';
import { causeOf, joinMessages, type Logger, type Message, messageKey, MINUTE_MS } from '@yakan/core-model';
import type { Loss } from '@yakan/protocol/agent/watches.ts';
import type { Ticker } from './ticker.ts';
import type { Watcher } from './watcher.ts';

/** With this many events unacknowledged, the rest waits where it is: in the log, or in the folder. */
const MOST_PENDING = 2000;
const MOST_LOSSES = 100;
const MOST_CAUSES = 3;
/** A dead network mount gives no error. It never answers. */
const LONGEST_LOOK_MS = MINUTE_MS;
const NO_ANSWER: Message = {
  en: 'a look has had no answer for a minute',
  ja: '監視対象から 1 分以上応答がありません',
};

export interface Progress<Event> {
  /** The watcher's own. Absent before the first look. */
  readonly state?: unknown;
  /** How many events the manager has acknowledged. */
  readonly sent: number;
  readonly pending: readonly Event[];
  /** Those that the manager has not acknowledged. */
  readonly losses?: readonly Loss[];
}

export interface TroubleReports {
  /** With nothing, the watch sees again or is over. */
  blind(reason: Message | undefined): void;
  /** Tells whether the manager has stored them. Only a stop ends the trying. */
  lost(losses: readonly Loss[]): Promise<boolean>;
}

export interface LoopParts<Event> {
  readonly watcher: Watcher<unknown, Event>;
  readonly ticker: Ticker;
  readonly logger: Logger;
  readonly reports: TroubleReports;
  /** For how long every look may fail before the loop gives up. */
  readonly retryForMs: number;
  save(progress: Progress<Event>): Promise<void>;
  /** The events are numbered from `first`. Resolves on the acknowledgement, and never rejects. */
  send(events: readonly Event[], first: number): Promise<void>;
}

export class WatchLoop<Event> {
  /** What the last look could not see. */
  trouble: Message | undefined;
  private failsSince: number | undefined;
  private losses: readonly Loss[] | undefined;
  private telling: Promise<boolean> | undefined;
  private saved: Progress<Event>;
  private sent: number;
  private isSending = false;
  private wake: (() => void) | undefined;
  private onSent: (() => void) | undefined;

  constructor(
    private readonly parts: LoopParts<Event>,
    progress: Progress<Event> = { sent: 0, pending: [] },
  ) {
    this.saved = progress;
    this.sent = progress.sent;
    this.losses = progress.losses;
  }

  get progress(): Progress<Event> {
    const { state, sent, pending, losses } = this.saved;
    return this.sent === sent && this.losses === losses
      ? this.saved
      : { state, sent: this.sent, pending: pending.slice(this.sent - sent), losses: this.losses };
  }

  /** Looks once, and saves what is new. Tells whether there is more to see at once. */
  async look(): Promise<boolean> {
    const hanging = setTimeout(() => this.note([NO_ANSWER]), LONGEST_LOOK_MS).unref();
    const look = await this.parts.watcher.look(this.saved.state).finally(() => clearTimeout(hanging));
    const { state, events, hasMore = false, blind = [], losses = [] } = look;
    const before = this.progress;
    if (state !== before.state || events.length + losses.length > 0 || before !== this.saved) {
      const fresh = losses.map((reason) => ({ id: randomUUID(), reason }));
      const pending = before.pending.concat(events);
      const after = { state, sent: before.sent, pending, losses: withLosses(before.losses, fresh) };
      await this.parts.save(after);
      this.saved = after;
      // Some may have been acknowledged during the write.
      this.losses = this.losses === before.losses ? after.losses : withLosses(this.losses, fresh);
      for (const { en } of losses) this.parts.logger.warn({ cause: en }, 'A watch may have missed something');
    }
    // A look that stopped early may not have come to what the last one could not see.
    if (!hasMore || blind.length > 0) this.note(blind);
    return hasMore;
  }

  /** Resolves when the manager has every loss so far, or with false if the watch is stopped first. */
  tellLosses(): Promise<boolean> {
    const { losses } = this;
    if (losses === undefined) return Promise.resolve(true);
    this.telling ??= this.parts.reports.lost(losses).then((isStored) => {
      this.telling = undefined;
      if (!isStored) return false;
      const rest = this.losses?.filter((loss) => !losses.includes(loss));
      this.losses = rest?.length ? rest : undefined;
      return this.tellLosses();
    });
    return this.telling;
  }

  /**
   * Looks at every interval until the signal. When `retryForMs` has passed it throws the last fault,
   * though only once the manager has every event from before it.
   */
  async run(signal: AbortSignal, looksAtOnce: boolean): Promise<void> {
    const wake = (): void => this.wake?.();
    signal.addEventListener('abort', wake, { once: true });
    try {
      for (let hasMore = looksAtOnce; ; hasMore = await this.lookPatiently()) {
        this.send(signal);
        void this.tellLosses();
        const isFull = this.progress.pending.length >= MOST_PENDING;
        if (!signal.aborted && (isFull || !hasMore)) await this.rest(isFull);
        if (signal.aborted) return;
      }
    } catch (error) {
      while (this.isSending && !signal.aborted) await this.rest(true);
      if (!signal.aborted) throw error;
    } finally {
      signal.removeEventListener('abort', wake);
    }
  }

  private async lookPatiently(): Promise<boolean> {
    try {
      const hasMore = await this.look();
      this.failsSince = undefined;
      return hasMore;
    } catch (error) {
      this.note([causeOf(error)]);
      this.failsSince ??= performance.now();
      if (performance.now() - this.failsSince >= this.parts.retryForMs) throw error;
      return false;
    }
  }

  private note(causes: readonly Message[]): void {
    const { logger, reports } = this.parts;
    const more = causes.length - MOST_CAUSES;
    const rest = more > 0 ? [{ en: `and ${more} more`, ja: `ほか ${more} 件` }] : [];
    const shown = [...causes.slice(0, MOST_CAUSES), ...rest];
    const trouble = shown.length > 0 ? joinMessages(shown, { en: '; ', ja: '。' }) : undefined;
    if (trouble && !this.trouble) logger.warn({ cause: trouble.en }, 'A watch cannot look, and keeps trying');
    if (!trouble && this.trouble) logger.info({}, 'A watch works again');
    this.trouble = trouble;
    reports.blind(trouble);
  }

  private send(signal: AbortSignal): void {
    const { sent, pending } = this.progress;
    if (this.isSending || pending.length === 0 || signal.aborted) return;
    this.isSending = true;
    void this.parts.send(pending, sent + 1).then(() => {
      this.sent = sent + pending.length;
      this.isSending = false;
      this.send(signal);
      this.onSent?.();
    });
  }

  /** Until the next acknowledgement, or else for one interval. */
  private rest(untilSent: boolean): Promise<void> {
    const { ticker, watcher } = this.parts;
    return new Promise((resolve) => {
      this.onSent = untilSent ? resolve : undefined;
      this.wake = untilSent ? resolve : ticker.wakeAfter(watcher.intervalSeconds, resolve);
    });
  }
}

/** While the manager is away, a loss that comes again and again is kept once. */
function withLosses(kept: readonly Loss[] | undefined, fresh: readonly Loss[]): readonly Loss[] | undefined {
  if (fresh.length === 0) return kept;
  const byText = new Map([...(kept ?? []), ...fresh].map((loss) => [messageKey(loss.reason), loss]));
  return [...byText.values()].slice(-MOST_LOSSES);
}
