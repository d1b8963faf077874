import { formatWallTime, type Jp1Event, type Message, statusWord, isStatus } from '@yakan/core-model';
import { CUT_OFF_EVENT_ID, CUT_OFF_OCCASION, FLOOD_EVENT_ID, FLOOD_OCCASION } from './loops.ts';
import type { Trigger } from './trigger.ts';

/** What alerts tell of, by the attribute YAKAN_OCCASION: the event's ID, and what has happened. */
// prettier-ignore
const TROUBLES = new Map<string, readonly [id: number, Message]>([
  ['job-abnormal',         [0x4107, { en: 'failed', ja: '異常終了' }]],
  ['jobnet-abnormal',      [0x4104, { en: 'failed', ja: '異常終了' }]],
  ['jobnet-shutdown',      [0x4131, { en: 'was shut down', ja: '閉塞' }]],
  ['jobnet-start-delayed', [0x4122, { en: 'is late in starting', ja: '開始遅延' }]],
  ['jobnet-end-delayed',   [0x4123, { en: 'is late in ending', ja: '終了遅延' }]],
  ['job-end-delayed',      [0x4127, { en: 'is late in ending', ja: '終了遅延' }]],
  ['jobnet-skipped',       [0x4142, { en: 'was skipped', ja: '繰り越し未実行' }]],
  ['jobnet-unplanned',     [0x41f0, { en: 'has no next run', ja: '次回の実行予定なし' }]],
  ['monitoring-closed',    [0x4141, { en: 'is no longer monitoring its start condition', ja: '起動条件の監視打ち切り' }]],
  [CUT_OFF_OCCASION,       [CUT_OFF_EVENT_ID, { en: 'was cut off as a loop', ja: 'ループのためアクションを打ち切り' }]],
  [FLOOD_OCCASION,         [FLOOD_EVENT_ID, { en: 'is flooded with events', ja: 'アクションの対象イベントが多発' }]],
]);

export const ALERT_OCCASIONS: ReadonlyMap<string, number> = new Map(
  [...TROUBLES].map(([occasion, [id]]) => [occasion, id]),
);

/** The members of an alert's JSON. Chat services show `text`. */
export const ALERT_BODY = {
  text: '${event:YAKAN_TEXT:}',
  occasion: '${event:EV#YAKAN_OCCASION:}',
  jobnet: '${event:EVROBNAM:}',
  unit: '${event:EVOBNAM:}',
  execId: '${event:EV#A3:}',
  status: '${event:EV#YAKAN_STATUS:}',
  code: '${event:EV#RESULT_CODE:}',
  reason: '${event:EV#YAKAN_REASON:}',
  stderr: '${event:YAKAN_STDERR:}',
  manager: '${event:ACTHOST:}',
};

export const ALERT_MAIL = { subject: '${event:YAKAN_TITLE:}', body: '${event:YAKAN_TEXT:}' };

/** One line. For an event that is no trouble of the scheduler's, its message. */
export function alertTitle({ event: { attributes, message }, language }: Trigger): string {
  const trouble =
    TROUBLES.get(attributes['YAKAN_OCCASION'] ?? '')?.[1] ?? wordsIn(attributes, 'YAKAN_TROUBLE');
  if (!trouble) return message;
  const { OBJECT_NAME: unit = '', ROOT_OBJECT_NAME: root = unit, RESULT_CODE: code } = attributes;
  const inner = unit.slice(root.length + 1);
  const subject = inner ? `${root}: ${inner}` : root;
  return {
    en: `[Yakan] ${subject} ${trouble.en}${code ? ` with code ${code}` : ''}`,
    ja: `[Yakan] ${subject} ${trouble.ja}${code ? `（終了コード ${code}）` : ''}`,
  }[language];
}

export function alertText(trigger: Trigger): string {
  const { event, language, zone, managerHost, stderr } = trigger;
  const {
    OBJECT_TYPE: type,
    OBJECT_NAME: unit,
    ROOT_OBJECT_NAME: root,
    YAKAN_STATUS: status,
    ...rest
  } = event.attributes;
  const facts: readonly (readonly [Message, string | undefined])[] = [
    [{ en: 'Jobnet', ja: 'ジョブネット' }, root],
    [
      type === 'JOB' ? { en: 'Job', ja: 'ジョブ' } : { en: 'Unit', ja: 'ユニット' },
      root && unit !== root ? unit : undefined,
    ],
    [{ en: 'Execution ID', ja: '実行 ID' }, rest['A3']],
    [{ en: 'Status', ja: '状態' }, isStatus(status) ? statusWord(status, language) : undefined],
    [{ en: 'Code', ja: '終了コード' }, rest['RESULT_CODE']],
    [{ en: 'Reason', ja: '理由' }, wordsIn(rest, 'YAKAN_REASON')?.[language]],
    [{ en: 'What to do', ja: '対処' }, wordsIn(rest, 'YAKAN_ADVICE')?.[language]],
    [{ en: 'Time', ja: '日時' }, formatWallTime(event.issuedAt, zone)],
    [{ en: 'Manager', ja: 'マネージャー' }, managerHost],
  ];
  return [
    alertTitle(trigger),
    ...facts.flatMap(([label, value]) => (value ? `${label[language]}: ${value}` : [])),
    ...(stderr ? ['', { en: 'End of standard error:', ja: '標準エラー出力の末尾:' }[language], stderr] : []),
  ].join('\n');
}

function wordsIn(attributes: Jp1Event['attributes'], name: string): Message | undefined {
  const en = attributes[name];
  return en === undefined ? undefined : { en, ja: attributes[`${name}_JA`] ?? en };
}
