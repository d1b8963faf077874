import { addMinutes, hasEnded, type Instant, isJob, statusClass } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { ancestors } from '../../state/flow-graph.ts';
import type { Delay, UnitRef } from '../../state/run.ts';

/** Sets the timers that notice a late start or end, from the unit's state as it is now. */
export function watchForDelay(draft: Draft, ref: UnitRef): void {
  const { status, deadlines, delays, change, startedAt, rerunAt } = draft.unit(ref);
  const { unit } = draft.node(ref);
  const unless = (delay: Delay, at: Instant | undefined): Instant | undefined =>
    hasEnded(status) || change?.cancelled || delays?.includes(delay) ? undefined : at;

  const expected = change?.expectedMinutes ?? ('hold' in unit ? unit.expectedMinutes : undefined);
  const from = statusClass(status) === 'waiting' ? undefined : (rerunAt ?? startedAt);
  const expectedEnd = from && typeof expected === 'number' ? addMinutes(from, expected) : undefined;
  draft.setTimer('start-deadline', ref, unless('start', startedAt ? undefined : deadlines?.start));
  draft.setTimer('end-deadline', ref, unless('end', deadlines?.end));
  draft.setTimer('expected-end', ref, unless('end', expectedEnd));
}

/** A delay is a flag beside the status, on the unit and its jobnets. It stops nothing. */
export function markDelayed(draft: Draft, ref: UnitRef, delay: 'start' | 'end'): void {
  const node = draft.graph(ref.execId).get(ref.path);
  if (!node || !addDelay(draft, ref, delay)) return;
  for (const { path } of ancestors(node)) addDelay(draft, { execId: ref.execId, path }, `nested-${delay}`);
  draft.log(isJob(node.unit) ? 'job-end-delayed' : `jobnet-${delay}-delayed`, ref);
}

function addDelay(draft: Draft, ref: UnitRef, delay: Delay): boolean {
  const { delays = [] } = draft.unit(ref);
  if (delays.includes(delay)) return false;
  draft.updateUnit(ref, { delays: [...delays, delay] });
  return true;
}
