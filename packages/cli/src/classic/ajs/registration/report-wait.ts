import type { Message, UnitPath } from '@yakan/core-model';
import type { WaitEnd } from '@yakan/service/client/wait-for-run.ts';
import { say } from '../../../terminal/language.ts';
import { printNote } from '../../../terminal/output.ts';
import { NO_RESULT_EXIT_CODE, resultCode } from '../../../terminal/result-code.ts';

const WAIT_ENDED_ID = 'KAVS9920-E';

/** JP1 is known to use 1 to 3, but not for what, so their order is Yakan's choice. */
const EARLY_ENDS = {
  'service-stopped': {
    exitCode: 1,
    why: { en: 'the scheduler service was stopped', ja: 'スケジューラーサービスが停止しました' },
  },
  'manager-gone': {
    exitCode: 1,
    why: { en: 'the manager went away and has not come back', ja: 'マネージャーが停止したまま復帰しません' },
  },
  skipped: {
    exitCode: 2,
    why: { en: 'it was skipped without starting', ja: '開始しないまま繰り越し未実行になりました' },
  },
  deleted: { exitCode: 3, why: { en: 'the generation was deleted', ja: '世代が削除されました' } },
} satisfies Record<string, { exitCode: number; why: Message }>;

/** Sets the exit code for a wait that is over. Only one that ended early prints anything. */
export function reportWait(
  { path, execId }: { readonly path: UnitPath; readonly execId: string },
  end: WaitEnd,
  withResult: boolean,
): void {
  if (end.outcome === 'ended' && end.status !== 'exec-deffer') {
    if (withResult) raiseExitCode(resultCode(end.status));
    return;
  }
  const { exitCode, why } = EARLY_ENDS[end.outcome === 'ended' ? 'skipped' : end.outcome];
  const text = {
    en: `Stopped waiting for ${path}:${execId}: ${why.en}.`,
    ja: `${path}:${execId} の終了待ちを打ち切りました。${why.ja}。`,
  };
  printNote(`${WAIT_ENDED_ID} ${say(text)}`);
  raiseExitCode(withResult ? NO_RESULT_EXIT_CODE : exitCode);
}

function raiseExitCode(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), code);
}
