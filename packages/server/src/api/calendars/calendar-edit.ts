import type { GroupCalendar, JobGroup, PlacedUnit } from '@yakan/core-model';
import { withCalendar } from '@yakan/definition-parser';
import type { TreeEdit } from '../../definitions/tree-edit.ts';

export function isGroup(placed: PlacedUnit): placed is PlacedUnit<JobGroup> {
  return placed.unit.kind === 'job-group';
}

export function calendarEdit({ path, unit }: PlacedUnit<JobGroup>, calendar: GroupCalendar): TreeEdit {
  return { kind: 'rewrite', path, source: withCalendar(unit, calendar) };
}
