import type { Destination } from '@yakan/scheduler';
import { type Directory, findAgent, type Member } from '../directory/records.ts';

/** The execution agent or group that a job names, also by way of that one's own queue. */
export function namedAgent(destination: Destination): string | undefined {
  return destination.kind === 'agent' || (destination.kind === 'queue' && destination.ofAgent)
    ? destination.name
    : undefined;
}

/** The execution agents of the queue or group in which a job waits. */
export function membersFor(destination: Destination, directory: Directory): readonly Member[] {
  const name = namedAgent(destination);
  if (name === undefined)
    return (destination.kind === 'queue' && directory.queues.get(destination.name)?.members) || [];
  const named = findAgent(directory, name);
  return named?.kind === 'group' ? named.members : [];
}
