import {
  type Day,
  formatWallTime,
  type Instant,
  isJobnet,
  joinMessages,
  lineage,
  type Message,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import type { Candidate } from '../engine/flow/paired-run.ts';
import { orFault } from '../engine/registration/timetable.ts';
import { explainDay } from '../schedule/explain-day.ts';
import { joinReasons } from '../schedule/fate-words.ts';
import { planNested } from '../schedule/nested-schedule.ts';
import type { Occurrence, Timetable } from '../schedule/timetable.ts';
import type { Finding } from './explanation.ts';
import { finding } from './finding.ts';

export type DaySchedule =
  | { readonly kind: 'due'; readonly runs: readonly Occurrence[]; readonly reasons: Message }
  | { readonly kind: 'none'; readonly finding: Finding };

/** What the root jobnet's rules and calendar make of the day. */
export function scheduleOfDay(timetable: Timetable, day: Day): DaySchedule {
  const explained = orFault(() => explainDay(timetable, day));
  if (explained instanceof YakanError)
    return { kind: 'none', finding: finding('unplanned', day, explained.text) };
  const reasons = joinReasons(explained.reasons);
  if (explained.runs.length > 0) return { kind: 'due', runs: explained.runs, reasons };
  return { kind: 'none', finding: finding('not-scheduled', day, reasons) };
}

/** The unit's part in a run that only the rules give. `remarks` follow the answer. */
function explainOccurrence(
  timetable: Timetable,
  { root, path }: Candidate,
  occurrence: Occurrence,
  remarks: readonly Message[],
): Finding {
  const day = occurrence.executionDay;
  const jobnet = lineage(timetable.root, path)?.findLast(({ unit }) => isJobnet(unit))?.path ?? root;
  const part = orFault(() => planNested(timetable, occurrence, jobnet));
  if (part instanceof YakanError) return finding('unplanned', day, part.text);
  if (part.kind === 'unscheduled') return finding('left-out', day, part.reason);

  const own = part.kind === 'own' ? { path: jobnet, at: part.at } : undefined;
  return finding(
    'planned',
    day,
    describeStart({ path: root, at: occurrence.at }, own, timetable.zone, remarks),
  );
}

interface JobnetStart {
  readonly path: UnitPath;
  readonly at: Instant;
}

export function describeStart(
  root: JobnetStart,
  nested: JobnetStart | undefined,
  zone: string,
  remarks: readonly Message[],
): Message {
  const time = formatWallTime(root.at, zone);
  const clauses = [{ en: `${root.path} is due at ${time}`, ja: `${root.path} の開始予定は ${time} です` }];
  if (nested && nested.at > root.at) {
    const own = formatWallTime(nested.at, zone);
    clauses.push({
      en: `${nested.path} starts no earlier than ${own}`,
      ja: `${nested.path} は ${own} 以降に開始します`,
    });
  }
  return joinMessages([...clauses, ...remarks], { en: '; ', ja: '。' });
}

/** For definitions that no service holds: what a planned registration would make of the day. */
export function explainUnregistered(timetable: Timetable, candidate: Candidate, day: Day): Finding[] {
  const schedule = scheduleOfDay(timetable, day);
  if (schedule.kind === 'none') return [schedule.finding];
  const remarks = schedule.runs.length === 1 ? [schedule.reasons] : [];
  return schedule.runs.map((occurrence) => explainOccurrence(timetable, candidate, occurrence, remarks));
}
