import { leafName, statusClass } from '@yakan/core-model';
import type { ServiceView, UnitRef } from '@yakan/scheduler';

/** JP1's limit on the runs that wait for a start condition. There it closes the monitoring, and here it slows a watch. */
const MOST_WAITING_RUNS = 7680;

/** Whether so many runs wait with an event of this job that it should keep further ones to itself for now. */
export function isWatchFull(view: ServiceView, { execId, path }: UnitRef): boolean {
  const run = view.runs.get(execId);
  if (run?.root.status !== 'monitoring') return false;
  const name = leafName(path);
  const waiting = view
    .runsOf(run.path)
    .filter(({ condition, root }) => condition?.met[name] && statusClass(root.status) === 'waiting');
  return waiting.length >= MOST_WAITING_RUNS;
}
