import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, SECOND_MS } from '@yakan/core-model';
import type { LogEntry } from '@yakan/scheduler';
import { type Database, listSchedulerLog, type SchedulerLogFilter } from '@yakan/store';
import { type ListedLogEntry, listedLogEntry } from './listed-log-entry.ts';
import type { SchedulerService } from './scheduler-service.ts';

/** The two files of one scheduler service's log, on the manager's host. */
export interface LogFiles {
  /** That of the last entry that they hold. Nothing if they are new. */
  lastId(): number | undefined;
  /** `lastId` may pass over entries that are not theirs to hold. */
  append(entries: readonly ListedLogEntry[], lastId: number): void;
  /** `change` goes on in the other file, and `copy` in the same one, emptied. Gives the file that was in use. */
  rotate(how: 'change' | 'copy'): string;
}

interface Dependencies {
  readonly db: Database;
  readonly zone: string;
  readonly logger: Logger;
}

const ENTRIES_A_READ = 1000;
/** Lets the entries of a busy night share a read, and keeps it off the path from job to job. */
const GATHER_MS = 200;
const RETRY_MS = 5 * SECOND_MS;

/** Copies the scheduler log to its files. It reads what is committed, so no failure loses or repeats a line. */
export class LogWriter {
  private readonly stopping = new AbortController();
  private turn: Promise<unknown> = Promise.resolve();
  private isDue = false;
  private hasWarned = false;
  /** The log's last entry before this manager. What other managers wrote up to it belongs in their own files. */
  private head?: number;

  constructor(
    private readonly service: SchedulerService,
    private readonly files: LogFiles,
    private readonly deps: Dependencies,
  ) {}

  /** To be called before the service is opened. */
  async start(): Promise<void> {
    const [last] = await this.read({ newestFirst: true, limit: 1 });
    this.head = last?.id ?? 0;
    this.service.onCommit((_state, batch) => {
      if (!batch || batch.effects.some(({ kind }) => kind === 'log')) this.copyAfter(GATHER_MS);
    });
  }

  /** For the entry that says this manager began, which its successor in this home would take for another's. */
  async flush(): Promise<void> {
    await this.inTurn(() => this.copy()).catch(() => this.copyAfter(GATHER_MS));
  }

  /** All that is committed by now goes to the file that was in use. */
  rotate(how: 'change' | 'copy'): Promise<string> {
    return this.inTurn(() => this.copy().then(() => this.files.rotate(how)));
  }

  /** What cannot be copied now is at the next start. */
  async stop(canRead: boolean): Promise<void> {
    this.stopping.abort();
    await this.inTurn(async () => (canRead ? this.copy() : undefined)).catch(() => undefined);
  }

  private copyAfter(ms: number): void {
    if (this.isDue) return;
    this.isDue = true;
    const { signal } = this.stopping;
    sleep(ms, undefined, { signal })
      .then(() => {
        this.isDue = false;
        return this.inTurn(() => this.copy());
      })
      .catch((err: unknown) => {
        if (signal.aborted) return;
        if (!this.hasWarned)
          this.deps.logger.error({ err }, 'cannot write the scheduler log file; trying again');
        this.hasWarned = true;
        this.copyAfter(RETRY_MS);
      });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => undefined);
    return done;
  }

  private async copy(): Promise<void> {
    if (this.head !== undefined) {
      // What this home's last manager committed and did not live to write ends where another manager began.
      const afterId = this.files.lastId() ?? this.head;
      const [next] = await this.read({ afterId, occasions: ['logging-started'], limit: 1 });
      await this.copyUpTo(Math.min(this.head, (next?.id ?? Infinity) - 1), afterId);
      this.files.append([], this.head);
      this.head = undefined;
    }
    await this.copyUpTo(Infinity, this.files.lastId() ?? 0);
    this.hasWarned = false;
  }

  private async copyUpTo(lastId: number, from: number): Promise<void> {
    for (let afterId = from; ;) {
      const entries = (await this.read({ afterId, limit: ENTRIES_A_READ })).filter(({ id }) => id <= lastId);
      afterId = entries.at(-1)?.id ?? afterId;
      if (entries.length > 0) this.files.append(entries, afterId);
      if (entries.length < ENTRIES_A_READ) return;
    }
  }

  private async read(filter: Omit<SchedulerLogFilter, 'service'>): Promise<ListedLogEntry[]> {
    const { db, zone } = this.deps;
    const rows = await listSchedulerLog(db, { ...filter, service: this.service.name });
    return rows.map(({ id, body }) => listedLogEntry(id, body as LogEntry, zone));
  }
}
