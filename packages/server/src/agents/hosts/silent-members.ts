import type { Instant } from '@yakan/core-model';
import type { PlacementState, Ticket } from '../placement/router.ts';
import { hasWaitedOut } from '../rules/host-waits.ts';

/** The members of pools that are to be forgotten, and since when they are silent. One with a running job is waited for as long as that job. */
export function silentMembers(state: PlacementState, tickets: Iterable<Ticket>): Map<string, Instant> {
  const busy = new Set<string | undefined>();
  for (const { dispatch } of tickets)
    if (dispatch.started && !dispatch.abandoned) busy.add(dispatch.placement?.host);
  const silent = new Map<string, Instant>();
  for (const { name, pool, joinedAt } of state.directory.hosts.values()) {
    const since = pool === undefined || busy.has(name) ? undefined : state.silentSince(name);
    if (since !== undefined && hasWaitedOut('queued', joinedAt ?? since, since, state.now))
      silent.set(name, since);
  }
  return silent;
}
