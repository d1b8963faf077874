/**
 * How an event comes to fire exactly once.
 *
 * A look gives a new state and the events that led to it. Both go to disk in one write, with a number
 * for each event, before any of them is sent. A crash before the write repeats the look, and a crash
 * after it repeats the sending, with the same numbers, which the manager knows again. Looking goes on
 * while the manager is away, so a file that comes and goes meanwhile is not missed.
 */
import { errorText, type Logger, type Message } from '@yakan/core-model';
import { causeOf } from '../failure.ts';
import type { Ticker } from './ticker.ts';
import type { Watcher } from './watcher.ts';

/** With this many events unacknowledged, the rest waits where it is: in the log, or in the folder. */
const MOST_PENDING = 2000;

export interface Progress<Event> {
  /** The watcher's own. Absent before the first look. */
  readonly state?: unknown;
  /** How many events the manager has acknowledged. */
  readonly sent: number;
  readonly pending: readonly Event[];
}

export interface LoopParts<Event> {
  readonly watcher: Watcher<unknown, Event>;
  readonly ticker: Ticker;
  readonly logger: Logger;
  /** For how long every look may fail before the loop gives up. */
  readonly patienceMs: number;
  save(progress: Progress<Event>): Promise<void>;
  /** The events are numbered from `first`. Resolves on the acknowledgement, and never rejects. */
  send(events: readonly Event[], first: number): Promise<void>;
}

export class WatchLoop<Event> {
  /** Why the last look failed, if it did. */
  trouble: { readonly since: number; readonly cause: Message } | undefined;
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
  }

  get progress(): Progress<Event> {
    const { state, sent, pending } = this.saved;
    return this.sent === sent
      ? this.saved
      : { state, sent: this.sent, pending: pending.slice(this.sent - sent) };
  }

  /** Looks once, and saves what is new. Tells whether there is more to see at once. */
  async look(): Promise<boolean> {
    const { state, events, hasMore = false } = await this.parts.watcher.look(this.saved.state);
    const before = this.progress;
    if (state !== before.state || events.length > 0 || before !== this.saved) {
      const after = { state, sent: before.sent, pending: before.pending.concat(events) };
      await this.parts.save(after);
      this.saved = after;
    }
    return hasMore;
  }

  /**
   * Looks at every interval until the signal. When it runs out of patience it throws the last fault,
   * though only once the manager has every event from before it.
   */
  async run(signal: AbortSignal, looksAtOnce: boolean): Promise<void> {
    const wake = (): void => this.wake?.();
    signal.addEventListener('abort', wake, { once: true });
    try {
      for (let hasMore = looksAtOnce; ; hasMore = await this.lookPatiently()) {
        this.send(signal);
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
    const { logger, patienceMs } = this.parts;
    try {
      const hasMore = await this.look();
      if (this.trouble) logger.info({}, 'A watch works again');
      this.trouble = undefined;
      return hasMore;
    } catch (error) {
      if (!this.trouble) logger.warn({ cause: errorText(error) }, 'A watch cannot look, and keeps trying');
      this.trouble = { since: this.trouble?.since ?? performance.now(), cause: causeOf(error) };
      if (performance.now() - this.trouble.since >= patienceMs) throw error;
      return false;
    }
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
