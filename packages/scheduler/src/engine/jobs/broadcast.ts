/**
 * A broadcast begins as one attempt, like any job. Whoever knows the destination's members then spreads
 * it into an attempt for each. Where nobody does, as in a rehearsal, it stays an ordinary job.
 */
import type { AttemptId, Status } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { Attempt, UnitRef } from '../../state/run.ts';
import type { Placement } from '../../state/service-state.ts';
import type { UnitEnd } from '../flow/end-unit.ts';
import { addDispatch, hasJob, openDispatches, updateAttempt } from './attempts.ts';
import { place } from './placement.ts';

/** Only `abnormal` is retried, so it ranks below every end that forbids a retry. */
const WORST_FIRST: readonly Status[] = ['unknown', 'kill', 'fail', 'abnormal', 'warning', 'normal'];

export function spread(draft: Draft, attemptId: AttemptId, placements: readonly Placement[]): void {
  const first = draft.dispatches.get(attemptId);
  if (!first || first.placement || first.kill) return;
  const ref = { execId: first.execId, path: first.path };
  const attempt = hasJob(draft, ref) ? updateAttempt(draft, ref, first, { broadcast: attemptId }) : undefined;
  for (const [index, placement] of placements.entries()) {
    const id =
      index === 0 ? attemptId : addDispatch(draft, ref, first.destination, () => first.task).attemptId;
    if (attempt && index > 0)
      draft.updateUnit(ref, { attempts: [...(draft.unit(ref).attempts ?? []), { ...attempt, id }] });
    place(draft, id, placement);
  }
}

/** How the job ends, once its attempts have got that far. Those that still run are from then on only recorded. */
export function concludeBroadcast(draft: Draft, ref: UnitRef, broadcast: AttemptId): UnitEnd | undefined {
  const job = draft.node(ref).unit;
  const attempts = draft.unit(ref).attempts?.filter((attempt) => attempt.broadcast === broadcast) ?? [];
  const open = openDispatches(draft, ref);
  const wasKilled = open.some(({ kill }) => kill) || attempts.some(({ status }) => status === 'kill');
  if (job.kind !== 'flexible-job' || job.broadcast !== 'no-wait' || wasKilled)
    return open.length === 0 ? worstOf(attempts, attempts.length) : undefined;

  if (open.some(({ started }) => !started)) return undefined;
  for (const dispatch of open) updateAttempt(draft, ref, dispatch, { overruled: true });
  const unstarted = attempts.filter(({ startedAt, status }) => startedAt === undefined || status === 'fail');
  const status = job.endJudgment.kind === 'always-abnormal' ? 'abnormal' : 'normal';
  return worstOf(unstarted, attempts.length) ?? { status, code: 0 };
}

function worstOf(ended: readonly Attempt[], total: number): UnitEnd | undefined {
  const rank = ({ status = 'unknown' }: Attempt): number => WORST_FIRST.indexOf(status);
  const [worst] = ended.toSorted((a, b) => rank(a) - rank(b) || (b.code ?? 0) - (a.code ?? 0));
  if (!worst) return undefined;
  const { status = 'unknown', code, host = '', reason } = worst;
  if (status === 'normal') return { status, code };
  const count = ended.filter((attempt) => attempt.status !== 'normal').length;
  return {
    status,
    code,
    reason: {
      en: `it did not end normally on ${count} of ${total} hosts; on ${host}: ${reason?.en ?? `code ${code}`}`,
      ja: `${total} ホスト中 ${count} ホストで正常終了しませんでした。${host}: ${reason?.ja ?? `終了コード ${code}`}`,
    },
  };
}
