import { hasEnded, type Status } from '@yakan/core-model';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { links } from '../frame/links.ts';
import { useFilters } from '../lists/filters.tsx';
import { PagedList } from '../lists/paged-list.tsx';
import { POLLED, usePages } from '../lists/use-pages.ts';
import { Facts } from '../parts/page.tsx';
import { StatusLabel } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { ChangeButton, WORDS } from './agent-parts.tsx';

const FILTERS = {
  queue: { words: { en: 'Queue', ja: 'キュー' } },
  agent: { words: { en: 'Agent', ja: 'エージェント' } },
  ended: {
    words: WORDS.state,
    options: [
      ['', { en: 'Not ended', ja: '未終了' }],
      ['yes', { en: 'Ended', ja: '終了済み' }],
    ],
  },
} as const;

const ACTIONS = [
  {
    action: 'hold',
    fits: (status: Status) => status === 'queuing' || status === 'time-wait',
    words: { en: 'Hold', ja: '保留' },
    effect: { en: 'It stays in its queue until it is released.', ja: '保留を解除するまで実行しません。' },
  },
  {
    action: 'release',
    fits: (status: Status) => status === 'holding',
    words: { en: 'Release', ja: '保留解除' },
    effect: { en: 'It starts when its turn comes.', ja: '順番が来ると実行を開始します。' },
  },
  {
    action: 'cancel',
    fits: (status: Status) => !hasEnded(status),
    words: { en: 'Cancel the job', ja: 'ジョブを取り消す' },
    effect: {
      en: 'It leaves its queue, and is killed if it is running.',
      ja: 'キューから取り除きます。実行中の場合は強制終了します。',
    },
  },
] as const;

export function QueuedJobs(): ReactNode {
  const say = useSay();
  const times = useTimes();
  const filters = useFilters(FILTERS);
  const request = { ...filters.values, ended: filters.values.ended === 'yes' };
  const pages = usePages('queued-jobs/list', request, ({ jobs }) => jobs, POLLED);
  const time = (at: string | null): ReactNode => at && times.full(at);
  return (
    <PagedList
      label={say(WORDS.jobs)}
      pages={pages}
      filters={filters}
      keyOf={({ number }) => number}
      titleOf={({ name, number }) => `${name} #${number}`}
      empty={[
        say({
          en: 'No QUEUE job or submit job is waiting or running.',
          ja: '待機中・実行中の QUEUE ジョブやサブミットジョブはありません。',
        }),
      ]}
      columns={[
        { title: say({ en: 'Number', ja: 'ジョブ番号' }), width: 95, cell: ({ number }) => number },
        { title: say(WORDS.name), cell: ({ name }) => name },
        { title: say(WORDS.state), width: 150, cell: ({ status }) => <StatusLabel status={status} /> },
        { title: say(FILTERS.queue.words), cell: ({ queue }) => queue },
        {
          title: say({ en: 'Submitted', ja: '登録日時' }),
          width: 170,
          cell: ({ submittedAt }) => time(submittedAt),
        },
      ]}
      details={({ unit, ...job }) => (
        <>
          <Facts
            facts={[
              [say({ en: 'Reason', ja: '理由' }), job.reason && say(job.reason)],
              [
                say({ en: 'Unit', ja: 'ユニット' }),
                unit && (
                  <Link className="link" href={`~/s/${unit.service}${links.job(unit.execId, unit.path)}`}>
                    {unit.path}
                  </Link>
                ),
              ],
              [say({ en: 'Owner', ja: '所有者' }), job.owner],
              [say(FILTERS.agent.words), job.agent],
              [say({ en: 'Priority', ja: '優先順位' }), job.priority],
              [say({ en: 'Exclusive resource', ja: '排他実行リソース' }), job.resource],
              [say({ en: 'Not before', ja: '実行開始日時' }), time(job.notBefore)],
              [say({ en: 'Started', ja: '開始' }), time(job.startedAt)],
              [say({ en: 'Ended', ja: '終了' }), time(job.endedAt)],
              [say({ en: 'Code', ja: '終了コード' }), job.code],
            ]}
          />
          <div className="row wrap">
            {ACTIONS.filter(({ fits }) => fits(job.status)).map(({ action, words, effect }) => (
              <ChangeButton
                key={action}
                operation="queued-jobs/operate"
                request={{ number: job.number, action }}
                subject={`${job.name} #${job.number}`}
                words={words}
                effect={effect}
                danger={action === 'cancel'}
              />
            ))}
          </div>
        </>
      )}
    />
  );
}
