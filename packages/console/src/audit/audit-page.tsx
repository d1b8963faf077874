import { resolvePath } from '@yakan/core-model';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../api/session.ts';
import { links } from '../frame/links.ts';
import { PERIOD, useFilters } from '../lists/filters.tsx';
import { PagedList } from '../lists/paged-list.tsx';
import { POLLED, usePages } from '../lists/use-pages.ts';
import { Facts, Page } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';

const TIME = { en: 'Time', ja: '日時' };

const FILTERS = {
  user: { words: { en: 'User', ja: 'ユーザー' } },
  operation: { words: { en: 'Operation', ja: '操作' }, example: 'runs/rerun' },
  unit: { words: { en: 'Unit', ja: 'ユニット' }, example: '/group/jobnet' },
  ...PERIOD,
};

export default function AuditPage(): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { service: here } = useSession();
  const filters = useFilters(FILTERS);
  const { unit } = filters.values;
  const request = { ...filters.values, unit: unit && resolvePath(unit) };
  const pages = usePages('history/audit', request, ({ records }) => records.toReversed(), POLLED);
  const title = say({ en: 'Audit', ja: '監査ログ' });
  return (
    <Page fills title={title}>
      <PagedList
        label={title}
        pages={pages}
        filters={filters}
        keyOf={({ id }) => id}
        titleOf={({ id, operation }) => `${operation} #${id}`}
        empty={[say({ en: 'Nothing has been recorded yet.', ja: '記録はまだありません。' })]}
        columns={[
          { title: say(TIME), width: 175, cell: ({ at }) => times.full(at) },
          { title: say(FILTERS.user.words), width: 130, cell: ({ user }) => user },
          {
            title: say(FILTERS.operation.words),
            width: 190,
            cell: ({ operation }) => <code>{operation}</code>,
          },
          { title: say(FILTERS.unit.words), cell: (record) => record.unit },
        ]}
        details={(record) => (
          <>
            <Facts
              facts={[
                [say(TIME), times.full(record.at)],
                [say(FILTERS.user.words), record.user],
                [say({ en: 'Service', ja: 'サービス' }), record.service],
                [
                  say(FILTERS.unit.words),
                  record.unit && record.service === here ? (
                    <Link className="link" href={links.definitions(record.unit)}>
                      {record.unit}
                    </Link>
                  ) : (
                    record.unit
                  ),
                ],
              ]}
            />
            <pre>{JSON.stringify(record.details, null, 2)}</pre>
          </>
        )}
      />
    </Page>
  );
}
