import type { Draft } from '../state/draft.ts';
import { discardRun } from './generations.ts';
import { cursorForToday, replan, setPlan } from './planner.ts';

/**
 * A clock that was set too far on makes runs expire whose days have not really come. Once it is put
 * right they are planned again, while those that were really started in the meantime are passed over.
 */
export function recoverMissedRuns(draft: Draft): void {
  for (const { path, plan } of draft.registrations.values()) {
    if (plan?.method !== 'planned' || !plan.missed) continue;
    const { missed } = plan;
    const after = cursorForToday(draft, path, { ...plan, after: missed.after });
    // Downtime that really was lies days behind.
    if (missed.through <= after) continue;

    for (const run of draft.runsOf(path)) {
      const at = run.occurrence?.at ?? 0;
      if (run.root.status === 'exec-deffer' && after < at && at <= missed.through) discardRun(draft, run);
    }
    const done = [
      ...(plan.done ?? []).filter(({ through }) => through > after),
      { after: missed.through, through: plan.after },
    ];
    const registration = draft.registrations.get(path);
    if (registration) draft.registrations.set(path, { ...registration, droppedThrough: undefined });
    setPlan(draft, path, { ...plan, after, done, missed: undefined });
    replan(draft, path);
  }
}
