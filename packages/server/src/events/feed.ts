import { type Clock, instant, type Jp1Event, type Logger, SECOND_MS } from '@yakan/core-model';
import { type Database, lastEventSerial, readEvents } from '@yakan/store';

export const EVENTS_A_PAGE = 1000;

/** The feed polls for what no commit here announces: another manager's events, and the end of an outage. */
const LOOK_AGAIN_MS = 2 * SECOND_MS;

/** The events in the order of their serial numbers. A consumer's cursor is the last number that it dealt with. */
export class Feed {
  private readonly sleepers = new Set<() => void>();
  private commits = 0;

  constructor(
    private readonly options: { readonly db: Database; readonly clock: Clock; readonly logger: Logger },
  ) {}

  /** The cursor of a consumer that wants only what comes from now on. */
  last(): Promise<number> {
    return lastEventSerial(this.options.db);
  }

  /** Each batch is read once the one before has been dealt with. It outlasts outages, and ends with the signal. */
  async *follow(after: number, signal: AbortSignal): AsyncGenerator<readonly Jp1Event[]> {
    for (let cursor = after; ;) {
      const events = await this.next(cursor, signal);
      const last = events.at(-1);
      if (!last) return;
      yield events;
      cursor = last.serial;
    }
  }

  /** Waits for the events after the cursor. It gives none only when the signal has aborted. */
  async next(after: number, signal: AbortSignal): Promise<Jp1Event[]> {
    const { db, logger } = this.options;
    for (let hasWarned = false; !signal.aborted;) {
      const commits = this.commits;
      try {
        const events = await readEvents(db, { after, limit: EVENTS_A_PAGE });
        if (events.length > 0) return events;
      } catch (err) {
        if (!hasWarned) logger.warn({ err }, 'cannot read events; trying again');
        hasWarned = true;
      }
      if (commits === this.commits) await this.pause(signal);
    }
    return [];
  }

  /** Events have been committed. */
  announce(): void {
    this.commits++;
    for (const wake of [...this.sleepers]) wake();
  }

  /** Until it is worth asking the database again. */
  pause(signal: AbortSignal): Promise<void> {
    const { clock } = this.options;
    if (signal.aborted) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => {
        cancelTimer();
        this.sleepers.delete(wake);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      const cancelTimer = clock.wakeAt(instant(clock.now() + LOOK_AGAIN_MS), wake);
      this.sleepers.add(wake);
      signal.addEventListener('abort', wake);
    });
  }
}
