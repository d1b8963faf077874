import { isJob, type Message, statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { rootRef, type Run, type UnitRef } from '../../state/run.ts';
import { isWatching, killEventJob } from '../events/event-jobs.ts';
import { endMonitoring } from '../events/monitoring.ts';
import { hangUp } from '../flow/connectors.ts';
import { endUnit } from '../flow/end-unit.ts';
import { STOPPED_REASONS } from '../flow/start-gate.ts';
import { killAttempts, processesLeft, requestKill } from '../jobs/attempts.ts';
import { isMirrored, passInterruptOn } from '../remote/remote-jobnet.ts';
import { refusal, wrongType } from './refusal.ts';

const KILLED: Message = { en: 'an operator killed it', ja: 'オペレーターが強制終了しました' };
const NOT_RUNNING: Message = {
  en: 'only what is running can be stopped',
  ja: '実行中のユニットだけを停止できます',
};

export function kill(draft: Draft, ref: UnitRef): void {
  const node = draft.node(ref);
  if (!node.parent) {
    stopRunning(draft, ref, 'kill');
    return;
  }
  if (!isJob(node.unit) && node.unit.kind !== 'remote-jobnet') {
    throw wrongType(ref, {
      en: 'only a job, a remote jobnet or a root jobnet can be killed',
      ja: '強制終了できるのはジョブ、リモートジョブネット、ルートジョブネットだけです',
    });
  }
  if (isWatching(draft, ref)) return killEventJob(draft, ref, KILLED);
  const left = processesLeft(draft, ref);
  for (const dispatch of left) requestKill(draft, dispatch, KILLED);
  const reached = killAttempts(draft, ref, KILLED) || left.length > 0;
  if (draft.unit(ref).retryAt) endUnit(draft, ref, { status: 'kill', code: -1, reason: KILLED });
  else if (!reached) throw refusal(draft, ref, NOT_RUNNING);
}

export function interrupt(draft: Draft, ref: UnitRef): void {
  if (draft.node(ref).parent) {
    throw wrongType(ref, {
      en: 'only a root jobnet can be interrupted',
      ja: '中断できるのはルートジョブネットだけです',
    });
  }
  stopRunning(draft, ref, 'interrupt');
}

function stopRunning(draft: Draft, ref: UnitRef, how: 'kill' | 'interrupt'): void {
  const run = draft.run(ref.execId);
  if (statusClass(run.root.status) !== 'running') throw refusal(draft, ref, NOT_RUNNING);
  stopRun(draft, run, how);
}

/** Nothing more starts. An interrupt lets running jobs finish; a kill does not, and outranks it. */
export function stopRun(draft: Draft, run: Run, how: 'kill' | 'interrupt'): void {
  const { execId } = run;
  if (run.monitor) {
    return endMonitoring(
      draft,
      execId,
      how === 'kill' ? 'monitor-close' : 'monitor-intrpt',
      STOPPED_REASONS[how],
    );
  }
  draft.updateRun(execId, { stopped: run.stopped === 'kill' ? 'kill' : how });
  for (const node of draft.graph(execId).values()) {
    if (isMirrored(draft, execId, node)) continue;
    const { path, unit } = node;
    const ref = { execId, path };
    if (how === 'kill' && isWatching(draft, ref)) killEventJob(draft, ref, STOPPED_REASONS.kill);
    else if (how === 'kill') killAttempts(draft, ref, STOPPED_REASONS.kill);
    else if (unit.kind === 'remote-jobnet') passInterruptOn(draft, ref);
    if (unit.kind === 'connector' && statusClass(draft.unit(ref).status) === 'running') {
      hangUp(draft, ref);
      endUnit(draft, ref, { status: how, reason: STOPPED_REASONS[how] });
    }
    draft.visit(ref);
  }
  draft.visit(rootRef(run));
}
