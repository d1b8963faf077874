import { type Day, statusClass, statusWord, type UnitPath, YakanError } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { DroppedRuns } from '../../state/dropped-runs.ts';
import type { Registration } from '../../state/registration.ts';
import { type ExecId, isPending, rootRef, type Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { awaitedOf } from '../flow/awaited.ts';
import { endedWell } from '../flow/predecessors.ts';
import { discardRun } from './generations.ts';
import { note } from './notes.ts';
import { occurrenceOfRun } from './occurrence-claims.ts';
import { extendPlan, passRun, planOf } from './planner.ts';
import { noteOpenOccurrences, reopenOccurrences, settleOccurrence } from './record-occurrences.ts';
import { requireRootJobnet } from './registrable.ts';
import { remember } from './retention.ts';

/** Everything, the plans alone, the results alone, these generations, or all that a period holds. */
export type LeaveScope = 'all' | 'schedule' | 'result' | readonly ExecId[] | LeftPeriod;

interface LeftPeriod {
  readonly execIds: readonly ExecId[];
  readonly from: Day;
  readonly to: Day;
}

export function requireRegistration(view: ServiceView, path: UnitPath): Registration {
  requireRootJobnet(view, path);
  const registration = view.registrations.get(path);
  if (registration) return registration;
  throw new YakanError('not-registered', {
    en: `${path} is not registered for execution.`,
    ja: `${path} は実行登録されていません。`,
  });
}

export function leave(draft: Draft, path: UnitPath, scope: LeaveScope): void {
  const registration = requireRegistration(draft, path);
  const runs = draft.runsOf(path).filter((run) => isInScope(run, scope));
  const running = runs.find(({ root }) => statusClass(root.status) === 'running');
  if (running) {
    throw new YakanError(
      'wrong-state',
      { en: `${path} is running (${running.execId}).`, ja: `${path} は実行中です（${running.execId}）。` },
      { en: 'Wait for it, or end it with ajskill.', ja: '終了を待つか、ajskill で強制終了してください。' },
    );
  }

  requireNoTriggeredRuns(draft, path, runs);
  if (scope === 'all' || scope === 'schedule') {
    draft.registrations.set(path, { ...registration, plan: undefined, missedRuns: undefined });
    forgetCancellations(draft, path);
  }
  if (scope !== 'all' && scope !== 'schedule') eraseResults(draft, registration, runs, scope);
  const [next] = runs.filter(isPending).sort((a, b) => a.executionDay - b.executionDay);
  if (next?.root.scheduledAt !== undefined) {
    const reason = {
      en: 'its registration was cancelled (ajsleave)',
      ja: '実行登録が解除されました（ajsleave）',
    };
    draft.log('jobnet-cancelled', rootRef(next), { reason });
  }
  for (const run of runs) {
    // Only a plan would make the run again by itself.
    const occurrence = isPending(run) && planOf(draft, path) && occurrenceOfRun(run);
    if (occurrence) settleOccurrence(draft, path, { ...occurrence, fate: 'cancelled' });
    passRun(draft, run);
    discardRun(draft, run);
  }
  if (next && planOf(draft, path)) noteOpenOccurrences(draft, path, next.executionDay);
  extendPlan(draft, path);
  forgetIfEmpty(draft, path);
}

/** What retention has deleted is erased too. A failure is remembered, so that erasing it lets no waiter go ahead. */
function eraseResults(
  draft: Draft,
  registration: Registration,
  runs: readonly Run[],
  scope: LeaveScope,
): void {
  const { path } = registration;
  const isErased = (day: Day): boolean =>
    scope === 'result' ||
    (typeof scope === 'object' && 'from' in scope && scope.from <= day && day <= scope.to);
  const dropped = registration.dropped?.flatMap((each): DroppedRuns | [] => {
    if (!isErased(each.executionDay)) return each;
    return statusClass(each.status) === 'abnormal' && !each.triggeredBy ? { ...each, dismissed: true } : [];
  });
  draft.registrations.set(path, { ...registration, dropped });
  const failed = runs.filter(({ root, condition }) => statusClass(root.status) === 'abnormal' && !condition);
  if (failed.length === 0) return;
  remember(draft, path, failed, true);
  if (!awaitedOf(draft.definitions, path)) return;
  note(draft, path, {
    en: `What waited for a failed run of ${path} now goes by that day's next run, and waits until there is one. ajsplan -xw switches a wait off.`,
    ja: `${path} の異常終了した世代を待っていたユニットは、同じ実行日の次の世代を待ちます。待ち合わせは ajsplan -xw で無効にできます。`,
  });
}

/** The waits of a triggered run pair by its monitoring generation, which must last while it may still start a job. */
function requireNoTriggeredRuns(view: ServiceView, path: UnitPath, leaving: readonly Run[]): void {
  const execIds = new Set<ExecId | undefined>(leaving.map(({ execId }) => execId));
  const left = view
    .runsOf(path)
    .find(
      ({ execId, condition, root }) =>
        execIds.has(condition?.monitor) && !execIds.has(execId) && !endedWell(root.status),
    );
  if (!left?.condition) return;
  const { execId, condition, root } = left;
  throw new YakanError(
    'wrong-state',
    {
      en: `${path} (${condition.monitor}) has triggered ${execId}, which is ${root.status}.`,
      ja: `${path}（${condition.monitor}）が起動した世代 ${execId} は${statusWord(root.status, 'ja')}です。`,
    },
    {
      en: `Let that end well, or remove it first with ajsleave ${path}:${execId}.`,
      ja: `その世代の正常な終了を待つか、先に ajsleave ${path}:${execId} で削除してください。`,
    },
  );
}

export function forgetIfEmpty(draft: Draft, path: UnitPath): void {
  if (draft.runsOf(path).length > 0) return;
  draft.registrations.delete(path);
  forgetCancellations(draft, path);
}

/** As in JP1, temporary changes end with the registration. What has run stays on record. */
export function forgetCancellations(draft: Draft, path: UnitPath): void {
  reopenOccurrences(draft, path, ({ fate }) => fate === 'cancelled');
}

function isInScope(run: Run, scope: LeaveScope): boolean {
  if (typeof scope !== 'string') return ('from' in scope ? scope.execIds : scope).includes(run.execId);
  return scope === 'all' || isPending(run) === (scope === 'schedule');
}
