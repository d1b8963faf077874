import type { EndJudgment, Retry, Status, Thresholds } from '@yakan/core-model';
import type { Outcome } from '@yakan/protocol/agent/protocol.ts';
import type { UnitEnd } from '../flow/end-unit.ts';

type Exit = Extract<Outcome, { kind: 'exited' }>;

export function judgeCode(code: number, { warning, abnormal }: Thresholds): Status {
  if (code < 0 || code > abnormal) return 'abnormal';
  return code > (warning ?? abnormal) ? 'warning' : 'normal';
}

/** The end of a job whose process ran and exited. */
export function judgeExit(judgment: EndJudgment, { code, file, reason }: Exit): UnitEnd {
  const byFile = (holds: boolean | undefined, en: string, ja: string): UnitEnd =>
    holds ? { status: 'normal', code, reason } : { status: 'abnormal', code, reason: reason ?? { en, ja } };
  switch (judgment.kind) {
    case 'threshold':
      return { status: judgeCode(code, judgment), code, reason };
    case 'always-normal':
      return { status: 'normal', code, reason };
    case 'always-abnormal':
      return { status: 'abnormal', code, reason };
    case 'file-exists':
      return byFile(
        file?.exists,
        `the file ${judgment.file} does not exist (jd=exf)`,
        `終了判定ファイル ${judgment.file} がありません（jd=exf）`,
      );
    case 'file-updated':
      return byFile(
        file?.updated,
        `the file ${judgment.file} was not updated (jd=mdf)`,
        `終了判定ファイル ${judgment.file} が更新されていません（jd=mdf）`,
      );
  }
}

/** Only a process that ran and exited badly is retried: never a failed start, a kill or an unknown end. */
export function isRetried(retry: Retry, retries: number, { status, code = -1 }: UnitEnd): boolean {
  return (
    status === 'abnormal' && retries < retry.count && code >= retry.lowestCode && code <= retry.highestCode
  );
}
