import { hasEnded, isJob, type Status, statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { FlowNode } from '../../state/flow-graph.ts';
import { rootRef, type UnitRef } from '../../state/run.ts';
import { hangUp } from '../flow/connectors.ts';
import { endUnit, type UnitEnd } from '../flow/end-unit.ts';
import { awaitsMending, owedUnits } from '../flow/owed.ts';
import { overrule } from '../jobs/attempts.ts';
import { judgeCode } from '../jobs/end-judgment.ts';
import { refusal, requireNotSuspended, wrongType } from './refusal.ts';
import { relabel } from './relabel.ts';
import { rerun } from './rerun.ts';
import { takeCurrentDefinition } from './take-definition.ts';

export interface StatusChange {
  /** `exit` judges the code against the job's thresholds. Absent, only the code or host changes. */
  readonly to?: 'normal' | 'warning' | 'abnormal' | 'fail' | 'bypass' | 'exit';
  readonly code?: number;
  readonly agent?: string;
  /** Refuse unless the status is one of these. */
  readonly onlyFrom?: readonly Status[];
  /** Then run what the generation owes, in the same step. */
  readonly goOn?: boolean;
  readonly user?: string;
}

const REASON = { en: 'an operator set its status', ja: 'オペレーターが状態を変更しました' };

/** Ending a running job lets the flow go on and leaves its process alive. Relabelling an ended one starts nothing. */
export function changeStatus(draft: Draft, ref: UnitRef, change: StatusChange): void {
  const node = draft.node(ref);
  const { status, code: oldCode, attempts, retryAt, change: planned } = draft.unit(ref);
  checkType(ref, node, change);
  requireNotSuspended(draft, ref);
  const neverStarted = !draft.run(ref.execId).root.startedAt;
  if (neverStarted || (statusClass(status) === 'waiting' && !retryAt)) {
    throw refusal(draft, ref, {
      en: 'the status of a unit that has not had its turn cannot be changed',
      ja: '開始前のユニットの状態は変更できません',
    });
  }
  if (change.onlyFrom && !change.onlyFrom.includes(status)) {
    throw refusal(draft, ref, {
      en: 'that is not the status that -v asks for',
      ja: '-v で指定した状態ではありません',
    });
  }
  if (!change.to && !hasEnded(status)) {
    throw refusal(draft, ref, {
      en: 'a running job needs a new status (-t)',
      ja: '実行中のジョブには変更後の状態（-t）が必要です',
    });
  }

  const { agent } = change;
  if (agent)
    draft.updateUnit(ref, {
      attempts: attempts?.map((each) => (each === attempts.at(-1) ? { ...each, host: agent } : each)),
    });
  const code = change.code ?? oldCode ?? (isJob(node.unit) && change.to !== 'bypass' ? 0 : undefined);
  const end: UnitEnd = {
    status: change.to === 'exit' ? byThresholds(node, code ?? 0) : (change.to ?? status),
    code,
    reason: REASON,
  };
  if (hasEnded(status)) {
    // `bypass` leaves the job out, so it holds through a rerun, and any other status takes that back.
    const cancelled = end.status === 'bypass' || undefined;
    if (change.to && cancelled !== planned?.cancelled)
      draft.updateUnit(ref, { change: { ...planned, cancelled } });
    const run = draft.run(ref.execId);
    relabel(draft, ref, end, change.user);
    // It must not turn green without what an edit has added since.
    if (awaitsMending(run)) takeCurrentDefinition(draft, run);
  } else {
    overrule(draft, ref);
    hangUp(draft, ref);
    draft.updateUnit(ref, {
      rerun: undefined,
      relabelled: { was: status, at: draft.now, user: change.user },
    });
    endUnit(draft, ref, end);
  }
  if (!change.goOn) return;
  const run = draft.run(ref.execId);
  if (run.stopped ?? owedUnits(draft, run.execId).length > 0)
    rerun(draft, rootRef(run), { mode: 'owed', user: change.user });
}

function checkType(ref: UnitRef, { unit }: FlowNode, { to }: StatusChange): void {
  if (unit.kind === 'connector') {
    if (to === 'normal' || to === 'warning' || to === 'abnormal') return;
    throw wrongType(ref, {
      en: 'a jobnet connector takes only normal, warning or abnormal',
      ja: 'ジョブネットコネクタには normal、warning、abnormal だけを指定できます',
    });
  }
  if (!isJob(unit)) {
    throw wrongType(ref, {
      en: 'only the status of a job or a jobnet connector can be changed',
      ja: '状態を変更できるのはジョブとジョブネットコネクタだけです',
    });
  }
  if (to && unit.kind === 'judgment-job') {
    throw wrongType(ref, {
      en: 'the status of a judgment job cannot be set',
      ja: '判定ジョブの状態は変更できません',
    });
  }
  if (to === 'exit' && !('endJudgment' in unit || 'thresholds' in unit)) {
    throw wrongType(ref, {
      en: 'it has no thresholds to judge a code by',
      ja: 'しきい値を持たないジョブには exit を指定できません',
    });
  }
}

function byThresholds({ unit }: FlowNode, code: number): Status {
  if ('thresholds' in unit) return judgeCode(code, unit.thresholds);
  const judgment = 'endJudgment' in unit ? unit.endJudgment : undefined;
  if (judgment?.kind === 'always-normal') return 'normal';
  if (judgment?.kind === 'always-abnormal') return 'abnormal';
  return judgeCode(code, judgment?.kind === 'threshold' ? judgment : { abnormal: 0 });
}
