import type { Message } from '@yakan/core-model';
import type { Api } from '@yakan/server';

export type SchedulerStatus = Api['services/status']['response'];

export const STATE_WORDS: Record<SchedulerStatus['state'], Message> = {
  running: { en: 'running', ja: '運用中' },
  stopping: { en: 'stopping', ja: '停止処理中' },
  stopped: { en: 'stopped', ja: '停止' },
};

export const STOPPING_AFTER: Record<NonNullable<SchedulerStatus['stoppingAfter']>, Message> = {
  schedule: { en: "after today's jobnets", ja: '当日予定のジョブネットの終了後' },
  jobnets: { en: 'after the running jobnets', ja: '実行中のジョブネットの終了後' },
  jobs: { en: 'after the running jobs', ja: '実行中のジョブの終了後' },
};

/** Why jobs will not start although every process is up. All of these outlast a restart. */
export function schedulerWarnings({ name, state, stoppingAfter, suppressed }: SchedulerStatus): Message[] {
  const warnings: Message[] = [];
  if (state === 'stopped') {
    warnings.push({
      en: `The scheduler service ${name} is stopped, so none of its jobs start. \`ajsstart -R -F ${name}\` starts it.`,
      ja: `スケジューラーサービス ${name} は停止しているため、ジョブを開始しません。\`ajsstart -R -F ${name}\` で起動できます。`,
    });
  }
  if (stoppingAfter) {
    const after = STOPPING_AFTER[stoppingAfter];
    warnings.push({
      en: `The scheduler service ${name} stops ${after.en}.`,
      ja: `スケジューラーサービス ${name} は${after.ja}に停止します。`,
    });
  }
  if (suppressed) {
    warnings.push({
      en: `Execution is suppressed in ${name}, so none of its jobs start. \`ajsalter -F ${name} -s none\` lifts that.`,
      ja: `${name} は実行抑止中のため、ジョブを開始しません。\`ajsalter -F ${name} -s none\` で解除できます。`,
    });
  }
  return warnings;
}
