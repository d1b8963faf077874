import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { contains, useFilters } from '../lists/filters.tsx';
import { PagedList } from '../lists/paged-list.tsx';
import { type StateLook, StateWord } from '../lists/state-word.tsx';
import { POLLED, usePages } from '../lists/use-pages.ts';
import { Facts } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';
import { BY_NAME, ChangeButton, loadColumns, membersText, WORDS } from './agent-parts.tsx';

const LOOKS: Record<'open' | 'closed', StateLook> = {
  open: ['normal', { en: 'Open', ja: 'オープン' }],
  closed: ['held', { en: 'Closed', ja: 'クローズ' }],
};

/** By the gate, and the state that it is given. */
const TURNS = {
  entrance: {
    open: {
      words: { en: 'Open the entrance', ja: '受付口を開く' },
      effect: { en: 'New jobs are accepted.', ja: '新しいジョブを受け付けます。' },
    },
    closed: {
      words: { en: 'Close the entrance', ja: '受付口を閉じる' },
      effect: { en: 'New jobs are refused.', ja: '新しいジョブを受け付けなくなります。' },
    },
  },
  exit: {
    open: {
      words: { en: 'Open the exit', ja: '取出口を開く' },
      effect: { en: 'Queued jobs start.', ja: '待機中のジョブの実行を開始します。' },
    },
    closed: {
      words: { en: 'Close the exit', ja: '取出口を閉じる' },
      effect: {
        en: 'Jobs stay queued. Those that are running go on.',
        ja: 'ジョブはキューに留まります。実行中のジョブは継続します。',
      },
    },
  },
};

export function QueueList(): ReactNode {
  const say = useSay();
  const filters = useFilters(BY_NAME);
  const pages = usePages(
    'queues/list',
    {},
    ({ queues }) => queues.filter(({ name }) => contains(name, filters.values.name)),
    POLLED,
  );
  return (
    <PagedList
      label={say(WORDS.queues)}
      pages={pages}
      filters={filters}
      keyOf={({ name }) => name}
      titleOf={({ name }) => name}
      empty={[
        say({ en: 'There is no named queue.', ja: 'キューは定義されていません。' }),
        say({
          en: 'QUEUE jobs and submit jobs wait in them.',
          ja: 'キューは、QUEUE ジョブとサブミットジョブの実行に使います。',
        }),
      ]}
      columns={[
        { title: say(WORDS.name), cell: ({ name }) => <span className="strong">{name}</span> },
        {
          title: say({ en: 'Entrance', ja: '受付口' }),
          width: 120,
          cell: ({ entrance }) => <StateWord look={LOOKS[entrance]} />,
        },
        {
          title: say({ en: 'Exit', ja: '取出口' }),
          width: 120,
          cell: ({ exit }) => <StateWord look={LOOKS[exit]} />,
        },
        ...loadColumns(say),
        { title: say(WORDS.limit), width: 72, align: 'end', cell: ({ maxRunning }) => maxRunning },
      ]}
      details={(queue) => (
        <>
          <Facts
            facts={[
              [say({ en: 'Holds at most', ja: '最大ジョブ数' }), queue.maxJobs],
              [say(WORDS.members), membersText(say, queue.members)],
              [say({ en: 'Slurm partition', ja: 'Slurm パーティション' }), queue.slurm?.partition],
            ]}
          />
          <div className="row wrap">
            <Link className="button" href={`/agents/jobs?queue=${encodeURIComponent(queue.name)}`}>
              {say(WORDS.jobs)}
            </Link>
            {(['entrance', 'exit'] as const).map((gate) => {
              const state = queue[gate] === 'open' ? 'closed' : 'open';
              return (
                <ChangeButton
                  key={gate}
                  operation="queues/set-gates"
                  request={{ name: queue.name, [gate]: state }}
                  subject={queue.name}
                  {...TURNS[gate][state]}
                />
              );
            })}
          </div>
        </>
      )}
    />
  );
}
