import type { Response } from '../api/call.ts';
import type { Target } from '../operations/action.ts';

export type Run = Response<'console/run'>;
export type RunUnit = Run['units'][number];

/** What the list, the map and the timeline are given. It is live. Only the list gets all the units. */
export interface RunTabProps {
  readonly run: Run;
}

export function targetOf(
  execId: string,
  { path, status, willHold, skipped }: Omit<Target, 'execId'>,
): Target {
  return { execId, path, status, willHold, skipped };
}
