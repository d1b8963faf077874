import { addDays, type Day, instant, type Instant, type Slices, type UnitPath } from '@yakan/core-model';
import { businessDayAt, startOfBusinessDay } from '../engine/registration/timetable.ts';
import { MERGE_DAYS } from '../schedule/occurrences.ts';
import type { LastLook } from '../state/draft.ts';
import { isPending } from '../state/run.ts';
import type { ServiceState } from '../state/service-state.ts';
import type { ServiceView } from '../state/service-view.ts';
import { forkService } from './fork.ts';
import type { JobScript } from './job-script.ts';
import { Stage } from './stage.ts';
import { rootsTiedTo } from './ties.ts';

const JOB_MS = 1;
const ALL_GOES_WELL: JobScript = { failures: new Map(), durations: new Map(), usualMs: JOB_MS, macros: {} };
/** A run can be kept from starting by those of the days just before it. */
const LEAD_DAYS = 2;

export interface Watcher {
  /** Called whenever no job is under way. It says whether there is more to see. */
  readonly look: (view: ServiceView) => boolean;
  readonly beforeDelete: LastLook;
}

/**
 * Plays the engine on from the present through an execution day, for a root jobnet and all that it waits for. Every job
 * ends normally at once, and no operator acts. The service is read before this returns.
 */
export function playAhead(view: ServiceView, root: UnitPath, day: Day, watcher: Watcher): Slices<void> {
  const roots = rootsTiedTo(view, [root]);
  const main = forkService(view, roots);
  const startOf = (of: Day): Instant => startOfBusinessDay(view, root, of);
  // The days between today and the lead are not played, so that next year costs no more than next week.
  const gap = { first: addDays(businessDayAt(view, root, view.now), 2), last: addDays(day, -LEAD_DAYS - 1) };
  const quiet = { from: startOf(addDays(gap.first, MERGE_DAYS)), until: startOf(gap.last) };
  const end = startOf(addDays(day, MERGE_DAYS + 1));

  return (function* () {
    const audience = {
      launched: () => undefined,
      logged: () => undefined,
      beforeDelete: watcher.beforeDelete,
    };
    const stage = new Stage(
      { main, script: ALL_GOES_WELL, others: [], maxJobs: Infinity },
      view.now,
      audience,
    );
    for (;;) {
      yield;
      if (quiet.from < quiet.until) for (const path of roots) yield* passOver(stage, main, path, gap, quiet);
      const next = playInstant(stage);
      const now = stage.view();
      if (next > now.now + JOB_MS && !watcher.look(now)) return;
      if (next >= end) break;
      stage.jumpTo(instant(next > quiet.from && next < quiet.until ? quiet.until : next));
    }
    stage.jumpTo(end);
    watcher.look(stage.view());
  })();
}

/** Lets all happen that is due, and says when something next will. */
function playInstant(stage: Stage): number {
  let next = Infinity;
  stage.play((at) => {
    next = at;
    return false;
  });
  return next;
}

/** Takes away a root jobnet's runs of the days that are not played, and has its plan go on behind them. */
function* passOver(
  stage: Stage,
  state: ServiceState,
  path: UnitPath,
  days: { readonly first: Day; readonly last: Day },
  quiet: { readonly from: Instant; readonly until: Instant },
): Slices<void> {
  for (;;) {
    const runs = stage
      .view()
      .runsOf(path)
      .filter((run) => isPending(run) && run.root.scheduledAt !== undefined)
      .filter(({ executionDay }) => executionDay >= days.first && executionDay <= days.last);
    if (runs.length === 0) return;
    const registration = state.registrations.get(path);
    const plan = registration?.plan;
    if (plan && plan.after >= quiet.from && plan.after < quiet.until) {
      const moved = { ...plan, after: quiet.until, ...(plan.method === 'planned' && { nextRun: undefined }) };
      const isNext = plan.method === 'fixed' || runs.some(({ execId }) => execId === plan.nextRun);
      if (isNext) state.registrations.set(path, { ...registration, plan: moved });
    }
    stage.apply(state, { kind: 'leave', path, scope: runs.map(({ execId }) => execId) });
    yield;
  }
}
