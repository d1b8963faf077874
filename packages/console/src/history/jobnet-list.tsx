import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { links, useParameters } from '../frame/links.ts';
import { useOperations } from '../operations/use-operations.ts';
import { NameSearch } from '../parts/name-search.tsx';
import { Page } from '../parts/page.tsx';
import { Answer, Empty } from '../parts/states.tsx';
import { StatusMark, toneOf } from '../parts/status.tsx';
import { type Column, Table } from '../parts/table.tsx';
import { useSay } from '../words/language.ts';
import { type History, moveAmongLinks, Trend, useOutcomeWords } from './history-parts.tsx';

const MOST_JOBNETS = 100;

/** Every root jobnet with its latest runs: the way into the grid of one. */
export function JobnetList(): ReactNode {
  const say = useSay();
  const wordsOf = useOutcomeWords();
  const { service } = useSession();
  const { menuOn } = useOperations();
  const [{ search = '' }, change] = useParameters();
  const request = { service, search, page: { size: MOST_JOBNETS } };
  const answer = useOperation('console/histories', request, { follows: 'runs', keepPrevious: true });
  const columns: Column<History>[] = [
    {
      title: say({ en: 'Jobnet', ja: 'ジョブネット' }),
      cell: ({ root, comment }) => (
        <>
          <Link className="link" href={links.history(root)}>
            {root}
          </Link>
          <span className="soft comment">{comment}</span>
        </>
      ),
    },
    {
      title: say({ en: 'Latest runs, oldest first', ja: '最近の実行（古い順）' }),
      width: 360,
      align: 'end',
      cell: ({ runs }) => (
        <span className="latest-runs">
          {runs.toReversed().map((run) => (
            <Link
              key={run.execId}
              className="history-cell"
              tabIndex={-1}
              href={links.run(run.execId)}
              title={wordsOf(run, run)}
            >
              <StatusMark tone={toneOf(run.status)} />
            </Link>
          ))}
        </span>
      ),
    },
    {
      title: say({ en: 'Median and trend', ja: '中央値と推移' }),
      width: 260,
      cell: ({ runs }) => <Trend outcomes={runs.toReversed()} />,
    },
    { title: say({ en: 'Kept', ja: '保存世代' }), width: 80, align: 'end', cell: ({ kept }) => kept },
  ];
  return (
    <Page
      fills
      title={say({ en: 'History', ja: '実行履歴' })}
      head={<NameSearch of="jobnet" value={search} onChange={(value) => change({ search: value })} />}
    >
      <section className="card fills history" onKeyDown={moveAmongLinks}>
        <Answer of={answer}>
          {({ jobnets, nextPage }) =>
            jobnets.length === 0 ? (
              <Empty
                icon={SearchX}
                title={say(
                  search
                    ? { en: 'No jobnet fits.', ja: '該当するジョブネットはありません。' }
                    : { en: 'No jobnet is defined yet.', ja: 'ジョブネットはまだ定義されていません。' },
                )}
              />
            ) : (
              <>
                <Table
                  label={say({ en: 'Jobnets', ja: 'ジョブネット一覧' })}
                  columns={columns}
                  rows={jobnets}
                  keyOf={({ root }) => root}
                  rowProps={({ root }) => menuOn({ path: root })}
                />
                {nextPage && (
                  <p className="card-body soft">
                    {say({
                      en: `These are the first ${MOST_JOBNETS}. Search to find the others.`,
                      ja: `先頭の ${MOST_JOBNETS} 件を表示しています。ほかは検索で絞り込んでください。`,
                    })}
                  </p>
                )}
              </>
            )
          }
        </Answer>
      </section>
    </Page>
  );
}
