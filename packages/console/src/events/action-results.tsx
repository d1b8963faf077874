import type { ReactNode } from 'react';
import { ANY, PERIOD, useFilters } from '../lists/filters.tsx';
import { PagedList } from '../lists/paged-list.tsx';
import { POLLED, usePages } from '../lists/use-pages.ts';
import { Facts } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { ACTION_LOOKS, ActionOutcome, type ActionResult, ActionState, UnitLink } from './action-parts.tsx';

const STATUSES = Object.keys(ACTION_LOOKS) as ActionResult['status'][];

const FILTERS = {
  name: { words: { en: 'Action', ja: 'アクション名' } },
  status: {
    words: { en: 'Status', ja: '状態' },
    options: [
      ANY,
      ['failed', { en: 'Any failure', ja: '失敗したものすべて' }] as const,
      ...STATUSES.map((status) => [status, ACTION_LOOKS[status][1]] as const),
    ],
  },
  ...PERIOD,
};

export function ActionResults(): ReactNode {
  const say = useSay();
  const times = useTimes();
  const filters = useFilters(FILTERS);
  const request = {
    ...filters.values,
    status: STATUSES.find((each) => each === filters.values.status),
    failed: filters.values.status === 'failed',
  };
  const pages = usePages('actions/results', request, ({ results }) => results.toReversed(), POLLED);
  const target = say({ en: 'Target', ja: '実行先' });
  const time = (at: string | null): ReactNode => at && times.full(at);
  return (
    <PagedList
      label={say({ en: 'Actions taken', ja: 'アクション結果' })}
      pages={pages}
      filters={filters}
      keyOf={({ id }) => id}
      titleOf={({ id, name }) => `${name} #${id}`}
      empty={[say({ en: 'No action has been taken yet.', ja: '実行されたアクションはまだありません。' })]}
      columns={[
        { title: say({ en: 'Time', ja: '日時' }), width: 175, cell: ({ at }) => time(at) },
        {
          title: say(FILTERS.status.words),
          width: 150,
          cell: (result) => <ActionState result={result} />,
        },
        { title: say(FILTERS.name.words), cell: ({ name }) => name },
        { title: target, cell: (result) => result.target },
        { title: say({ en: 'Code', ja: '終了コード' }), width: 90, align: 'end', cell: ({ code }) => code },
      ]}
      details={(result) => (
        <>
          <Facts
            facts={[
              [say({ en: 'Reason', ja: '理由' }), result.reason && say(result.reason)],
              [say({ en: 'Type', ja: '種別' }), result.type],
              [target, result.target],
              [say({ en: 'User', ja: 'ユーザー' }), result.user],
              [say({ en: 'Event', ja: '契機イベント' }), `${result.event.id} #${result.event.serial}`],
              [
                say({ en: 'Unit', ja: 'ユニット' }),
                result.event.unit && <UnitLink unit={result.event.unit} />,
              ],
              [say({ en: 'In the digest', ja: '集約先' }), result.foldedInto && `#${result.foldedInto}`],
              [say({ en: 'Rerun of', ja: '再実行元' }), result.rerunOf && `#${result.rerunOf}`],
              [say({ en: 'Started', ja: '開始' }), time(result.startedAt)],
              [say({ en: 'Ended', ja: '終了' }), time(result.endedAt)],
              [say({ en: 'Delayed', ja: '遅延' }), result.delayed && say({ en: 'Yes', ja: 'あり' })],
              [say({ en: 'Tries', ja: '試行回数' }), result.tries],
              [say({ en: 'Next try', ja: '次の試行' }), time(result.nextTryAt)],
              [say({ en: 'Job number', ja: 'ジョブ番号' }), result.jobNumber],
            ]}
          />
          <ActionOutcome result={result} />
        </>
      )}
    />
  );
}
