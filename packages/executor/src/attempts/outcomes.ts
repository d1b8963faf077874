import type { Message } from '@yakan/core-model';
import type { Outcome } from '@yakan/protocol/agent/protocol.ts';
import type { LaunchNote, Notes } from '../spool/record.ts';

/** How a shell gives the end of a child by SIGKILL. */
const KILLED_CODE = 128 + 9;

export const KILLED: Outcome = { kind: 'killed' };

const LOSSES = {
  rebooted: {
    en: 'The host restarted while the job was running, so how it ended is not known.',
    ja: 'ジョブの実行中にホストが再起動したため、終了結果は不明です。',
  },
  'supervisor-gone': {
    en: "The job's supervisor process was killed, so how the job ended is not known.",
    ja: 'ジョブの監視プロセスが強制終了されたため、終了結果は不明です。',
  },
  'no-record': {
    en: "The job was started, but the agent's spool has no readable record of it. It is not run again.",
    ja: 'ジョブは開始済みですが、エージェントのスプールに読み取れる記録がありません。再実行はしません。',
  },
  'already-claimed': {
    en: 'The agent has taken this attempt before and no longer has its result. It is not run again.',
    ja: 'この実行はエージェントが受け付け済みで、結果は残っていません。再実行はしません。',
  },
} as const satisfies Record<string, Message>;

const REFUSALS = {
  spool: {
    en: 'The agent could not create the record or the output files of the job. Check the free space of its disk.',
    ja: 'ジョブの記録または出力ファイルを作成できませんでした。エージェントのディスクの空きを確認してください。',
  },
  files: {
    en: "The work path or a file of si, so or se could not be opened. The job's standard error has the cause.",
    ja: '作業用パス、または si・so・se のファイルを開けませんでした。原因はジョブの標準エラー出力にあります。',
  },
  user: {
    en: "The job's user could not be taken on, or could not open the work path or a file of si, so or se. The job's standard error has the cause.",
    ja: '実行ユーザーへの切り替えに失敗したか、そのユーザーで作業用パスまたは si・so・se のファイルを開けませんでした。原因はジョブの標準エラー出力にあります。',
  },
  process: {
    en: "The job's process could not be created. Check the host's free memory and its limit on processes.",
    ja: 'ジョブのプロセスを生成できませんでした。ホストの空きメモリーとプロセス数の上限を確認してください。',
  },
} as const satisfies Record<string, Message>;

export function lost(why: keyof typeof LOSSES): Outcome {
  return { kind: 'lost', reason: LOSSES[why] };
}

export function refused(why: keyof typeof REFUSALS): Outcome {
  return { kind: 'failed', reason: REFUSALS[why] };
}

/** The outcome of a job whose supervisor saw it end. */
export function outcomeOfExit(
  code: number,
  launch: Pick<LaunchNote, 'termFirst' | 'codeReasons'>,
  notes: Notes,
): Outcome {
  // A job may end by itself just before SIGKILL arrives. After SIGTERM it may exit with any code.
  if (notes.has('kill') && (launch.termFirst || code === KILLED_CODE)) return KILLED;
  const refusal = notes.get('refused');
  if (refusal !== undefined) return refused(refusal === 'files' || refusal === 'user' ? refusal : 'spool');
  if (!notes.has('started')) return refused('process');
  const reason = launch.codeReasons?.find((meaning) => meaning.code === code)?.reason;
  const after = notes.get('after');
  return {
    kind: 'exited',
    code,
    ...(reason !== undefined && { reason }),
    ...(after !== undefined && {
      file: { exists: after !== '', updated: after !== '' && after !== notes.get('before') },
    }),
  };
}
