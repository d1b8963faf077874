import { type Clock, type NewEvent, YakanError } from '@yakan/core-model';
import { type ArrivingEvent, type Database, insertEvents } from '@yakan/store';

export interface PublishedEvent extends NewEvent {
  /**
   * Makes a resend harmless for as long as the event is retained. It names the source and the event's
   * place in it, such as `logtrap/web01/7/1042`.
   */
  readonly key?: string;
}

/** Writes that must commit with the events or not at all. It may be called twice, the first time in vain. */
export type AlsoInTransaction = (tx: Database) => Promise<unknown>;

interface Request {
  readonly events: readonly ArrivingEvent[];
  readonly also?: AlsoInTransaction;
  resolve(serials: number[]): void;
  reject(error: unknown): void;
}

/** The engine's own events wait for a commit of these, so it must stay short. */
const EVENTS_A_COMMIT = 1000;

/** Stores events in the order given. Senders that arrive during a commit share the next one. */
export class Publisher {
  private readonly requests: Request[] = [];
  private writing?: Promise<void>;

  constructor(
    private readonly options: { readonly db: Database; readonly clock: Clock; committed(): void },
  ) {}

  /** Resolves with the serial numbers once all are committed. After a failure, only a resend with keys is safe. */
  publish(events: readonly PublishedEvent[], also?: AlsoInTransaction): Promise<number[]> {
    const arrivedAt = this.options.clock.now();
    return new Promise((resolve, reject) => {
      this.requests.push({ events: events.map((event) => ({ ...event, arrivedAt })), also, resolve, reject });
      this.writing ??= this.writeAll();
    });
  }

  async idle(): Promise<void> {
    await this.writing;
  }

  private async writeAll(): Promise<void> {
    while (this.requests.length > 0) {
      await new Promise(setImmediate);
      let size = 0;
      const last = this.requests.findIndex(({ events }) => (size += events.length) >= EVENTS_A_COMMIT);
      await this.write(this.requests.splice(0, last === -1 ? Infinity : last + 1));
    }
    this.writing = undefined;
  }

  private async write(requests: readonly Request[]): Promise<void> {
    try {
      const serials = await this.options.db.transaction().execute(async (tx) => {
        for (const { also } of requests) await also?.(tx);
        return insertEvents(
          tx,
          requests.flatMap(({ events }) => events),
        );
      });
      this.options.committed();
      for (const request of requests) request.resolve(serials.splice(0, request.events.length));
    } catch (error) {
      // Only a lost connection leaves the commit in doubt. Anything else is one sender's fault.
      const isOutage = error instanceof YakanError && error.code === 'database-unavailable';
      if (isOutage || requests.length === 1) for (const request of requests) request.reject(error);
      else for (const request of requests) await this.write([request]);
    }
  }
}
