import {
  type Day,
  type DayState,
  instant,
  type JobGroup,
  type Message,
  MINUTE_MS,
  parseDay,
  type Period,
  replaceUnit,
  requireUnit,
  resolvePath,
  type Status,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { buildUnit, notAGroup, withCalendar } from '@yakan/definition-parser';
import {
  type JobScript,
  type Rehearsal,
  type RehearsedRun,
  rehearseServices,
  requireScriptable,
  restoreSnapshot,
} from '@yakan/scheduler';
import type { Response } from '../../api/call.ts';
import type { Supposition } from './suppositions.ts';

export interface Question {
  readonly snapshot: Response<'rehearsal/snapshot'>;
  readonly period: Period;
  readonly suppositions: readonly Supposition[];
}

export interface Fate extends Pick<RehearsedRun, 'causes' | 'missedDeadlines'> {
  readonly status: Status;
  readonly startedAt: string | null;
  readonly endedAt: string | null;
}

/** A run as things stand, and as they are supposed to be. It may be in only one of the two. */
export interface ComparedRun {
  readonly path: UnitPath;
  readonly date: string;
  readonly scheduledAt: number;
  readonly before?: Fate;
  readonly after?: Fate;
}

export interface Comparison {
  readonly runs: readonly ComparedRun[];
  readonly notes: readonly { readonly path: UnitPath; readonly message: Message }[];
}

/** Plays the period twice, with the suppositions and without, so that what they change stands out. */
export function compareRehearsals(question: Question): Comparison {
  const supposed = play(question);
  const plain = question.suppositions.length === 0 ? supposed : play({ ...question, suppositions: [] });
  const runs = new Map<string, ComparedRun>();
  for (const [side, rehearsal] of [
    ['before', plain],
    ['after', supposed],
  ] as const) {
    // A start condition makes several runs for one time.
    const seen = new Map<string, number>();
    for (const { summary, scheduledAt, causes, missedDeadlines } of rehearsal.runs) {
      const { path, executionDate: date, status, startedAt, endedAt } = summary;
      const time = `${path} ${date} ${scheduledAt}`;
      seen.set(time, (seen.get(time) ?? 0) + 1);
      const key = `${time} ${seen.get(time)}`;
      runs.set(key, {
        path,
        date,
        scheduledAt,
        ...runs.get(key),
        [side]: { status, startedAt, endedAt, causes, missedDeadlines },
      });
    }
  }
  return { runs: [...runs.values()].sort((a, b) => a.scheduledAt - b.scheduledAt), notes: supposed.notes };
}

function play({
  snapshot: { service, others, maxJobs, takenAt },
  period,
  suppositions,
}: Question): Rehearsal {
  const main = restoreSnapshot(service.state, buildUnit);
  const script = usualScript(service.averageMs);
  let edited: JobGroup | undefined;
  for (const { kind, unit, value } of suppositions) {
    const path = resolvePath(unit);
    if (kind === 'open' || kind === 'closed') {
      const day = parseDay(value);
      if (day === undefined) throw notADate(value);
      edited = withDay(edited ?? main.definitions, path, day, kind);
      continue;
    }
    requireScriptable(main.definitions, path, 'What-if');
    if (kind === 'fails') script.failures.set(path, value === '' ? undefined : Number(value));
    else script.durations.set(path, Number(value) * MINUTE_MS);
  }
  const rest = others.map(({ state, averageMs }) => ({
    state: restoreSnapshot(state, buildUnit),
    script: usualScript(averageMs),
  }));
  return rehearseServices(
    { main, script, maxJobs, others: rest },
    instant(Date.parse(takenAt)),
    period,
    edited,
  );
}

function usualScript(
  averageMs: Readonly<Record<UnitPath, number>>,
): JobScript & { failures: Map<UnitPath, number | undefined>; durations: Map<UnitPath, number> } {
  return { failures: new Map(), durations: new Map(Object.entries(averageMs)), macros: {} };
}

function withDay(definitions: JobGroup, path: UnitPath, day: Day, state: DayState): JobGroup {
  const group = requireUnit(definitions, path);
  if (group.kind !== 'job-group') throw notAGroup({ path });
  const source = withCalendar(group, {
    ...group.calendar,
    dates: new Map(group.calendar.dates).set(day, state),
  });
  return replaceUnit(definitions, path, buildUnit(source, group.children));
}

function notADate(text: string): YakanError {
  return new YakanError('bad-argument', {
    en: `"${text}" is not a date that a calendar can hold.`,
    ja: `「${text}」はカレンダーに指定できる日付ではありません。`,
  });
}
