import type { ReactNode } from 'react';
import type { Response } from '../api/call.ts';
import { contains, useFilters } from '../lists/filters.tsx';
import { PagedList } from '../lists/paged-list.tsx';
import { type StateLook, StateWord } from '../lists/state-word.tsx';
import { POLLED, usePages } from '../lists/use-pages.ts';
import { Facts } from '../parts/page.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { BY_NAME, CONNECTED, DISCONNECTED, loadColumns, WORDS } from './agent-parts.tsx';

const LOOKS: Record<Response<'hosts/list'>['hosts'][number]['state'], StateLook> = {
  connected: CONNECTED,
  disconnected: DISCONNECTED,
  'not-joined': ['waiting', { en: 'Not joined', ja: '未参加' }],
  revoked: ['not-run', { en: 'Revoked', ja: '失効' }],
};

export function HostList(): ReactNode {
  const say = useSay();
  const times = useTimes();
  const filters = useFilters(BY_NAME);
  const pages = usePages(
    'hosts/list',
    {},
    ({ hosts }) => hosts.filter(({ name }) => contains(name, filters.values.name)),
    POLLED,
  );
  const time = (at: string | null): ReactNode => at && times.full(at);
  const heard = say({ en: 'Last heard', ja: '最終応答' });
  return (
    <PagedList
      label={say(WORDS.hosts)}
      pages={pages}
      filters={filters}
      keyOf={({ name }) => name}
      titleOf={({ name }) => name}
      empty={[say({ en: 'There is no host.', ja: 'ホストはありません。' })]}
      columns={[
        { title: say(WORDS.name), cell: ({ name }) => <span className="strong">{name}</span> },
        { title: say(WORDS.state), width: 135, cell: ({ state }) => <StateWord look={LOOKS[state]} /> },
        { title: heard, width: 170, cell: ({ lastHeardAt }) => time(lastHeardAt) },
        ...loadColumns(say),
      ]}
      details={(host) => (
        <Facts
          facts={[
            [say(WORDS.agents), host.agents.join('\n')],
            [say({ en: 'Joined', ja: '参加日時' }), time(host.joinedAt)],
            [heard, time(host.lastHeardAt)],
            [say({ en: 'Invitation ends', ja: '招待の期限' }), time(host.tokenExpiresAt)],
          ]}
        />
      )}
    />
  );
}

export function PoolList(): ReactNode {
  const say = useSay();
  const filters = useFilters(BY_NAME);
  const pages = usePages(
    'pools/list',
    {},
    ({ pools }) => pools.filter(({ name }) => contains(name, filters.values.name)),
    POLLED,
  );
  return (
    <PagedList
      label={say(WORDS.pools)}
      pages={pages}
      filters={filters}
      keyOf={({ name }) => name}
      titleOf={({ name }) => name}
      empty={[
        say({ en: 'There is no pool.', ja: 'プールはありません。' }),
        say({
          en: 'A pool is a set of hosts for flexible jobs.',
          ja: 'プールは、フレキシブルジョブを実行するホストの集まりです。',
        }),
      ]}
      columns={[
        { title: say(WORDS.name), cell: ({ name }) => <span className="strong">{name}</span> },
        {
          title: say({ en: 'New hosts', ja: 'ホストの参加' }),
          width: 150,
          cell: ({ joinable }) =>
            say(joinable ? { en: 'can join', ja: '受付中' } : { en: 'cannot join', ja: '停止中' }),
        },
        {
          title: say(CONNECTED[1]),
          width: 110,
          align: 'end',
          cell: ({ members }) => `${members.filter(({ connected }) => connected).length} / ${members.length}`,
        },
        { title: say(WORDS.limit), width: 72, align: 'end', cell: ({ maxJobs }) => maxJobs },
      ]}
      details={({ members }) =>
        members.length === 0 ? (
          <p className="soft">{say({ en: 'No host has joined.', ja: '参加しているホストはありません。' })}</p>
        ) : (
          <Facts
            facts={members.map(({ name, connected }) => [
              name,
              <StateWord key={name} look={connected ? CONNECTED : DISCONNECTED} />,
            ])}
          />
        )
      }
    />
  );
}
