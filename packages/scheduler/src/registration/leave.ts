import { statusClass, type UnitPath, YakanError } from '@yakan/core-model';
import type { Draft } from '../state/draft.ts';
import type { Registration } from '../state/registration.ts';
import { type ExecId, isPending, rootRef, type Run } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { discardRun } from './generations.ts';
import { extendPlan, passRun, setPlan } from './planner.ts';
import { requireRootJobnet } from './registrable.ts';

/** Everything, the plans alone, the results alone, or these generations. */
export type LeaveScope = 'all' | 'schedule' | 'result' | readonly ExecId[];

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
  requireRegistration(draft, path);
  const runs = draft.runsOf(path).filter((run) => isInScope(run, scope));
  const running = runs.find(({ root }) => statusClass(root.status) === 'running');
  if (running) {
    throw new YakanError(
      'wrong-state',
      { en: `${path} is running (${running.execId}).`, ja: `${path} は実行中です（${running.execId}）。` },
      { en: 'Wait for it, or end it with ajskill.', ja: '終了を待つか、ajskill で強制終了してください。' },
    );
  }

  if (scope === 'all' || scope === 'schedule') setPlan(draft, path, undefined);
  const [next] = runs.filter(isPending).sort((a, b) => a.executionDay - b.executionDay);
  if (next?.root.scheduledAt !== undefined) {
    const reason = {
      en: 'its registration was cancelled (ajsleave)',
      ja: '実行登録が解除されました（ajsleave）',
    };
    draft.log('jobnet-cancelled', rootRef(next), { reason });
  }
  for (const run of runs) {
    passRun(draft, run);
    discardRun(draft, run);
  }
  const registration = draft.registrations.get(path);
  // Erasing the results erases those that retention has deleted too.
  if (registration && scope === 'result')
    draft.registrations.set(path, { ...registration, dropped: undefined });
  extendPlan(draft, path);
  forgetIfEmpty(draft, path);
}

export function forgetIfEmpty(draft: Draft, path: UnitPath): void {
  if (draft.runsOf(path).length === 0) draft.registrations.delete(path);
}

function isInScope(run: Run, scope: LeaveScope): boolean {
  if (typeof scope !== 'string') return scope.includes(run.execId);
  return scope === 'all' || isPending(run) === (scope === 'schedule');
}
