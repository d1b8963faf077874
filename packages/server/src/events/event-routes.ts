import { createHash } from 'node:crypto';
import {
  formatEventId,
  isOwnHost,
  type Jp1User,
  type NewEvent,
  SECOND_MS,
  YakanError,
} from '@yakan/core-model';
import { type PeerUsers, requireAllowed, requirePeer } from '../access/peer-rights.ts';
import type { Directory } from '../agents/directory/records.ts';
import type { PublishedEvent } from './publisher.ts';

interface SentEvents {
  readonly events: (Omit<ForwardedEvent, 'id'> & { readonly id: string })[];
  readonly source: Partial<NewEvent['source']>;
}

type ForwardedEvent = Pick<PublishedEvent, 'id' | 'message' | 'detail' | 'attributes' | 'key'>;

/** What forwarding uses of another manager's API. */
interface EventPeer extends PeerUsers {
  readonly call: (
    name: 'events/send',
    request: SentEvents,
    signal: AbortSignal,
  ) => Promise<{ serials: number[] }>;
}

export interface EventRoutesOptions {
  readonly findPeer: (name: string) => EventPeer | undefined;
  readonly hostName: string;
  /** The other names and addresses of this manager and its standbys. */
  readonly ownNames: () => readonly string[];
  readonly directory: () => Directory;
  /** This host stands in for every other. */
  readonly localAgents?: boolean;
}

const ANSWER_MS = 30 * SECOND_MS;

export type WithEventRoutes = Readonly<{ eventRoutes: EventRoutes }>;

/** Where an event goes that names a destination. The manager keeps the events of its agents' hosts too. */
export class EventRoutes {
  constructor(private readonly options: EventRoutesOptions) {}

  /** The peer that is to have it, or nothing if it is recorded here. With `mustArrive`, an unknown host is refused. */
  peerFor(destination: string | undefined, mustArrive: boolean): string | undefined {
    const { findPeer, hostName } = this.options;
    if (!destination || isOwnHost(destination, hostName)) return undefined;
    if (findPeer(destination)) return destination;
    if (mustArrive && !this.isHere(destination)) throw unknownDestination(destination);
    return undefined;
  }

  /** Gives the serial numbers on the peer. It may be repeated for events that have keys. */
  async forward(
    name: string,
    events: readonly ForwardedEvent[],
    { host, user: osUser, group, userId, groupId, processId }: NewEvent['source'],
    user: Jp1User,
    signal: AbortSignal,
  ): Promise<number[]> {
    const { findPeer } = this.options;
    const limit = AbortSignal.timeout(ANSWER_MS);
    try {
      const peer = requirePeer(findPeer, name);
      requireAllowed(peer, user);
      // Without a destination the peer keeps the events, so no ring of peers can pass an event round.
      const sent = events.map(({ id, message, detail, attributes, key }) => ({
        id: formatEventId(id),
        message,
        detail,
        attributes,
        key: key && createHash('sha256').update(key).digest('base64url'),
      }));
      const source = { host, user: osUser, group, userId, groupId, processId };
      return (await peer.call('events/send', { events: sent, source }, AbortSignal.any([signal, limit])))
        .serials;
    } catch (thrown) {
      const error = limit.aborted ? silentPeer() : thrown;
      if (!(error instanceof YakanError)) throw error;
      const { en, ja } = error.text;
      throw new YakanError(error.code, { en: `peer "${name}": ${en}`, ja: `ピア "${name}": ${ja}` });
    }
  }

  private isHere(destination: string): boolean {
    const { hostName, ownNames, directory, localAgents = false } = this.options;
    const { agents, hosts } = directory();
    const names = [hostName, '127.0.0.1', '::1', ...ownNames(), ...agents.keys(), ...hosts.keys()];
    return localAgents || names.some((name) => isSameHost(destination, name));
  }
}

/** Either may be the short form of the other. */
function isSameHost(first: string, second: string): boolean {
  const [a, b] = [first.toLowerCase(), second.toLowerCase()];
  return a === b || (/[a-z]/.test(a) && (a === b.split('.')[0] || b === a.split('.')[0]));
}

function unknownDestination(name: string): YakanError {
  return new YakanError('agent-not-found', {
    en: `The event cannot reach ${name}, which is neither this manager, a host of its agents nor a peer. Add it with yakan peer add, or to YAKAN_LOGICAL_HOSTS if it means this manager.`,
    ja: `${name} はこのマネージャー、エージェントのホスト、ピアのどれでもないため、イベントを送信できません。yakan peer add で追加するか、このマネージャーを指す名前なら YAKAN_LOGICAL_HOSTS に指定してください。`,
  });
}

function silentPeer(): YakanError {
  return new YakanError('connection-lost', {
    en: `It did not answer within ${ANSWER_MS / SECOND_MS} seconds.`,
    ja: `${ANSWER_MS / SECOND_MS} 秒以内に応答がありませんでした。`,
  });
}
