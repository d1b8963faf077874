import './tonight.css';
import type { Message } from '@yakan/core-model';
import { CircleCheck, Moon, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Response } from '../api/call.ts';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { links, useParameters } from '../frame/links.ts';
import { Button } from '../parts/button.tsx';
import { NameSearch } from '../parts/name-search.tsx';
import { Page } from '../parts/page.tsx';
import { Answer, Empty } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { BriefRows, RunRow } from './run-rows.tsx';
import { Troubles } from './trouble-rows.tsx';

type Groups = Response<'console/tonight'>['groups'];
type Group = keyof Groups;

const GROUPS: Record<Group, { readonly words: Message; readonly tone?: string }> = {
  failed: { words: { en: 'Failed', ja: '異常' }, tone: 'abnormal' },
  late: { words: { en: 'Late', ja: '遅延' }, tone: 'late' },
  held: { words: { en: 'Held', ja: '保留' }, tone: 'held' },
  running: { words: { en: 'Running', ja: '実行中' }, tone: 'running' },
  waiting: { words: { en: 'Waiting or watching', ja: '待機・監視中' } },
  next: { words: { en: 'Up next', ja: '次の予定' } },
  done: { words: { en: 'Done in the last 24 hours', ja: '終了済み（24 時間以内）' } },
};
const PRESSING = ['failed', 'late', 'held', 'running'] as const;
const LISTED = { first: 8, step: 50, most: 500 };
const FIRST_LIMITS = Object.fromEntries(Object.keys(GROUPS).map((group) => [group, LISTED.first]));

export function TonightPage(): ReactNode {
  const say = useSay();
  const { service } = useSession();
  const [{ search = '' }, change] = useParameters();
  const [limits, setLimits] = useState<Partial<Record<Group, number>>>(FIRST_LIMITS);
  const answer = useOperation(
    'console/tonight',
    { service, search, limits },
    { follows: 'runs', everyMs: 10_000, keepPrevious: true },
  );
  const troubled = answer.data?.troubles.length ?? 0;

  const section = (groups: Groups, group: Group): ReactNode => {
    const { count, runs } = groups[group];
    const { words, tone } = GROUPS[group];
    const isBrief = group === 'next' || group === 'done';
    const rest = count - runs.length;
    if (count === 0 && !isBrief) return null;
    return (
      <section key={group} className="card group" aria-label={say(words)}>
        <h2 className="card-head" data-tone={tone}>
          {say(words)} <span className="tag">{count.toLocaleString('en')}</span>
        </h2>
        <ul>
          {isBrief ? <BriefRows runs={runs} /> : runs.map((run) => <RunRow key={run.execId} run={run} />)}
          {count === 0 && <li className="brief soft">{say({ en: 'None', ja: 'なし' })}</li>}
        </ul>
        {rest > 0 && (
          <Button
            look="quiet"
            disabled={runs.length >= LISTED.most}
            onClick={() =>
              setLimits({ ...limits, [group]: Math.min(LISTED.most, runs.length + LISTED.step) })
            }
          >
            {say(
              runs.length < LISTED.most
                ? { en: `${rest} more`, ja: `ほか ${rest} 件` }
                : {
                    en: `${rest} more: search to find them`,
                    ja: `ほか ${rest} 件（検索で絞り込んでください）`,
                  },
            )}
          </Button>
        )}
      </section>
    );
  };

  return (
    <Page
      title={say({ en: 'Tonight', ja: '今夜' })}
      head={
        <>
          <p className="row wrap verdict" role="status">
            {troubled > 0 && (
              <span className="tag" data-tone="abnormal">
                {say({ en: `${troubled} to attend to`, ja: `要対応 ${troubled}` })}
              </span>
            )}
            {PRESSING.map((group) => {
              const count = answer.data?.groups[group].count;
              return count ? (
                <span key={group} className="tag" data-tone={GROUPS[group].tone}>
                  {say({
                    en: `${count} ${GROUPS[group].words.en.toLowerCase()}`,
                    ja: `${GROUPS[group].words.ja} ${count}`,
                  })}
                </span>
              ) : null;
            })}
          </p>
          {answer.data && <ExpectedFinish groups={answer.data.groups} />}
          <NameSearch of="jobnet" value={search} onChange={(value) => change({ search: value })} />
        </>
      }
    >
      <Answer of={answer}>
        {({ groups, troubles }) =>
          troubles.length === 0 && Object.values(groups).every(({ count }) => count === 0) ? (
            <NothingListed isSearch={search !== ''} />
          ) : (
            <div className="tonight">
              <div className="stack">
                <Troubles troubles={troubles} />
                {troubles.length + groups.failed.count + groups.late.count + groups.held.count === 0 && (
                  <p className="notice row" data-tone="normal">
                    <CircleCheck aria-hidden />
                    {say(
                      search
                        ? {
                            en: 'None of these has failed, is late or is held.',
                            ja: '該当するジョブネットに、異常・遅延・保留はありません。',
                          }
                        : {
                            en: 'Nothing has failed, is late or is held.',
                            ja: '異常・遅延・保留はありません。',
                          },
                    )}
                  </p>
                )}
                {[...PRESSING, 'waiting' as const].map((group) => section(groups, group))}
              </div>
              <div className="stack">
                {section(groups, 'next')}
                {section(groups, 'done')}
              </div>
            </div>
          )
        }
      </Answer>
    </Page>
  );
}

/** Said only when there is an estimate for every run that is late or running. */
function ExpectedFinish({ groups: { late, running } }: { groups: Groups }): ReactNode {
  const say = useSay();
  const times = useTimes();
  const ends = [...late.runs, ...running.runs].flatMap(({ expectedEndAt }) =>
    expectedEndAt ? Date.parse(expectedEndAt) : [],
  );
  if (ends.length === 0 || ends.length < late.count + running.count) return null;
  const at = times.short(Math.max(...ends));
  return (
    <span className="soft">
      {say({
        en: `What is running should end by ${at}.`,
        ja: `実行中のジョブネットは ${at} ごろに終了する見込みです。`,
      })}
    </span>
  );
}

function NothingListed({ isSearch }: { isSearch: boolean }): ReactNode {
  const say = useSay();
  if (isSearch)
    return (
      <Empty
        icon={SearchX}
        title={say({ en: 'No run fits the search.', ja: '該当するジョブネットはありません。' })}
      />
    );
  return (
    <Empty
      icon={Moon}
      title={say({
        en: 'Nothing is running or planned.',
        ja: '実行中や実行予定のジョブネットはありません。',
      })}
    >
      <p>
        {say({
          en: 'A jobnet appears here once it is registered for execution.',
          ja: 'ジョブネットを実行登録すると、ここに表示されます。',
        })}
      </p>
      <Link className="button" href={links.definitions()}>
        {say({ en: 'Open the definitions', ja: '定義を開く' })}
      </Link>
    </Empty>
  );
}
