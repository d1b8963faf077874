import { integer } from '@yakan/core-model';
import { setting, type ValuesOf } from '@yakan/system/settings/setting.ts';

const days = integer(1, 36500);

export const RETENTION_SETTINGS = {
  historyDays: setting('YAKAN_HISTORY_DAYS', 400, days, {
    en: 'Days of runs that the ledger keeps.',
    ja: '実行履歴を保存する日数です。',
  }),
  logDays: setting('YAKAN_LOG_DAYS', 90, days, {
    en: 'Days that the scheduler log and the results of actions are kept.',
    ja: 'スケジューラーログとアクションの実行結果を保存する日数です。',
  }),
  eventDays: setting('YAKAN_EVENT_DAYS', 30, days, {
    en: 'Days that JP1 events are kept.',
    ja: 'JP1 イベントを保存する日数です。',
  }),
};

export type RetentionSettings = ValuesOf<typeof RETENTION_SETTINGS>;
