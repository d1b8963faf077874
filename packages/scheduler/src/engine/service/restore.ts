/**
 * A restored service knows the world only up to its backup. Whatever was running or due from then until
 * its first start may have been done, so none of it starts by itself: each is closed with a reason, for an
 * operator to rerun.
 */
import { hasEnded, type Instant, type Message, SECOND_MS, statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { isPending } from '../../state/run.ts';
import type { ServiceControl } from '../../state/service-state.ts';
import { endMonitoring } from '../events/monitoring.ts';
import { MAY_HAVE_RUN } from '../flow/root-gates.ts';
import { holdSubmitJobs } from '../queues/operate-queued-job.ts';
import { skipRun } from '../registration/planner.ts';
import { abandonRun, activeRuns } from './abandon-run.ts';

const WAS_RUNNING: Message = {
  en: 'it was under way in a backup that was restored',
  ja: 'リストアしたバックアップの時点で実行中でした',
};

/** The counters pass over this many numbers, and one more for each second since the backup. */
const NUMBERS_PASSED_OVER = 10_000;

/** `takenAt` is absent if the backup is known to be the last state of the service. */
export function restoredControl(control: ServiceControl, takenAt: Instant | undefined): ServiceControl {
  const backupAt = control.backupAt ?? takenAt;
  return { ...control, suppressed: true, suppressedByRestore: true, hasManager: undefined, backupAt };
}

/** Comes before anything else in the first step after a restore. */
export function settleRestore(draft: Draft): void {
  const { backupAt, execIds, attempts } = draft.control;
  if (backupAt === undefined) return;
  // Scripts and tickets may name the runs and jobs that were made after the backup.
  const passed = NUMBERS_PASSED_OVER + Math.max(0, Math.ceil((draft.now - backupAt) / SECOND_MS));
  draft.control = {
    ...draft.control,
    backupAt: undefined,
    restoredAt: draft.now,
    execIds: execIds + passed,
    attempts: attempts + passed,
  };

  // A host that has such an attempt reports its real end. One that has not starts nothing.
  for (const dispatch of draft.dispatches.values())
    if (dispatch.placement) draft.dispatches.set(dispatch.attemptId, { ...dispatch, started: true });
  holdSubmitJobs(draft);
  for (const run of activeRuns(draft)) {
    if (run.monitor) endMonitoring(draft, run.execId, 'monitor-intrpt', WAS_RUNNING);
    else abandonRun(draft, run, WAS_RUNNING);
  }
  // The due runs that plans have yet to make will meet `missedGate`.
  for (const run of draft.runs.values()) {
    const { status, scheduledAt = Infinity } = run.root;
    if (hasEnded(status) || statusClass(status) === 'running') continue;
    if (!isPending(run) || scheduledAt <= draft.now) skipRun(draft, run, MAY_HAVE_RUN);
  }
}
