import type { Directory } from '../directory/records.ts';

/** How many flexible jobs a host runs at once, unless its pool says otherwise. */
export const FLEXIBLE_MAX_JOBS = 10;
export const LARGEST_BROADCAST = 100;
export const LARGEST_POOL = 1000;

/** No execution agent has a colon in its name. */
const LANE_PREFIX = 'flexible:';

/** A host's flexible jobs have a lane of their own, since they belong to none of its execution agents. */
export function flexibleLane(host: string): string {
  return LANE_PREFIX + host;
}

/** Nothing for the lane of an execution agent. */
export function flexibleLimit({ hosts, pools }: Directory, lane: string): number | undefined {
  if (!lane.startsWith(LANE_PREFIX)) return undefined;
  const pool = hosts.get(lane.slice(LANE_PREFIX.length))?.pool;
  return (pool === undefined ? undefined : pools.get(pool)?.maxJobs) ?? FLEXIBLE_MAX_JOBS;
}
