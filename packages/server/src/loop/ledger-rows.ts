/** The ledger's rows for the engine's records. */
import { hasEnded, isJobnet, type Status, statusClass, type UnitPath } from '@yakan/core-model';
import type { Attempt, FlowNode, Run, UnitRun } from '@yakan/scheduler';
import type { LedgerAttempt, LedgerChange, LedgerResult, LedgerRun, LedgerUnit } from '@yakan/store';

export function runRow(
  run: Run,
  facts: Pick<LedgerRun, 'resourceGroups' | 'unitCount' | 'erased'>,
): LedgerRun {
  return {
    ...resultOf(run, run.path, run.root, facts.erased),
    ...facts,
    method: run.method,
    registeredBy: run.registeredBy,
    registeredAt: run.registeredAt,
    occurrenceAt: run.occurrence?.at,
    conditionRole: run.monitor ? 'monitoring' : run.condition && 'triggered',
  };
}

export function unitRow(run: Run, node: FlowNode, unit: UnitRun, erased: boolean): LedgerUnit {
  return Object.assign(resultOf(run, node.path, unit, erased), {
    isJobnet: isJobnet(node.unit),
    code: unit.code,
    relabelledFrom: unit.relabelled?.was,
    relabelledBy: unit.relabelled?.user,
    leftOut: unit.change?.cancelled ?? false,
  });
}

/** An attempt has a row once it has ended, or once nobody waits for its end. */
export function attemptRows(
  { executionDay, execId }: Run,
  path: UnitPath,
  { attempts = [], status }: UnitRun,
  erased: boolean,
): LedgerAttempt[] {
  return attempts.flatMap((attempt, index) =>
    attempt.status !== undefined || attempt.overruled || erased || hasEnded(status)
      ? {
          executionDay,
          execId,
          path,
          number: index + 1,
          attemptId: attempt.id,
          jobNumber: attempt.jobNumber,
          agent: attempt.agent,
          host: attempt.host,
          submittedAt: attempt.submittedAt,
          startedAt: attempt.startedAt,
          endedAt: attempt.endedAt,
          status: attempt.status ?? 'unknown',
          code: attempt.code,
          reason: attempt.reason,
        }
      : [],
  );
}

export function planChangeRows(run: Run, path: UnitPath, { changeLog = [] }: UnitRun): LedgerChange[] {
  const { executionDay, execId } = run;
  return changeLog.flatMap(({ at, user, change }, planIndex) =>
    // A cancelled run leaves its list to the next, which was not cancelled itself.
    path === run.path && change.start?.kind === 'cancel'
      ? []
      : { executionDay, execId, path, planIndex, at, user, kind: 'change-plan', details: change },
  );
}

function resultOf(
  { executionDay, execId }: Run,
  path: UnitPath,
  unit: UnitRun,
  erased: boolean,
): LedgerResult {
  return {
    executionDay,
    execId,
    path,
    status: erased ? statusWhenErased(unit.status) : unit.status,
    reason: unit.reason,
    scheduledAt: unit.scheduledAt,
    startDeadline: unit.deadlines?.start,
    endDeadline: unit.deadlines?.end,
    startDelayed: unit.delays?.includes('start') ?? false,
    endDelayed: unit.delays?.includes('end') ?? false,
    startedAt: unit.startedAt,
    rerunAt: unit.rerunAt,
    endedAt: unit.endedAt,
    cleanMs: cleanMs(unit),
  };
}

function statusWhenErased(status: Status): Status {
  if (hasEnded(status)) return status;
  return statusClass(status) === 'running' ? 'unknown' : 'unexec';
}

function cleanMs({ status, startedAt, rerunAt, endedAt, attempts = [] }: UnitRun): number | undefined {
  const endedWell = status === 'normal' || status === 'normal-false' || status === 'warning';
  if (!endedWell || startedAt === undefined || endedAt === undefined || rerunAt !== undefined)
    return undefined;
  const [first] = attempts;
  const isOwnFirstTry = (attempt: Attempt): boolean =>
    attempt.broadcast === undefined
      ? attempt === first && attempt.status === status && !attempt.overruled
      : attempt.broadcast === first?.id;
  return attempts.every(isOwnFirstTry) ? Math.max(0, endedAt - startedAt) : undefined;
}
