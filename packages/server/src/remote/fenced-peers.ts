import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND_MS } from '@yakan/core-model';
import type { Term } from '@yakan/store';
import type { FindPeer } from './peer.ts';

/** The database cannot refuse a call to a peer, so each waits until this manager is known to be the active one. */
export function fencedPeers(findPeer: FindPeer, term: Term): FindPeer {
  const isConfirmed = (): Promise<boolean> =>
    term.confirm().then(
      () => true,
      () => false,
    );
  return (name) => {
    const peer = findPeer(name);
    return (
      peer && {
        ...peer,
        async call(operation, request, signal) {
          while (!(await isConfirmed()))
            await sleep(SECOND_MS, undefined, { signal: signal ?? term.replaced });
          return peer.call(operation, request, signal);
        },
      }
    );
  };
}
