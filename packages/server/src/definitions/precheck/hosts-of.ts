import { LOCAL_AGENT, type Message } from '@yakan/core-model';
import type { Destination } from '@yakan/scheduler';
import { findAgent, isRevoked, type Member } from '../../agents/directory/records.ts';
import { agentRouter, groupMembers, notDefined } from '../../agents/placement/agent-router.ts';
import { flexibleHosts } from '../../agents/placement/flexible-router.ts';
import { queueRouter } from '../../agents/placement/queue-router.ts';
import type { PlacementState } from '../../agents/placement/router.ts';
import { watcherHost } from '../../agents/placement/watcher-router.ts';
import { revokedHost } from '../../agents/rules/host-waits.ts';
import { RESTRICTIONS } from '../../agents/rules/restrictions.ts';

export interface Reach {
  /** Every host that the job may be sent to. */
  readonly hosts: readonly string[];
  /** Why it has nowhere to go. */
  readonly unknown?: Message;
  /** Why it would be turned away or kept waiting just now. */
  readonly restricted?: Message;
}

/** Where the routers could send a job. */
export function reachOf(destination: Destination, state: PlacementState, hostName: string): Reach {
  const { directory } = state;
  const among = (members: readonly Member[], refusal: Message | undefined): Reach => {
    const hosts = [...new Set(groupMembers({ members }, directory).map(({ host }) => host))];
    return hosts.length > 0 ? { hosts, restricted: refusal } : { hosts, unknown: refusal };
  };
  switch (destination.kind) {
    case 'agent': {
      const { name } = destination;
      const found = findAgent(directory, name);
      if (!found) return { hosts: [], unknown: notDefined(name) };
      const isHeld = !RESTRICTIONS[found.restriction].sends;
      const refusal = agentRouter.refusal(destination, state) ?? (isHeld ? held(name) : undefined);
      if (found.kind === 'group') return among(found.members, refusal);
      return isRevoked(directory, found.host)
        ? { hosts: [], unknown: revokedHost(found.host) }
        : { hosts: [found.host], restricted: refusal };
    }
    case 'queue': {
      const queue = directory.queues.get(destination.name);
      const refusal = queueRouter(hostName).refusal(destination, state);
      return among(
        queue?.members ?? [],
        refusal ?? (queue?.exit === 'closed' ? held(queue.name) : undefined),
      );
    }
    case 'watcher': {
      const host = watcherHost(destination.name, directory);
      return typeof host === 'string' ? { hosts: [host] } : { hosts: [], unknown: host };
    }
    case 'flexible': {
      const { name, relay } = destination;
      const hosts = flexibleHosts(name, directory, hostName);
      if (!Array.isArray(hosts)) return { hosts: [], unknown: hosts };
      if (relay === undefined) return { hosts };
      return { ...reachOf({ kind: 'agent', name: relay }, state, hostName), hosts };
    }
    case 'manager':
    case 'events':
    case 'peer':
      return { hosts: [LOCAL_AGENT] };
  }
}

function held(name: string): Message {
  return {
    en: `"${name}" takes jobs but starts none, so the job would stay queued`,
    ja: `"${name}" はジョブを受け付けますが開始しないため、キューイングのままになります`,
  };
}
