import type { ReactNode } from 'react';
import { TabbedPage } from '../lists/tabbed-page.tsx';
import { AgentList } from './agent-list.tsx';
import { HostList, PoolList } from './host-list.tsx';
import { QueueList } from './queue-list.tsx';
import { QueuedJobs } from './queued-jobs.tsx';
import { WORDS } from './agent-parts.tsx';

export default function AgentsPage(): ReactNode {
  return (
    <TabbedPage
      title={{ en: 'Agents and queues', ja: 'エージェントとキュー' }}
      tabs={[
        { href: '/agents', words: WORDS.agents, needs: 'agents/list', List: AgentList },
        { href: '/agents/hosts', words: WORDS.hosts, needs: 'hosts/list', List: HostList },
        { href: '/agents/pools', words: WORDS.pools, needs: 'pools/list', List: PoolList },
        { href: '/agents/queues', words: WORDS.queues, needs: 'queues/list', List: QueueList },
        { href: '/agents/jobs', words: WORDS.jobs, needs: 'queued-jobs/list', List: QueuedJobs },
      ]}
    />
  );
}
