import { hasEnded, isJobnet, rootJobnetPath, statusClass, type UnitPath } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { Registrant } from '../../state/registration.ts';
import {
  type ExecId,
  isPending,
  type PlanChange,
  type StartChange,
  type TemporaryChange,
  type UnitRef,
} from '../../state/run.ts';
import { startConditionOf } from '../events/start-condition.ts';
import { awaitsMending } from '../flow/owed.ts';
import { orderControlOf } from '../flow/root-gates.ts';
import { waitConditionOf } from '../flow/wait-conditions.ts';
import { setDeadlines } from '../registration/generations.ts';
import { refuseInsideRemote } from '../remote/remote-jobnet.ts';
import { changeNestedStart, changeRootStart, noNextRun } from './change-start.ts';
import { leaveOut, takeBackIn } from './leave-out.ts';
import { refusal, wrongType } from './refusal.ts';
import { takeCurrentDefinition, takeDefinitionThatHas } from './take-definition.ts';

/** A temporary change for one run. Without `execId` it can only add a run to a root jobnet. */
export function changePlan(
  draft: Draft,
  path: UnitPath,
  execId: ExecId | undefined,
  change: PlanChange,
  by: Registrant,
): void {
  const { start } = change;
  const run = execId === undefined ? undefined : draft.run(execId);
  let ref: UnitRef | undefined = run && { execId: run.execId, path };
  if (ref) takeDefinitionThatHas(draft, ref);
  if (ref && path !== run?.path) refuseInsideRemote(draft, ref, true);
  const isRoot = path === (run?.path ?? rootJobnetPath(draft.definitions, path));
  if (start && isRoot) ref = changeRootStart(draft, path, run, start, by);
  else if (start && ref) changeWithinRun(draft, ref, start, by.user);
  else if (!ref) throw noNextRun(path);
  if (!ref) return;

  const unit = draft.unit(ref);
  const askedOf = run && { executionDay: run.executionDay, numberInDay: run.numberInDay };
  const changeLog = [...(unit.changeLog ?? []), { at: draft.now, user: by.user, change, askedOf }];
  draft.updateUnit(ref, { change: { ...unit.change, ...settings(draft, ref, change) }, changeLog });
  if (change.wait?.enabled) draft.updateUnit(ref, { waitMet: undefined });
  if (!hasEnded(unit.status)) setDeadlines(draft, ref);
  draft.visit(ref);
  // It must not turn green without what an edit has added since.
  if (start && run && awaitsMending(run)) takeCurrentDefinition(draft, run);
}

function changeWithinRun(draft: Draft, ref: UnitRef, start: StartChange, user: string): void {
  const { status, change } = draft.unit(ref);
  if (hasEnded(status) && start.kind === 'cancel') leaveOut(draft, ref, user);
  else if (hasEnded(status) && start.kind === 'undo' && change?.cancelled) takeBackIn(draft, ref);
  else changeNestedStart(draft, ref, start);
}

/** The part of a change that is simply kept until the unit's turn. */
function settings(draft: Draft, ref: UnitRef, change: PlanChange): TemporaryChange {
  const { hold, priority, startDeadline, endDeadline, expectedMinutes, synchronous, monitoring, wait } =
    change;
  const { unit, parent } = draft.node(ref);
  const { status, change: before } = draft.unit(ref);
  if (hold !== undefined && !('hold' in unit))
    throw wrongType(ref, { en: 'it cannot be held', ja: '保留できないユニットです' });
  if (hold && ((statusClass(status) === 'running' && status !== 'monitoring') || draft.unit(ref).retryAt)) {
    throw refusal(draft, ref, {
      en: 'a running unit cannot be held',
      ja: '実行中のユニットは保留できません',
    });
  }
  if ((startDeadline ?? endDeadline) && !isJobnet(unit)) {
    throw wrongType(ref, {
      en: 'only a jobnet has start and end deadlines',
      ja: '開始遅延・終了遅延の時刻はジョブネットにだけ指定できます',
    });
  }
  if (synchronous !== undefined && (parent ?? !orderControlOf(draft.definitions, ref.path))) {
    throw wrongType(ref, {
      en: 'it is not the target of a jobnet connector',
      ja: 'ジョブネットコネクタの接続先ではありません',
    });
  }
  if (monitoring && (parent ?? !(isJobnet(unit) && startConditionOf(unit)))) {
    throw wrongType(ref, { en: 'it has no start condition', ja: '起動条件がありません' });
  }
  if (monitoring && !isPending(draft.run(ref.execId))) {
    throw refusal(draft, ref, {
      en: 'the range of a start condition is fixed once monitoring has begun',
      ja: '監視開始後は起動条件の有効範囲を変更できません',
    });
  }
  if (wait && !waitConditionOf(draft, ref)?.targets.includes(wait.target)) {
    throw wrongType(ref, {
      en: `it does not wait for ${wait.target}`,
      ja: `${wait.target} を待ち合わせていません`,
    });
  }
  return {
    hold: hold ?? before?.hold,
    priority: priority === 'none' ? undefined : (priority ?? before?.priority),
    startDeadline: startDeadline ?? before?.startDeadline,
    endDeadline: endDeadline ?? before?.endDeadline,
    expectedMinutes: expectedMinutes ?? before?.expectedMinutes,
    synchronous: synchronous ?? before?.synchronous,
    monitoring: monitoring ?? before?.monitoring,
    waits: wait ? { ...before?.waits, [wait.target]: wait.enabled } : before?.waits,
  };
}
