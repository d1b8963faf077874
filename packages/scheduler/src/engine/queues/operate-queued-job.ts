import { YakanError } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { type QueuedJob, queuedJobKey } from '../../state/queued-job.ts';
import { killQueuedJob, saveQueuedJob } from './queued-jobs.ts';

export type QueuedJobAction = 'hold' | 'release' | 'cancel';

export function operateQueuedJob(draft: Draft, number: number, action: QueuedJobAction): void {
  const job = draft.queuedJobs.get(queuedJobKey(number));
  if (!job || job.end) throw refusal(number, 'has already ended', 'はすでに終了しています');
  if (action === 'cancel') {
    return killQueuedJob(draft, job, {
      en: 'it was cancelled (jpqjobcan)',
      ja: 'jpqjobcan でキャンセルされました',
    });
  }
  if (!isInQueue(job))
    throw refusal(number, 'has already left its queue', 'はすでにキューから取り出されています');
  if (action === 'release' && !job.held) throw refusal(number, 'is not held', 'は保留されていません');
  saveQueuedJob(draft, { ...job, held: action === 'hold' });
}

/** A submit job that has left its queue is let run to its end, and is never queued again. */
export function restartSubmitJobs(draft: Draft, mode: 'warm' | 'cold'): void {
  for (const job of draft.queuedJobs.values()) {
    if (job.unit || !isInQueue(job)) continue;
    const action = mode === 'cold' ? 'discard' : job.onRestart;
    if (action === 'hold') saveQueuedJob(draft, { ...job, held: true });
    if (action !== 'discard') continue;
    killQueuedJob(draft, job, {
      en: `it was discarded by a ${mode} start`,
      ja: `${mode === 'cold' ? 'コールド' : 'ウォーム'}スタートで破棄されました`,
    });
  }
}

export function holdSubmitJobs(draft: Draft): void {
  for (const job of draft.queuedJobs.values())
    if (!job.unit && isInQueue(job)) saveQueuedJob(draft, { ...job, held: true });
}

function isInQueue({ agent, startedAt, end }: QueuedJob): boolean {
  return agent === undefined && startedAt === undefined && !end;
}

function refusal(number: number, en: string, ja: string): YakanError {
  return new YakanError('wrong-state', { en: `The job ${number} ${en}.`, ja: `ジョブ ${number} ${ja}。` });
}
