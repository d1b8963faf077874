import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatInstant, type UnitPath } from '@yakan/core-model';
import {
  type ExecId,
  type OutsideWaits,
  outsideWaits,
  type RunSummary,
  type ServiceView,
  summarizeRun,
} from '@yakan/scheduler';
import { z } from 'zod';
import { runOperation } from '../../ledger/run-operation.ts';
import { shuttingDown } from '../../loop/scheduler-service.ts';
import { nextCommit } from '../../loop/watch.ts';
import { unitPath } from '../../operation/request-parts.ts';

export interface RunSnapshot extends OutsideWaits {
  /** Stands for the content, so it keeps its meaning when the manager restarts. */
  readonly version: string;
  readonly at: string;
  readonly run: RunSummary;
}

/** The least time between two looks, so that watching takes a small share of a busy engine. */
const REST_MS = 20;
const REST_MS_A_UNIT = 0.2;

/**
 * Answers as soon as the generation differs from the version that the caller has `seen`. `unit` keeps
 * the run's `units` to that unit and its contents. Repeating it is harmless.
 */
export const watchRun = runOperation(
  { name: 'runs/watch', need: 'view' },
  { execId: z.string(), unit: unitPath.optional(), seen: z.string().optional() },
  async ({ service, signal }, { execId, unit, seen }) => {
    for (;;) {
      // Until the state has been read, and while the run waits for something outside it, any commit may matter.
      let dependsOnOthers = true;
      const changed = nextCommit(service, signal, (_, batch) =>
        dependsOnOthers || !batch || batch.runs.has(execId) || batch.units.has(execId) ? true : undefined,
      );
      const snapshot = await service.read((view) => snapshotOf(view, execId, unit));
      if (snapshot.version !== seen) return snapshot;
      dependsOnOthers = snapshot.waiting.length > 0;
      const rested = sleep(REST_MS + snapshot.run.units.length * REST_MS_A_UNIT);
      if (!(await changed)) throw shuttingDown();
      await rested;
    }
  },
);

function snapshotOf(view: ServiceView, execId: ExecId, unit: UnitPath | undefined): RunSnapshot {
  const content = { run: summarizeRun(view, execId, unit), ...outsideWaits(view, execId) };
  const version = createHash('sha256').update(JSON.stringify(content)).digest('base64url');
  return { version, at: formatInstant(view.now, view.rules.zone), ...content };
}
