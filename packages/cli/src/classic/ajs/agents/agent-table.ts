import type { Api } from '@yakan/server';
import { HOST_STATES } from '../../../terminal/host-states.ts';
import { say } from '../../../terminal/language.ts';
import { formatTable } from '../../../terminal/table.ts';
import { RESTRICTIONS } from './agent-options.ts';

const AGENT_HEADING = {
  en: 'AGENT,STATUS,HOST,CONNECTION,LIMIT,RUNNING,QUEUED,LIMITS,DESCRIPTION',
  ja: '実行エージェント,状態,ホスト,接続,多重度,実行中,キューイング,時間帯別の多重度,説明文',
};
const GROUP_HEADING = {
  en: 'GROUP,STATUS,QUEUED,MEMBERS,DESCRIPTION',
  ja: 'グループ,状態,キューイング,実行エージェント,説明文',
};

/** A table of the agents, then one of the groups. */
export function agentTables({ agents, groups }: Api['agents/list']['response']): string[] {
  const agentRows = agents.map((agent) => [
    agent.name,
    say(RESTRICTIONS[agent.restriction].word),
    agent.host,
    say(HOST_STATES[agent.connected ? 'connected' : 'disconnected']),
    ...[agent.maxJobs, agent.running, agent.queued].map(String),
    agent.bands.map(({ from, to, maxJobs }) => `${from}-${to}=${maxJobs}`).join(','),
    agent.description,
  ]);
  const groupRows = groups.map((group) => [
    group.name,
    say(RESTRICTIONS[group.restriction].word),
    String(group.queued),
    group.members.map(({ agent, priority }) => `${agent}:${priority}`).join(',') || '-',
    group.description,
  ]);
  return [
    formatTable([say(AGENT_HEADING).split(','), ...agentRows], { alignRight: [4, 5, 6] }),
    formatTable([say(GROUP_HEADING).split(','), ...groupRows], { alignRight: [2] }),
  ]
    .filter((table) => table.length > 1)
    .flatMap((table, index) => (index === 0 ? table : ['', ...table]));
}
