/**
 * `@SYSTEM` is the local agent of whichever manager is active, but an attempt stays with the home that it was
 * placed on: only that spool has the claim that keeps it from starting twice. To `HostConnections`, the local agent of
 * another manager's home is therefore a host of its own, which finishes what it has and gets nothing new.
 */
import { LOCAL_AGENT } from '@yakan/core-model';
import type { Placement } from '@yakan/scheduler';

export interface HomeIds {
  readonly ownId: string;
  /** The home of the attempts that were placed before homes were told apart. */
  readonly firstId: string;
}

export function hostOfHome(home: string, { ownId }: HomeIds): string {
  return home === ownId ? LOCAL_AGENT : `${LOCAL_AGENT} (${home})`;
}

export function hostOfPlacement({ host, home }: Placement, homes: HomeIds): string {
  return host === LOCAL_AGENT ? hostOfHome(home ?? homes.firstId, homes) : host;
}

export function isHomeHost(host: string): boolean {
  return host === LOCAL_AGENT || host.startsWith(`${LOCAL_AGENT} (`);
}
