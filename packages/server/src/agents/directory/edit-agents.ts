import { LOCAL_AGENT, type Message, YakanError } from '@yakan/core-model';
import { allDay, DEFAULT_MAX_JOBS } from '../rules/bands.ts';
import {
  type AgentGroup,
  type AgentOrGroup,
  allAgents,
  type Directory,
  type ExecutionAgent,
  findAgent,
  type Member,
  withAgent,
} from './records.ts';

type Kind = AgentOrGroup['kind'];
type Settings<Record, Key extends keyof Record> = { readonly name: string } & Partial<Pick<Record, Key>>;

export type AgentSettings = Settings<ExecutionAgent, 'host' | 'bands' | 'restriction' | 'description'>;
export type GroupSettings = Settings<AgentGroup, 'members' | 'restriction' | 'description'>;

export interface GroupChange extends Omit<GroupSettings, 'members'> {
  readonly add?: readonly Member[];
  readonly reprioritize?: readonly Member[];
  readonly remove?: readonly string[];
}

const KIND_NAMES: Record<Kind, Message> = {
  agent: { en: 'execution agent', ja: '実行エージェント' },
  group: { en: 'execution agent group', ja: '実行エージェントグループ' },
};

export function requireAgent<K extends Kind>(
  directory: Directory,
  kind: K,
  name: string,
): Extract<AgentOrGroup, { kind: K }> {
  const found = findAgent(directory, name);
  if (found?.kind === kind) return found as Extract<AgentOrGroup, { kind: K }>;
  const { en, ja } = KIND_NAMES[kind];
  throw new YakanError(
    'agent-not-found',
    { en: `There is no ${en} "${name}".`, ja: `${ja} "${name}" はありません。` },
    { en: '`ajsagtshow -l` lists them.', ja: '`ajsagtshow -l` で一覧を表示できます。' },
  );
}

export function addAgent(directory: Directory, settings: AgentSettings): Directory {
  const { name, host = name, bands = allDay(DEFAULT_MAX_JOBS) } = settings;
  const { restriction = 'effective', description = '' } = settings;
  requireFree(directory, name);
  const id = allAgents(directory).reduce((last, each) => Math.max(last, 'id' in each ? each.id : 0), 0) + 1;
  return withAgent(directory, { kind: 'agent', id, name, host, bands, restriction, description });
}

export function addGroup(directory: Directory, settings: GroupSettings): Directory {
  const { name, members, restriction = 'effective', description = '' } = settings;
  requireFree(directory, name);
  const empty = withAgent(directory, { kind: 'group', name, members: [], restriction, description });
  return changeGroup(empty, { name, add: members });
}

export function changeAgent(directory: Directory, change: AgentSettings): Directory {
  const agent = requireAgent(directory, 'agent', change.name);
  const { host = agent.host, bands = agent.bands } = change;
  const { restriction = agent.restriction, description = agent.description } = change;
  if (agent.name === LOCAL_AGENT && host !== LOCAL_AGENT) throw systemIsFixed();
  return withAgent(directory, { ...agent, host, bands, restriction, description });
}

export function changeGroup(directory: Directory, change: GroupChange): Directory {
  const group = requireAgent(directory, 'group', change.name);
  const { name, restriction = group.restriction, description = group.description } = change;
  const members = new Map(group.members.map((member) => [member.agent, member]));
  const requireMember = (agent: string): void => {
    if (members.has(agent)) return;
    throw new YakanError('agent-not-found', {
      en: `"${agent}" is not a member of the group "${name}".`,
      ja: `"${agent}" はグループ "${name}" に接続されていません。`,
    });
  };
  for (const member of change.add ?? []) {
    requireAgent(directory, 'agent', member.agent);
    if (members.has(member.agent)) {
      throw new YakanError('agent-exists', {
        en: `"${member.agent}" is already a member of the group "${name}".`,
        ja: `"${member.agent}" はすでにグループ "${name}" に接続されています。`,
      });
    }
    members.set(member.agent, member);
  }
  for (const member of change.reprioritize ?? []) {
    requireMember(member.agent);
    members.set(member.agent, member);
  }
  for (const agent of change.remove ?? []) {
    requireMember(agent);
    members.delete(agent);
  }
  return withAgent(directory, { ...group, members: [...members.values()], restriction, description });
}

/** An agent leaves its groups and queues as it goes. */
export function deleteAgent(directory: Directory, kind: Kind, name: string): Directory {
  requireAgent(directory, kind, name);
  if (name === LOCAL_AGENT) throw systemIsFixed();
  const agents = new Map(directory.agents);
  agents.delete(name);
  for (const group of agents.values()) {
    if (group.kind === 'group' && group.members.some(({ agent }) => agent === name))
      agents.set(group.name, { ...group, members: group.members.filter(({ agent }) => agent !== name) });
  }
  const queues = new Map(directory.queues);
  for (const queue of queues.values()) {
    const members = queue.members.filter(({ agent }) => agent !== name);
    if (members.length < queue.members.length) queues.set(queue.name, { ...queue, members });
  }
  return { ...directory, agents, queues };
}

function requireFree(directory: Directory, name: string): void {
  const found = findAgent(directory, name);
  if (!found) return;
  const { en, ja } = KIND_NAMES[found.kind];
  throw new YakanError(
    'agent-exists',
    { en: `The ${en} "${name}" already exists.`, ja: `${ja} "${name}" はすでに存在します。` },
    { en: 'Change it with ajsagtalt.', ja: '変更するには ajsagtalt を使用してください。' },
  );
}

function systemIsFixed(): YakanError {
  return new YakanError('bad-argument', {
    en: `${LOCAL_AGENT} is the manager's own host: it cannot be deleted or given another.`,
    ja: `${LOCAL_AGENT} はマネージャーホストです。削除や実行ホストの変更はできません。`,
  });
}
