import { randomUUID } from 'node:crypto';
import type { UnitPath } from '@yakan/core-model';
import type { ExecId, ServiceState } from '@yakan/scheduler';
import type { Batch } from '../loop/batch.ts';
import type { SchedulerService } from '../loop/scheduler-service.ts';

/** A page that falls further behind than this many runs reads everything again. */
const REMEMBERED_RUNS = 2000;

export interface Changed {
  readonly cursor: string;
  /** The cursor was unknown or too old, or the service itself has changed. */
  readonly everything: boolean;
  readonly definitions: boolean;
  /** One that has been deleted has no path. */
  readonly runs: readonly { readonly execId: ExecId; readonly path?: UnitPath }[];
}

const feeds = new WeakMap<SchedulerService, ChangeFeed>();

/** Which runs have changed since a cursor. It begins when a console first asks, and notes only IDs. */
export class ChangeFeed {
  private readonly id = randomUUID();
  private serial = 0;
  private everythingAt = 0;
  private definitionsAt = 0;
  /** In the order of their last change. */
  private readonly runs = new Map<ExecId, { readonly at: number; readonly path?: UnitPath }>();

  static of(service: SchedulerService): ChangeFeed {
    const known = feeds.get(service);
    if (known) return known;
    const feed = new ChangeFeed();
    service.onCommit((state, batch) => feed.note(state, batch));
    feeds.set(service, feed);
    return feed;
  }

  since(cursor: string | undefined): Changed {
    const [id, serial] = cursor?.split(' ') ?? [];
    const seen = id === this.id ? Number(serial) : NaN;
    const everything = !(seen >= this.everythingAt && seen <= this.serial);
    const runs = everything ? [] : [...this.runs].filter(([, { at }]) => at > seen);
    return {
      cursor: `${this.id} ${this.serial}`,
      everything,
      definitions: everything || this.definitionsAt > seen,
      runs: runs.map(([execId, { path }]) => ({ execId, path })),
    };
  }

  private note(state: ServiceState, batch: Batch | undefined): void {
    const at = ++this.serial;
    if (!batch || batch.switchesService) this.everythingAt = at;
    if (batch?.changesDefinitions) this.definitionsAt = at;
    for (const execId of batch ? [...batch.runs, ...batch.units.keys()] : []) {
      const path = state.runs.get(execId)?.path ?? this.runs.get(execId)?.path;
      this.runs.delete(execId);
      this.runs.set(execId, { at, path });
    }
    for (const [execId, oldest] of this.runs) {
      if (this.runs.size <= REMEMBERED_RUNS) break;
      this.runs.delete(execId);
      this.everythingAt = Math.max(this.everythingAt, oldest.at);
    }
  }
}
