import { type Day, formatDay, type Message, type Status } from '@yakan/core-model';
import type { Cause } from '../summary/cause.ts';
import type { Finding, Verdict } from './explanation.ts';

const NOT_RUN = { en: 'not run on', ja: 'は実行されていません' };
const NOT_TO_RUN = { en: 'not run on', ja: 'は実行されません' };

const HEADLINES: Readonly<Record<Verdict, Message>> = {
  'not-scheduled': NOT_TO_RUN,
  'not-registered': NOT_TO_RUN,
  unplanned: NOT_TO_RUN,
  planned: { en: 'planned for', ja: 'に実行予定です' },
  'not-expected': { en: 'not expected to run on', ja: 'は実行されない見込みです' },
  waiting: { en: 'waiting in the run of', ja: 'の世代で待機中です' },
  running: { en: 'running in the run of', ja: 'の世代で実行中です' },
  ran: { en: 'ran on', ja: 'に実行されました' },
  'not-executed': { en: 'not executed on', ja: 'は未実行のまま終了しました' },
  'left-out': { en: 'left out on', ja: 'は実行対象外です' },
  skipped: { en: 'skipped on', ja: 'はスキップされました' },
  cancelled: { en: 'cancelled on', ja: 'は取り消されました' },
  moved: NOT_RUN,
  'no-record': { en: 'no record of', ja: 'の記録がありません' },
};

interface Facts {
  readonly execId?: string;
  readonly status?: Status;
  readonly causes?: readonly Cause[];
}

export function finding(verdict: Verdict, day: Day, why: Message, facts: Facts = {}): Finding {
  const { execId = null, status = null, causes = [] } = facts;
  const { en, ja } = HEADLINES[verdict];
  const date = formatDay(day);
  const answer = {
    en: `${en} ${date}${execId ? ` (${execId})` : ''}: ${why.en}`,
    ja: `${date}${execId ? `（${execId}）` : ' '}${ja}: ${why.ja}`,
  };
  return { verdict, execId, status, answer, causes };
}
