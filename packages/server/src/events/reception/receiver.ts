import { setImmediate } from 'node:timers/promises';
import type { AttemptId, Clock, Jp1Event, Logger } from '@yakan/core-model';
import type { Report } from '@yakan/protocol/agent/protocol.ts';
import { type Database, readEvents } from '@yakan/store';
import { EVENTS_A_PAGE, type Feed } from '../feed.ts';
import { Senders } from './senders.ts';
import type { WaitingJob } from './waiting-job.ts';

export interface ReceiverOptions {
  readonly db: Database;
  readonly feed: Feed;
  readonly clock: Clock;
  readonly logger: Logger;
  /** Resolves once the engine has taken them, which keeps a storm in the database and out of memory. */
  deliver(reports: readonly Report[]): Promise<void>;
}

/** How much is done before the engine gets a turn. */
const OFFERS_AT_ONCE = 2000;
const REPORTS_AT_ONCE = 100;

/** Reads the events once for all waiting jobs, and offers each only to the jobs that its ID can fire. */
export class Receiver {
  private readonly jobs = new Map<AttemptId, WaitingJob>();
  /** Under `undefined` are those that take any ID. */
  private readonly byId = new Map<number | undefined, Set<WaitingJob>>();
  /** Not indexed yet: they must see what they have missed before anything later. */
  private readonly newcomers = new Set<WaitingJob>();
  /** Every indexed job has been offered every event up to this one. */
  private position = 0;
  private readonly closing = new AbortController();
  private waiting = new AbortController();
  private reading?: Promise<void>;

  constructor(private readonly options: ReceiverOptions) {}

  has(attemptId: AttemptId): boolean {
    return this.jobs.has(attemptId);
  }

  add(job: WaitingJob): void {
    if (this.closing.signal.aborted) return;
    this.jobs.set(job.attemptId, job);
    this.newcomers.add(job);
    this.waiting.abort();
    this.reading ??= this.readWhileNeeded();
  }

  remove(attemptId: AttemptId): void {
    const job = this.jobs.get(attemptId);
    if (!job) return;
    this.jobs.delete(attemptId);
    this.newcomers.delete(job);
    this.unindex(job);
    if (this.jobs.size === 0) this.waiting.abort();
  }

  async close(): Promise<void> {
    this.closing.abort();
    for (const attemptId of this.jobs.keys()) this.remove(attemptId);
    await this.reading;
  }

  private async readWhileNeeded(): Promise<void> {
    // Lets the jobs of one turn catch up together.
    await setImmediate();
    while (this.jobs.size > 0) {
      this.waiting = new AbortController();
      await this.admitNewcomers();
      const { position, waiting } = this;
      // A stream of newcomers cuts every wait short, and must not keep the others from their events.
      const events = waiting.signal.aborted
        ? await this.read({ after: position })
        : await this.options.feed.next(position, waiting.signal);
      await this.offer(events);
      this.position = events.at(-1)?.serial ?? position;
    }
    this.reading = undefined;
  }

  private async admitNewcomers(): Promise<void> {
    const admitted = [...this.newcomers];
    this.newcomers.clear();
    if (this.byId.size === 0)
      this.position = admitted.reduce((last, { after }) => Math.max(last, after), this.position);
    for (const job of admitted) {
      for (const id of job.matcher.ids ?? [undefined])
        this.byId.set(id, (this.byId.get(id) ?? new Set()).add(job));
    }

    const { position } = this;
    const behind = admitted.filter(({ after }) => after < position);
    const ids = behind.some(({ matcher }) => !matcher.ids)
      ? undefined
      : behind.flatMap(({ matcher }) => matcher.ids ?? []);
    let after = behind.reduce((first, job) => Math.min(first, job.after), position);
    while (after < position) {
      const events = await this.read({ after, before: position + 1, ids });
      await this.offer(events);
      after = events.at(EVENTS_A_PAGE - 1)?.serial ?? position;
    }
  }

  private read(range: { after: number; before?: number; ids?: readonly number[] }): Promise<Jp1Event[]> {
    return this.untilDone(() => readEvents(this.options.db, { ...range, limit: EVENTS_A_PAGE }), []);
  }

  /** Outlasts an outage of the database. */
  private async untilDone<T>(ask: () => Promise<T>, ifClosed: T): Promise<T> {
    const { feed, logger } = this.options;
    while (!this.closing.signal.aborted) {
      try {
        return await ask();
      } catch (err) {
        logger.warn({ err }, 'cannot read events; trying again');
        await feed.pause(this.closing.signal);
      }
    }
    return ifClosed;
  }

  private async offer(events: readonly Jp1Event[]): Promise<void> {
    const { clock } = this.options;
    const reports: Report[] = [];
    const senders = new Senders(this.options);
    let offers = 0;
    for (const event of events) {
      for (const id of [event.id, undefined]) {
        for (const job of this.byId.get(id) ?? []) {
          if (++offers % OFFERS_AT_ONCE === 0) await setImmediate();
          const parts = job.offer(event);
          if (!parts || !(await this.untilDone(() => senders.mayFire(event, job), false))) continue;
          if (!job.repeats) this.unindex(job);
          reports.push(await job.report(event, parts, clock.now()));
          if (reports.length === REPORTS_AT_ONCE) await this.deliver(reports.splice(0));
        }
      }
    }
    await this.deliver(reports);
  }

  private async deliver(reports: readonly Report[]): Promise<void> {
    if (reports.length > 0 && !this.closing.signal.aborted) await this.options.deliver(reports);
  }

  private unindex(job: WaitingJob): void {
    for (const id of job.matcher.ids ?? [undefined]) {
      const jobs = this.byId.get(id);
      if (jobs?.delete(job) && jobs.size === 0) this.byId.delete(id);
    }
  }
}
