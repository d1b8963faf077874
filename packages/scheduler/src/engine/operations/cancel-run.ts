import { formatDay } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { rootRef, type Run, type UnitRef } from '../../state/run.ts';
import { describeInheritable } from '../registration/describe-changes.ts';
import { discardRun } from '../registration/generations.ts';
import { inheritChanges } from '../registration/inherit-changes.ts';
import { forgetIfEmpty } from '../registration/leave.ts';
import { note } from '../registration/notes.ts';
import { extendPlan, nextRunOf, passRun } from '../registration/planner.ts';
import { reopenOccurrences, settledOccurrences, settleRun } from '../registration/record-occurrences.ts';
import { replan } from '../registration/replan.ts';
import { businessDayAt } from '../registration/timetable.ts';

/** Cancelling a planned run promotes the next, which by JP1's rule inherits its changes. Any other run is just gone. */
export function cancelRun(draft: Draft, run: Run, user: string, dropChanges: boolean): UnitRef | undefined {
  const { path } = run;
  const reason = {
    en: `${user} cancelled it (ajsplan -p)`,
    ja: `${user} が実行を中止しました（ajsplan -p）`,
  };
  draft.log('jobnet-cancelled', rootRef(run), { reason });
  const earlier = settledOccurrences(draft, path).findLast(
    ({ fate, at }) => fate === 'cancelled' && at > draft.now,
  );
  if (earlier && run.method === 'planned') {
    const [date, other] = [run.executionDay, earlier.executionDay].map(formatDay);
    note(draft, path, {
      en: `This cancelled the run of ${date}; that of ${other} was cancelled already. ajsplan -u brings both back.`,
      ja: `${date} の予定を中止しました（${other} の予定はすでに中止されています）。ajsplan -u で両方を戻せます。`,
    });
  }
  const wasNext = nextRunOf(draft, path)?.execId === run.execId;
  const changes = describeInheritable(draft, run);
  const changesCarried = wasNext && !dropChanges && changes !== undefined;
  settleRun(draft, run, { fate: 'cancelled', changesCarried });
  passRun(draft, run);
  extendPlan(draft, path);

  const next = wasNext ? nextRunOf(draft, path) : undefined;
  if (next && !dropChanges) inheritChanges(draft, run, next);
  if (next && changesCarried) {
    const date = formatDay(next.executionDay);
    note(draft, path, {
      en: `The temporary changes of the cancelled run are carried over to the run of ${date} (${next.execId}): ${changes.en}.`,
      ja: `中止した予定の一時変更は、${date} の予定（${next.execId}）に引き継がれます: ${changes.ja}。`,
    });
  } else if (changes) {
    note(draft, path, {
      en: `The temporary changes of the cancelled run are dropped with it: ${changes.en}.`,
      ja: `中止した予定の一時変更は破棄されます: ${changes.ja}。`,
    });
  }
  discardRun(draft, run);
  // A count of fixed runs is one short only now.
  extendPlan(draft, path);
  forgetIfEmpty(draft, path);
  return next && rootRef(next);
}

/** Brings back the cancelled runs of a plan whose day is not over, and returns the first. */
export function undoCancellation(draft: Draft, { path }: Run): Run | undefined {
  const promoted = nextRunOf(draft, path);
  if (!promoted) return undefined;
  const today = businessDayAt(draft, path, draft.now);
  const reopened = reopenOccurrences(
    draft,
    path,
    ({ fate, executionDay, at }) => fate === 'cancelled' && (executionDay >= today || at > draft.now),
  );
  if (reopened.length === 0) return undefined;
  replan(draft, path);
  const [first, left] = [nextRunOf(draft, path), draft.runs.get(promoted.execId)];
  if (!first || !left || first.execId === left.execId) return first;
  // The promoted run stayed for the sake of its log. It goes if its changes were the first one's, or if it has none.
  if (reopened.some(({ changesCarried }) => changesCarried) || !describeInheritable(draft, left)) {
    inheritChanges(draft, left, first);
    discardRun(draft, left);
  }
  return first;
}
