import type { Message } from '@yakan/core-model';
import type { ReactNode } from 'react';
import type { Response } from '../api/call.ts';
import { contains, useFilters } from '../lists/filters.tsx';
import { PagedList } from '../lists/paged-list.tsx';
import { type StateLook, StateWord } from '../lists/state-word.tsx';
import { POLLED, usePages } from '../lists/use-pages.ts';
import { Facts } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';
import { AgentJobs } from './agent-jobs.tsx';
import {
  BY_NAME,
  ChangeButton,
  CONNECTED,
  DISCONNECTED,
  loadColumns,
  membersText,
  WORDS,
} from './agent-parts.tsx';

type Row = Response<'agents/list'>['agents' | 'groups'][number];
type Restriction = Row['restriction'];

const RESTRICTIONS: Record<Restriction, { look: StateLook; verb: Message; effect: Message }> = {
  effective: {
    look: ['normal', { en: 'Effective', ja: '有効' }],
    verb: { en: 'Make effective', ja: '有効にする' },
    effect: {
      en: 'New jobs are accepted, and queued jobs start.',
      ja: '新しいジョブを受け付け、待機中のジョブも実行します。',
    },
  },
  hold: {
    look: ['held', { en: 'On hold', ja: '保留' }],
    verb: { en: 'Hold', ja: '保留にする' },
    effect: {
      en: 'New jobs are accepted, and none starts.',
      ja: '新しいジョブを受け付けますが、実行は開始しません。',
    },
  },
  ineffective: {
    look: ['warning', { en: 'Ineffective', ja: '無効' }],
    verb: { en: 'Make ineffective', ja: '無効にする' },
    effect: {
      en: 'New jobs fail. Queued jobs start.',
      ja: '新しいジョブは起動失敗になります。待機中のジョブは実行します。',
    },
  },
  blockade: {
    look: ['abnormal', { en: 'Blocked', ja: '閉塞' }],
    verb: { en: 'Block', ja: '閉塞する' },
    effect: {
      en: 'New jobs fail, and queued jobs stay queued.',
      ja: '新しいジョブは起動失敗になり、待機中のジョブも実行しません。',
    },
  },
};

export function AgentList(): ReactNode {
  const say = useSay();
  const filters = useFilters(BY_NAME);
  const pages = usePages(
    'agents/list',
    {},
    ({ agents, groups }): Row[] =>
      [...agents, ...groups].filter(({ name }) => contains(name, filters.values.name)),
    POLLED,
  );
  const restrictionTitle = say({ en: 'Restriction', ja: '受付配信制限' });
  return (
    <PagedList
      label={say(WORDS.agents)}
      pages={pages}
      filters={filters}
      keyOf={({ name }) => name}
      titleOf={({ name }) => name}
      empty={[say({ en: 'There is no execution agent.', ja: '実行エージェントはありません。' })]}
      columns={[
        { title: say(WORDS.name), cell: ({ name }) => <span className="strong">{name}</span> },
        {
          title: say({ en: 'Host or members', ja: 'ホスト・メンバー' }),
          cell: (row) => ('host' in row ? row.host : row.members.map(({ agent }) => agent).join(', ')),
        },
        {
          title: say(WORDS.state),
          width: 135,
          cell: (row) =>
            'host' in row ? (
              <StateWord look={row.connected ? CONNECTED : DISCONNECTED} />
            ) : (
              <span className="tag">{say({ en: 'group', ja: 'グループ' })}</span>
            ),
        },
        {
          title: restrictionTitle,
          width: 120,
          cell: (row) => <StateWord look={RESTRICTIONS[row.restriction].look} />,
        },
        ...loadColumns(say),
        { title: say(WORDS.limit), width: 72, align: 'end', cell: (row) => 'host' in row && row.maxJobs },
      ]}
      details={(row) => (
        <>
          <Facts
            facts={[
              [say({ en: 'Description', ja: '説明' }), row.description],
              [restrictionTitle, say(RESTRICTIONS[row.restriction].effect)],
              'host' in row
                ? [
                    say(WORDS.limit),
                    row.bands
                      .map(({ from, to, maxJobs }) => (from === to ? maxJobs : `${maxJobs} (${from}–${to})`))
                      .join('\n'),
                  ]
                : [say(WORDS.members), membersText(say, row.members)],
            ]}
          />
          <div className="row wrap">
            {(Object.keys(RESTRICTIONS) as Restriction[])
              .filter((each) => each !== row.restriction)
              .map((restriction) => (
                <ChangeButton
                  key={restriction}
                  operation={'host' in row ? 'agents/change' : 'agents/change-group'}
                  request={{ name: row.name, restriction }}
                  subject={row.name}
                  words={RESTRICTIONS[restriction].verb}
                  effect={RESTRICTIONS[restriction].effect}
                  danger={restriction === 'ineffective' || restriction === 'blockade'}
                />
              ))}
          </div>
          <AgentJobs name={row.name} />
        </>
      )}
    />
  );
}
