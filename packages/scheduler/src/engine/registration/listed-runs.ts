import {
  addDays,
  type Day,
  DAY_MS,
  type Deadline,
  type Instant,
  isJobnet,
  MINUTE_MS,
  MINUTES_A_DAY,
  type UnitPath,
  wallTimeAt,
  YakanError,
} from '@yakan/core-model';
import { wallClock } from '../../calendar/business-day.ts';
import type { Draft } from '../../state/draft.ts';
import type { KnownOccurrence } from '../../state/occurrence-record.ts';
import type { Run, UnitRef } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { deadlineDay, jobnetNodes, setDeadlines } from './generations.ts';
import { zoneOf } from './timetable.ts';

/** Minutes from the midnight of a day, to 47:59. */
export interface ListedTime {
  readonly day: Day;
  readonly minutes: number;
}

interface ListedSettings {
  /** Absent: as the definition says. */
  readonly hold?: boolean;
  readonly startDeadline?: ListedTime;
  readonly endDeadline?: ListedTime;
}

export interface ListedUnit extends ListedSettings {
  readonly path: UnitPath;
  /** `none` leaves the unit out. A nested jobnet that has the root's own start just follows its parent. */
  readonly start?: ListedTime | 'none';
}

/** A run of a schedule file or of `ajsentry -d -t`. */
export interface ListedRun extends ListedTime, ListedSettings {
  readonly units?: readonly ListedUnit[];
  /** In a saved registration: the occurrence that the run is for, wherever it was moved. */
  readonly occurrence?: KnownOccurrence;
}

const LEFT_OUT = { en: 'the schedule file leaves it out', ja: '予定情報ファイルに実行予定がありません' };

/** Gives a new run what the list says of it and of its units. */
export function applyListing(draft: Draft, run: Run, listed: ListedRun): void {
  const { execId } = run;
  const units: ListedUnit[] = [{ ...listed, path: run.path }, ...(listed.units ?? [])];
  const deadline = (time: ListedTime | undefined): Deadline | undefined =>
    time && { from: 'midnight', minutes: (time.day - deadlineDay(run)) * MINUTES_A_DAY + time.minutes };

  for (const { path, start, hold, startDeadline, endDeadline } of units) {
    const ref = { execId, path };
    const isTimed = typeof start === 'object' || (startDeadline ?? endDeadline) !== undefined;
    if (!isJobnet(draft.node(ref).unit) && isTimed) {
      throw new YakanError('wrong-unit-type', {
        en: `${path} is not a jobnet, so it has no times of its own.`,
        ja: `${path} はジョブネットではないため、時刻を指定できません。`,
      });
    }
    if ((hold ?? startDeadline ?? endDeadline) !== undefined) {
      const change = { hold, startDeadline: deadline(startDeadline), endDeadline: deadline(endDeadline) };
      draft.updateUnit(ref, { change });
    }
    if (start === 'none') {
      draft.updateUnit(ref, { status: 'no plan', unscheduled: LEFT_OUT, scheduledAt: undefined });
    } else if (start) {
      const at = wallClock(start.day, start.minutes, zoneOf(draft, run.path));
      const scheduledAt = at === run.root.scheduledAt ? undefined : at;
      if (scheduledAt === undefined && draft.unit(ref).status === 'term-wait' && !draft.unit(ref).scheduledAt)
        continue;
      draft.updateUnit(ref, { status: 'term-wait', unscheduled: undefined, scheduledAt });
    }
  }
  for (const { path } of jobnetNodes(draft, execId)) setDeadlines(draft, { execId, path });
}

/** The reverse: a run that has not started, as a list would give it. Every nested jobnet is listed. */
export function listingOf(view: ServiceView, run: Run): ListedRun {
  const { execId, executionDay, root } = run;
  const timeOf = (at: Instant): ListedTime => listedTime(at, executionDay, zoneOf(view, run.path));
  const rootStart = timeOf(root.scheduledAt ?? view.now);
  const settingsOf = (ref: UnitRef): ListedSettings => {
    const { change, deadlines } = view.unit(ref);
    return {
      hold: change?.hold,
      startDeadline: deadlines?.start === undefined ? undefined : timeOf(deadlines.start),
      endDeadline: deadlines?.end === undefined ? undefined : timeOf(deadlines.end),
    };
  };

  const units = [...view.graph(execId).values()].flatMap(({ path, unit, parent }): ListedUnit[] => {
    if (!parent) return [];
    const { change, unscheduled, broken, scheduledAt } = view.unit({ execId, path });
    if (broken) throw new YakanError('bad-definition', broken);
    const settings = settingsOf({ execId, path });
    if (change?.cancelled || (unscheduled && !change?.movedFrom))
      return [{ path, start: 'none', ...settings }];
    if (isJobnet(unit))
      return [{ path, start: scheduledAt === undefined ? rootStart : timeOf(scheduledAt), ...settings }];
    return settings.hold === undefined ? [] : [{ path, ...settings }];
  });
  return { ...rootStart, ...settingsOf({ execId, path: run.path }), units };
}

/** Counted from the execution day where that can be done, since the date also says which day a run belongs to. */
function listedTime(at: Instant, executionDay: Day, zone: string): ListedTime {
  const minutes = Math.floor((wallTimeAt(at, zone) - executionDay * DAY_MS) / MINUTE_MS);
  const days = Math.floor(minutes / MINUTES_A_DAY);
  const carried = days < 0 ? days : Math.max(0, days - 1);
  return { day: addDays(executionDay, carried), minutes: minutes - carried * MINUTES_A_DAY };
}
