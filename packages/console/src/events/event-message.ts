import { isStatus, type Message, statusWord, verbatim } from '@yakan/core-model';
import type { Occasion } from '@yakan/scheduler';

const JAPANESE: Partial<Record<string, string>> = {
  'service-started': 'スケジューラーサービスを開始しました',
  'service-stopped': 'スケジューラーサービスを停止しました',
  'manager-lost': 'スケジューラーサービスのマネージャーが異常終了しました',
  'jobnet-started': 'ジョブネットを開始しました',
  'jobnet-normal': 'ジョブネットが正常終了しました',
  'jobnet-abnormal': 'ジョブネットが異常終了しました',
  'job-started': 'ジョブを開始しました',
  'job-normal': 'ジョブが正常終了しました',
  'job-abnormal': 'ジョブが異常終了しました',
  'jobnet-warning': 'ジョブネットが警告終了しました',
  'job-warning': 'ジョブが警告終了しました',
  'jobnet-held': 'ジョブネットを保留しました',
  'job-held': 'ジョブを保留しました',
  'jobnet-start-delayed': 'ジョブネットの開始が遅れています',
  'jobnet-end-delayed': 'ジョブネットの終了が遅れています',
  'jobnet-queued': 'ジョブネットが前の世代の終了を待っています',
  'job-end-delayed': 'ジョブの終了が遅れています',
  'jobnet-shutdown': 'ジョブネットを閉塞しました',
  'monitoring-started': '起動条件の監視を開始しました',
  'monitoring-ended': '起動条件の監視を終了しました',
  'monitoring-closed': '起動条件の監視を打ち切りました',
  'jobnet-skipped': 'ジョブネットをスキップしました',
  'monitoring-queued': 'ジョブネットが前の監視の終了を待っています',
  'jobnet-unplanned': 'ジョブネットに次回実行予定がありません',
} satisfies Partial<Record<Occasion, string>>;

/** A scheduler event's own message is English, since sites match on it. Its attributes give it in Japanese. */
export function eventMessage(attributes: Readonly<Partial<Record<string, string | number>>>): Message {
  const message = String(attributes['B.MESSAGE'] ?? '');
  const fact = (name: string): string | undefined => attributes[`E.${name}`]?.toString();
  const [words, status, code] = [
    JAPANESE[fact('YAKAN_OCCASION') ?? ''],
    fact('YAKAN_STATUS'),
    fact('RESULT_CODE'),
  ];
  const reason = fact('YAKAN_REASON_JA');
  const name = [fact('OBJECT_ID') ?? fact('OBJECT_NAME'), fact('A3')].filter(Boolean).join(':');
  if (!words && !reason) return verbatim(message);
  const facts = [name, isStatus(status) && statusWord(status, 'ja'), code && `終了コード ${code}`, reason]
    .filter(Boolean)
    .join('、');
  const [id = ''] = /^KAVS\S+ /.exec(message) ?? [];
  return { en: message, ja: words ? `${id}${words}（${facts}）` : id + facts };
}
