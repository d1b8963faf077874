import type { Outcome } from '@yakan/protocol/agent/protocol.ts';
import type { Notes, SlurmNote } from '../../spool/record.ts';
import { KILLED, outcomeOfExit } from '../outcomes.ts';

const ENDED_BY_SLURM = ['CANCELLED', 'TIMEOUT', 'DEADLINE', 'PREEMPTED', 'OUT_OF_MEMORY'];
const OTHER_ENDS = ['COMPLETED', 'FAILED', 'NODE_FAIL', 'BOOT_FAIL', ''];

/** A state that is not known here is waited out: Slurm forgets every job that has ended. */
export function isOver(state: string): boolean {
  return ENDED_BY_SLURM.includes(state) || OTHER_ENDS.includes(state);
}

/** `refusal` is what was printed by a submission that did not succeed. */
export function neverStarted(state: string, refusal: string | undefined, folder: string): Outcome {
  if (ENDED_BY_SLURM.includes(state)) return endedBySlurm(state);
  if (refusal !== undefined) {
    const cause = refusal
      .replace(/^taken\n/, '')
      .trim()
      .replaceAll('\n', ' ')
      .slice(0, 500);
    const reason = {
      en: `Slurm did not take the job, and it has not run: ${cause || 'sbatch was interrupted'}`,
      ja: `Slurm がジョブを受け付けなかったため、実行されていません: ${cause || 'sbatch が中断されました'}`,
    };
    return { kind: 'failed', reason };
  }
  const reason = {
    en: `The job left Slurm (${state || 'no record'}) without having started. Check that the nodes share ${folder}.`,
    ja: `ジョブは開始されないまま Slurm で終了しました（${state || '記録なし'}）。ノードが ${folder} を共有しているか確認してください。`,
  };
  return { kind: 'failed', reason };
}

interface Ending {
  readonly state: string;
  readonly code: number | undefined;
  /** By this agent. */
  readonly cancelled: boolean;
}

export function outcomeInSlurm({ state, code, cancelled }: Ending, notes: Notes, note: SlurmNote): Outcome {
  if (ENDED_BY_SLURM.includes(state)) return endedBySlurm(state);
  if (code !== undefined)
    return outcomeOfExit(code, { codeReasons: note.codeReasons, termFirst: true }, notes);
  if (cancelled) return KILLED;
  const reason = {
    en: `The job left Slurm (${state || 'no record'}) without leaving its exit code, so how it ended is not known.`,
    ja: `ジョブは終了コードを残さずに Slurm で終了した（${state || '記録なし'}）ため、終了結果は不明です。`,
  };
  return { kind: 'lost', reason };
}

function endedBySlurm(state: string): Outcome {
  return {
    kind: 'killed',
    reason: { en: `Slurm ended it (${state})`, ja: `Slurm によって終了されました（${state}）` },
  };
}
