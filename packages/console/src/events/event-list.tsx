import { type EventLevel, SEVERITIES } from '@yakan/core-model';
import type { ReactNode } from 'react';
import type { Request } from '../api/call.ts';
import { ANY, PERIOD, useFilters } from '../lists/filters.tsx';
import { PagedList } from '../lists/paged-list.tsx';
import { type StateLook, StateWord } from '../lists/state-word.tsx';
import { POLLED, usePages } from '../lists/use-pages.ts';
import { Facts } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { ActionsOfEvent, UnitLink } from './action-parts.tsx';
import { eventMessage } from './event-message.ts';

/** Worst first. */
const LOOKS: Record<EventLevel, StateLook> = {
  emergency: ['abnormal', { en: 'Emergency', ja: '緊急' }],
  alert: ['abnormal', { en: 'Alert', ja: '警戒' }],
  critical: ['abnormal', { en: 'Critical', ja: '致命的' }],
  error: ['abnormal', { en: 'Error', ja: 'エラー' }],
  warning: ['warning', { en: 'Warning', ja: '警告' }],
  notice: ['waiting', { en: 'Notice', ja: '通知' }],
  information: ['waiting', { en: 'Information', ja: '情報' }],
  debug: ['not-run', { en: 'Debug', ja: 'デバッグ' }],
};
const LEVELS = Object.keys(LOOKS) as EventLevel[];

const FILTERS = {
  message: { words: { en: 'Message', ja: 'メッセージ' } },
  level: {
    words: { en: 'Severity, at least', ja: '重大度（以上）' },
    options: [ANY, ...LEVELS.map((level) => [level, LOOKS[level][1]] as const)],
  },
  id: { words: { en: 'Event ID', ja: 'イベント ID' }, example: '4107' },
  host: { words: { en: 'Host', ja: '登録ホスト' } },
  ...PERIOD,
};

export function EventList(): ReactNode {
  const say = useSay();
  const times = useTimes();
  const filters = useFilters(FILTERS);
  const pages = usePages('events/search', requestOf(filters.values), ({ events }) => events, POLLED);
  return (
    <PagedList
      label={say({ en: 'Events', ja: 'イベント' })}
      pages={pages}
      filters={filters}
      keyOf={({ serial }) => serial}
      titleOf={({ serial }) => say({ en: `Event ${serial}`, ja: `イベント ${serial}` })}
      empty={[
        say({ en: 'No event has arrived yet.', ja: 'イベントはまだありません。' }),
        say({
          en: 'The scheduler, traps and jevsend issue them.',
          ja: 'スケジューラー、トラップ、jevsend が発行したイベントを表示します。',
        }),
      ]}
      columns={[
        {
          title: say({ en: 'Arrived', ja: '到着日時' }),
          width: 175,
          cell: ({ value: { 'B.ARRIVEDTIME': at } }) => at && times.full(at),
        },
        {
          title: say({ en: 'Severity', ja: '重大度' }),
          width: 125,
          cell: ({ value }) => <Severity word={value['E.SEVERITY']} />,
        },
        { title: say(FILTERS.id.words), width: 95, cell: ({ value }) => <code>{value['B.ID']}</code> },
        { title: say(FILTERS.host.words), width: 120, cell: ({ value }) => value['B.SOURCESERVER'] },
        { title: say(FILTERS.message.words), cell: ({ value }) => say(eventMessage(value)) },
      ]}
      details={({ serial, unit, value: { 'B.MESSAGE': message, ...attributes } }) => (
        <>
          <pre>{say(eventMessage({ ...attributes, 'B.MESSAGE': message }))}</pre>
          {unit && <UnitLink unit={unit} />}
          <ActionsOfEvent serial={serial} />
          <div className="small">
            <Facts facts={Object.entries(attributes)} />
          </div>
        </>
      )}
    />
  );
}

function Severity({ word }: { word?: string }): ReactNode {
  const level = LEVELS.find((each) => SEVERITIES[each] === word);
  return level ? <StateWord look={LOOKS[level]} /> : word;
}

function requestOf(values: Partial<Record<keyof typeof FILTERS, string>>): Request<'events/search'> {
  const { message, level, id, host, from, to } = values;
  const severities = LEVELS.slice(0, LEVELS.findIndex((each) => each === level) + 1).map(
    (each) => SEVERITIES[each],
  );
  const conditions = (
    [
      ['B.MESSAGE', 'SUBSTR', message ? [message] : []],
      ['B.SOURCESERVER', 'SUBSTR', host ? [host] : []],
      ['B.ID', 'IN', id?.split(/[\s,]+/).filter(Boolean) ?? []],
      ['E.SEVERITY', 'IN', severities],
    ] as const
  ).flatMap(([key, ope, operands]) =>
    // In an operand `%` begins an escape.
    operands.length > 0 ? { key, ope, val: operands.map((each) => each.replaceAll('%', '%25')) } : [],
  );
  return { from, to, filter: { include: conditions.length > 0 ? [conditions] : [] } };
}
