import { formatInstant, statusClass } from '@yakan/core-model';
import {
  type Attempt,
  instantText,
  type ServiceView,
  summarizeAttempt,
  type UnitRun,
} from '@yakan/scheduler';
import type { ListedUnit } from './listed-units.ts';
import type { ShownAttempt, ShownUnit } from './records.ts';

/** What every listing tells of a unit. */
export function unitRecord(
  { path, unit, depth, state, scheduledAt }: ListedUnit,
  view: ServiceView,
): ShownUnit {
  return {
    path,
    type: unit.type,
    depth,
    status: state.status,
    code: state.code ?? null,
    reason: state.reason ?? (state.status === 'no plan' ? state.unscheduled : undefined) ?? null,
    scheduledAt: instantText(view, scheduledAt),
    submittedAt: instantText(view, firstAttempt(state)?.submittedAt),
    startedAt: instantText(view, state.startedAt),
    rerunAt: instantText(view, state.rerunAt),
    endedAt: instantText(view, state.endedAt),
    startDeadline: instantText(view, state.deadlines?.start),
    endDeadline: instantText(view, state.deadlines?.end),
    delays: state.delays ?? [],
    retries: state.retries ?? 0,
    retryAt: instantText(view, state.retryAt),
    attempts: (state.attempts ?? []).map((attempt, index, all) => attemptRecord(view, attempt, index, all)),
  };
}

/** The launch that automatic retries count from. A job that a rerun has reset, and not started again, has none. */
function firstAttempt({ status, attempts, retries = 0, startedAt }: UnitRun): Attempt | undefined {
  const first = attempts?.at(-1 - retries);
  if (startedAt !== undefined) return first;
  const kind = statusClass(status);
  return kind === 'waiting' || kind === 'not-run' || first?.startedAt !== undefined ? undefined : first;
}

function attemptRecord(
  view: ServiceView,
  attempt: Attempt,
  index: number,
  all: readonly Attempt[],
): ShownAttempt {
  return {
    ...summarizeAttempt(view, attempt, index, all),
    jobNumber: attempt.jobNumber,
    submittedAt: formatInstant(attempt.submittedAt, view.rules.zone),
    macros: attempt.macros ?? {},
  };
}
