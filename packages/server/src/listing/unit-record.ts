import { formatInstant, instant, statusClass } from '@yakan/core-model';
import type { Attempt, UnitRun } from '@yakan/scheduler';
import type { ListedUnit } from './listed-units.ts';
import type { ShownAttempt, ShownUnit } from './records.ts';

export function timeOrNull(at: number | undefined, zone: string): string | null {
  return at === undefined ? null : formatInstant(instant(at), zone);
}

/** What every listing tells of a unit. */
export function unitRecord({ path, unit, depth, state, scheduledAt }: ListedUnit, zone: string): ShownUnit {
  return {
    path,
    type: unit.type,
    depth,
    status: state.status,
    code: state.code ?? null,
    reason: state.reason ?? (state.status === 'no plan' ? state.unscheduled : undefined) ?? null,
    scheduledAt: timeOrNull(scheduledAt, zone),
    submittedAt: timeOrNull(firstAttempt(state)?.submittedAt, zone),
    startedAt: timeOrNull(state.startedAt, zone),
    rerunAt: timeOrNull(state.rerunAt, zone),
    endedAt: timeOrNull(state.endedAt, zone),
    startDeadline: timeOrNull(state.deadlines?.start, zone),
    endDeadline: timeOrNull(state.deadlines?.end, zone),
    delays: state.delays ?? [],
    retries: state.retries ?? 0,
    retryAt: timeOrNull(state.retryAt, zone),
    attempts: (state.attempts ?? []).map((attempt) => attemptRecord(attempt, zone)),
  };
}

/** The launch that automatic retries count from. A job that a rerun has reset, and not started again, has none. */
function firstAttempt({ status, attempts, retries = 0, startedAt }: UnitRun): Attempt | undefined {
  const first = attempts?.at(-1 - retries);
  if (startedAt !== undefined) return first;
  const kind = statusClass(status);
  return kind === 'waiting' || kind === 'not-run' || first?.startedAt !== undefined ? undefined : first;
}

function attemptRecord(attempt: Attempt, zone: string): ShownAttempt {
  return {
    jobNumber: attempt.jobNumber,
    agent: attempt.agent,
    status: attempt.status ?? null,
    code: attempt.code ?? null,
    reason: attempt.reason ?? null,
    submittedAt: formatInstant(attempt.submittedAt, zone),
    startedAt: timeOrNull(attempt.startedAt, zone),
    endedAt: timeOrNull(attempt.endedAt, zone),
    macros: attempt.macros ?? {},
  };
}
