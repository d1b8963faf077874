import { instant, isOwnHost, LOCAL_AGENT, type Message } from '@yakan/core-model';
import type { Destination } from '@yakan/scheduler';
import { membersOf } from '../directory/edit-pools.ts';
import { type Directory, findAgent, isRevoked } from '../directory/records.ts';
import { chooseMember } from '../rules/choose-member.ts';
import { flexibleLane, flexibleLimit, LARGEST_BROADCAST } from '../rules/flexible.ts';
import { hasWaitedOut, HOST_WAIT_MINUTES, revokedHost } from '../rules/host-waits.ts';
import { RESTRICTIONS } from '../rules/restrictions.ts';
import { agentRouter, groupMembers } from './agent-router.ts';
import type { Move, PlacementState, Router, Seat, Ticket } from './router.ts';

type Flexible = Extract<Destination, { kind: 'flexible' }>;

/** A flexible job waits here until a host of its destination is connected, and both it and the relay have room. */
export function flexibleRouter(hostName: string): Router<Flexible> {
  return {
    line: ({ name, relay, broadcast }) => JSON.stringify([name, relay, broadcast]),

    refusal: ({ relay }, state) =>
      relay === undefined ? undefined : agentRouter.refusal({ kind: 'agent', name: relay }, state),

    next(destination, [ticket], state) {
      if (!ticket) return undefined;
      const hosts = flexibleHosts(destination.name, state.directory, hostName);
      if (!Array.isArray(hosts)) return { kind: 'fail', ticket, reason: hosts };
      if (destination.relay === undefined) return send(ticket, hosts, undefined, state);
      const relay = freeRelay(destination.relay, state);
      if (typeof relay === 'object') return { kind: 'fail', ticket, reason: relay };
      return relay === undefined ? undefined : send(ticket, hosts, relay, state);
    },
  };
}

/** The hosts of a destination, or why it has none. */
export function flexibleHosts(name: string, directory: Directory, hostName: string): string[] | Message {
  if (directory.pools.has(name)) return membersOf(directory, name).map((member) => member.name);
  if (isOwnHost(name, hostName)) return [LOCAL_AGENT];
  if (isRevoked(directory, name)) return revokedHost(name);
  return directory.hosts.get(name)?.joinedAt === undefined ? unknownDestination(name) : [name];
}

function send(
  ticket: Ticket<Flexible>,
  hosts: readonly string[],
  relay: string | undefined,
  state: PlacementState,
): Move | undefined {
  const { name, broadcast } = ticket.dispatch.destination;
  const seatOn = (host: string): Seat => ({ host, agent: flexibleLane(host), relay });
  const connected = hosts.filter((host) => host === LOCAL_AGENT || state.silentSince(host) === undefined);
  if (connected.length === 0) {
    const lastLeftAt = state.directory.pools.get(name)?.lastLeftAt ?? 0;
    const emptySince = instant(Math.max(lastLeftAt, ...hosts.map((host) => state.silentSince(host) ?? 0)));
    if (!hasWaitedOut('queued', ticket.since, emptySince, state.now)) return undefined;
    return { kind: 'fail', ticket, reason: nobodyCame(name) };
  }
  if (broadcast) {
    if (hosts.length > LARGEST_BROADCAST)
      return { kind: 'fail', ticket, reason: tooMany(name, hosts.length) };
    // A silent member gets its attempt too: to pass it over would be a run that silently never happened.
    return { kind: 'spread', ticket, over: hosts.toSorted().map(seatOn) };
  }
  const chosen = chooseMember(
    connected.map(seatOn).map((seat, index) => ({
      seat,
      id: -index,
      priority: 1,
      jobs: state.jobsOn(seat.agent),
      maxJobs: flexibleLimit(state.directory, seat.agent) ?? 0,
    })),
  );
  return chosen && { kind: 'place', ticket, on: chosen.seat };
}

/** The execution agent that relays the job: none while it is held or full. Its host need not be there, as nothing is forwarded. */
function freeRelay(name: string, state: PlacementState): string | Message | undefined {
  const found = findAgent(state.directory, name);
  if (!found) return agentRouter.refusal({ kind: 'agent', name }, state);
  if (!RESTRICTIONS[found.restriction].sends) return undefined;
  const agents =
    found.kind === 'agent'
      ? [{ ...found, priority: 1 }]
      : groupMembers(found, state.directory).filter(({ restriction }) => restriction === 'effective');
  const withUsage = agents.map((agent) => ({
    ...agent,
    jobs: state.jobsOn(agent.name) + state.jobsRelayedBy(agent.name),
    maxJobs: state.maxJobs(agent),
  }));
  return chooseMember(withUsage)?.name;
}

function unknownDestination(name: string): Message {
  return {
    en: `the destination "${name}" is neither a pool nor a host that has joined (see yakan pool list and yakan agent list, or give yakan run --local-agents)`,
    ja: `宛先 "${name}" はプールでも参加済みのホストでもありません（yakan pool list と yakan agent list で確認するか、yakan run に --local-agents を指定してください）`,
  };
}

function nobodyCame(name: string): Message {
  return {
    en: `no host of the destination "${name}" was connected for ${HOST_WAIT_MINUTES.queued} minutes`,
    ja: `宛先 "${name}" のホストからの接続が ${HOST_WAIT_MINUTES.queued} 分間ありませんでした`,
  };
}

function tooMany(name: string, count: number): Message {
  return {
    en: `the pool "${name}" has ${count} members, and a broadcast reaches at most ${LARGEST_BROADCAST}`,
    ja: `プール "${name}" のメンバー数 ${count} が、一斉実行の上限 ${LARGEST_BROADCAST} を超えています`,
  };
}
