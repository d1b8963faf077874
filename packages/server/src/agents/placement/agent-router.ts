import type { Message } from '@yakan/core-model';
import type { Destination } from '@yakan/scheduler';
import {
  type AgentGroup,
  type Directory,
  type ExecutionAgent,
  findAgent,
  isRevoked,
  type Member,
} from '../directory/records.ts';
import { chooseMember } from '../rules/choose-member.ts';
import { hasWaitedOut, HOST_WAIT_MINUTES, revokedHost } from '../rules/host-waits.ts';
import { RESTRICTIONS } from '../rules/restrictions.ts';
import type { Move, PlacementState, Router, Ticket } from './router.ts';

/** A job for an agent goes to its host at once, and queues there. A job for a group waits here for a free slot. */
export const agentRouter: Router<Extract<Destination, { kind: 'agent' }>> = {
  line: ({ name }) => name,

  refusal({ name }, { directory }) {
    const found = findAgent(directory, name);
    if (!found) return notDefined(name);
    const { accepts, label } = RESTRICTIONS[found.restriction];
    if (!accepts) {
      return {
        en: `the execution agent "${name}" is ${label.en}, and accepts no jobs`,
        ja: `実行エージェント "${name}" は${label.ja}状態のため、ジョブを受け付けません`,
      };
    }
    return found.kind === 'agent' ? undefined : memberRefusal(agentsOf(found), directory);
  },

  next: ({ name }, [ticket], state) => ticket && routeToAgent(name, ticket, state),
};

/** The agents of a group or of a queue. */
export interface AgentSet {
  readonly label: Message;
  readonly members: readonly Member[];
}

export function routeToAgent(name: string, ticket: Ticket, state: PlacementState): Move | undefined {
  const found = findAgent(state.directory, name);
  if (!found) return { kind: 'fail', ticket, reason: notDefined(name) };
  if (!RESTRICTIONS[found.restriction].sends) return undefined;
  if (found.kind === 'group') return nextAmong(agentsOf(found), ticket, state);
  if (isRevoked(state.directory, found.host))
    return { kind: 'fail', ticket, reason: revokedHost(found.host) };
  return { kind: 'place', ticket, on: { host: found.host, agent: name } };
}

export function memberRefusal(agents: AgentSet, directory: Directory): Message | undefined {
  if (groupMembers(agents, directory).some(({ restriction }) => RESTRICTIONS[restriction].accepts))
    return undefined;
  return {
    en: `${agents.label.en} has no execution agent that accepts jobs`,
    ja: `${agents.label.ja} には、ジョブを受け付ける実行エージェントがありません`,
  };
}

export function nextAmong(agents: AgentSet, ticket: Ticket, state: PlacementState): Move | undefined {
  const members = groupMembers(agents, state.directory);
  const effective = members.filter(({ restriction }) => restriction === 'effective');
  const chosen = chooseMember(
    effective
      .filter(({ host }) => state.silentSince(host) === undefined)
      .map((member) => ({ ...member, jobs: state.jobsOn(member.name), maxJobs: state.maxJobs(member) })),
  );
  if (chosen) return { kind: 'place', ticket, on: { host: chosen.host, agent: chosen.name } };

  // A member that is only full, or that an operator holds, is worth waiting for.
  const isLost = ({ host }: ExecutionAgent): boolean =>
    hasWaitedOut('queued', ticket.since, state.silentSince(host) ?? state.now, state.now);
  if (members.some(({ restriction }) => !RESTRICTIONS[restriction].sends) || !effective.every(isLost))
    return undefined;
  if (!hasWaitedOut('queued', ticket.since, ticket.since, state.now)) return undefined;
  const reason = {
    en: `no effective agent of ${agents.label.en} was connected for ${HOST_WAIT_MINUTES.queued} minutes`,
    ja: `${agents.label.ja} の有効な実行エージェントからの接続が ${HOST_WAIT_MINUTES.queued} 分間ありませんでした`,
  };
  return { kind: 'fail', ticket, reason };
}

function agentsOf({ name, members }: AgentGroup): AgentSet {
  return { members, label: { en: `the group "${name}"`, ja: `グループ "${name}"` } };
}

export function groupMembers(
  { members }: Pick<AgentSet, 'members'>,
  directory: Directory,
): (ExecutionAgent & { priority: number })[] {
  return members.flatMap(({ agent, priority }) => {
    const found = findAgent(directory, agent);
    return found?.kind === 'agent' && !isRevoked(directory, found.host) ? [{ ...found, priority }] : [];
  });
}

export function notDefined(name: string): Message {
  return {
    en: `the execution agent "${name}" is not defined (add it with ajsagtadd, or give yakan run --local-agents)`,
    ja: `実行エージェント "${name}" は定義されていません（ajsagtadd で追加するか、yakan run に --local-agents を指定してください）`,
  };
}
