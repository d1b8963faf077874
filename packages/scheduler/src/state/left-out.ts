import { type Message, type Status, statusClass } from '@yakan/core-model';
import type { UnitRun } from './run.ts';

const CANCELLED: Message = { en: 'an operator cancelled it', ja: '実行中止されました' };

/** Why the unit is to be bypassed when its turn comes, if it is. */
export function whyLeftOut({ change, unscheduled }: UnitRun): Message | undefined {
  if (change?.cancelled) return CANCELLED;
  return change?.movedFrom ? undefined : unscheduled;
}

/** The status that a unit counts as in its jobnet's own. */
export function countedStatus(unit: UnitRun): Status {
  if (unit.unfinished) return 'unexec';
  return statusClass(unit.status) === 'not-run' && whyLeftOut(unit) ? 'bypass' : unit.status;
}
