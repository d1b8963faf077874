import { unlink } from 'node:fs/promises';
import { join } from 'node:path';
import {
  addMinutes,
  type AttemptId,
  calendarDayOf,
  type Clock,
  DAY_MS,
  instant,
  type Logger,
  systemErrorCode,
} from '@yakan/core-model';
import { cutMarkOf } from '@yakan/protocol/agent/output-cut.ts';
import { outputFileName } from '@yakan/protocol/agent/protocol.ts';
import {
  type Database,
  deleteActionResultsBefore,
  deleteEventsBefore,
  deleteLogBefore,
  deleteRequestKeysBefore,
  deleteUnusedDefinitions,
  dropOldLedgerMonths,
  droppedOutputs,
  forgetOutputs,
  mayDeleteOutputs,
} from '@yakan/store';
import type { RetentionSettings } from './retention-settings.ts';

export interface HousekeeperOptions extends RetentionSettings {
  readonly db: Database;
  readonly services: readonly string[];
  readonly outputDir: string;
  readonly onOutputsDeleted: (attemptIds: readonly AttemptId[]) => void;
  readonly rules: { readonly zone: string };
  readonly clock: Clock;
  readonly logger: Logger;
}

const SWEEP_MINUTES = 60;
const OUTPUTS_AT_ONCE = 500;
const EVENTS_AT_ONCE = 10_000;

/** Deletes what retention has let go: the output of deleted runs, old log entries, events and ledger months, and unused definitions. */
export class Housekeeper {
  private work = Promise.resolve();
  private outputsQueued = false;
  private stopped = false;
  private cancelWake = (): void => undefined;

  constructor(private readonly options: HousekeeperOptions) {}

  start(): void {
    const { db, services, logDays, historyDays, rules, clock } = this.options;
    this.deleteOutputs();
    this.deleteEvents();
    this.queue(async () => {
      await deleteLogBefore(db, services, instant(clock.now() - logDays * DAY_MS));
      await deleteActionResultsBefore(db, instant(clock.now() - logDays * DAY_MS));
      await deleteUnusedDefinitions(db, services);
      await deleteRequestKeysBefore(db, instant(clock.now() - DAY_MS));
    });
    this.queue(() => dropOldLedgerMonths(db, calendarDayOf(clock.now(), rules.zone), historyDays));
    this.cancelWake = clock.wakeAt(addMinutes(clock.now(), SWEEP_MINUTES), () => this.start());
  }

  deleteOutputs(): void {
    if (this.outputsQueued) return;
    this.outputsQueued = true;
    this.queue(async () => {
      this.outputsQueued = false;
      const { db, services, outputDir } = this.options;
      const attemptIds = await droppedOutputs(db, services, OUTPUTS_AT_ONCE);
      if (attemptIds.length === 0) return;
      const isDone = await db.transaction().execute(async (tx) => {
        // A backup needs the output of the runs that it holds. The next sweep deletes it.
        if (!(await mayDeleteOutputs(tx))) return false;
        for (const attemptId of attemptIds) {
          const streams = (['stdout', 'stderr'] as const).map((stream) => outputFileName(attemptId, stream));
          const files = [...streams, ...streams.map(cutMarkOf)];
          await Promise.all(files.map((file) => deleteIfThere(join(outputDir, file))));
        }
        this.options.onOutputsDeleted(attemptIds);
        await forgetOutputs(tx, attemptIds);
        return true;
      });
      if (isDone && attemptIds.length === OUTPUTS_AT_ONCE) this.deleteOutputs();
    });
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.cancelWake();
    await this.work;
  }

  private deleteEvents(): void {
    this.queue(async () => {
      const { db, eventDays, clock } = this.options;
      const deleted = await deleteEventsBefore(db, instant(clock.now() - eventDays * DAY_MS), EVENTS_AT_ONCE);
      if (deleted === EVENTS_AT_ONCE) this.deleteEvents();
    });
  }

  /** Whatever fails now is still there for the next sweep. */
  private queue(chore: () => Promise<void>): void {
    this.work = this.work
      .then(() => (this.stopped ? undefined : chore()))
      .catch((error: unknown) => this.options.logger.warn({ err: error }, 'housekeeping failed'));
  }
}

/** One call, where `rm` makes up to three. There are four files to try for every job. */
async function deleteIfThere(path: string): Promise<void> {
  try {
    await unlink(path);
  } catch (error) {
    if (systemErrorCode(error) !== 'ENOENT') throw error;
  }
}
