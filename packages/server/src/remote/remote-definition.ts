import { createHash } from 'node:crypto';
import {
  calendarDayOf,
  childPath,
  childrenOf,
  DAY_MS,
  formatClockMinutes,
  formatDay,
  leafName,
  MINUTE_MS,
  type Unit,
  type UnitPath,
  wallTimeAt,
  YakanError,
} from '@yakan/core-model';
import { buildUnit, printUnit, withoutChildren } from '@yakan/definition-parser';
import { type Dispatch, type ServiceView, subtree } from '@yakan/scheduler';
import type { ListedRunJson } from '../registrations/listed-run.ts';

/** The job group on a peer that holds a group for each attempt. */
export const REMOTE_GROUP = '/yakan-remote';

/** Of the remote jobnet's own keys, the others are about when it starts, which has been decided here. */
const SENT_KEYS = ['el', 'ar', 'sz', 'cm', 'ex', 'pr', 'ni'];

export interface Place {
  readonly group: UnitPath;
  readonly jobnet: UnitPath;
}

/** The same after any restart, and shared with no other attempt of any manager. */
export function placeOf(hostName: string, { attemptId, path }: Dispatch): Place {
  const name = createHash('sha256').update(`${hostName} ${attemptId}`).digest('hex').slice(0, 20);
  const group = childPath(REMOTE_GROUP, name);
  return { group, jobnet: childPath(group, leafName(path)) };
}

/** The attempt's job group, holding the remote jobnet as an ordinary root jobnet. */
export function definitionFor(view: ServiceView, attempt: Dispatch, { group }: Place): string {
  const { unit, children } = view.node(attempt);
  const conditions = childrenOf(unit).filter(({ kind }) => kind === 'start-condition');
  const source = withoutChildren(
    unit.source,
    conditions.map(({ name }) => name),
  );
  const parameters = [
    { key: 'ty', value: 'n' },
    { key: 'cd', value: 'un' },
    ...source.parameters.filter(({ key }) => SENT_KEYS.includes(key)),
  ];
  const jobnet = buildUnit(
    { ...source, parameters },
    children.map((child) => withoutCalendar(child.unit)),
  );
  const own = [
    { key: 'ty', value: 'g' },
    { key: 'el', value: `${unit.name},n,+0+0` },
  ];
  return printUnit(buildUnit({ ...source, name: leafName(group), parameters: own }, [jobnet]));
}

/** `jc` names a job group of this manager. */
function withoutCalendar(unit: Unit): Unit {
  if (!('schedule' in unit)) return unit;
  const parameters = unit.source.parameters.filter(({ key }) => key !== 'jc');
  return buildUnit({ ...unit.source, parameters }, unit.children.map(withoutCalendar));
}

/**
 * What this manager has decided for the run: its execution date, and inside it what is left out, held, or
 * waits for a time. The peer's calendars play no part. `zone` is the peer's.
 */
export function planFor(view: ServiceView, attempt: Dispatch, zone: string): ListedRunJson {
  const { execId } = attempt;
  const units = [...subtree(view.node(attempt))].slice(1).flatMap(({ path }) => {
    const { change, unscheduled, broken, scheduledAt } = view.unit({ execId, path });
    if (broken) throw new YakanError('bad-definition', broken);
    const isLeftOut = change?.cancelled === true || (unscheduled !== undefined && !change?.movedFrom);
    const time = scheduledAt !== undefined && {
      date: formatDay(calendarDayOf(scheduledAt, zone)),
      time: formatClockMinutes(Math.floor((wallTimeAt(scheduledAt, zone) % DAY_MS) / MINUTE_MS)),
    };
    const start = isLeftOut ? ('none' as const) : time || undefined;
    const name = path.slice(attempt.path.length + 1);
    return (start ?? change?.hold) === undefined ? [] : [{ name, start, hold: change?.hold }];
  });
  // A start that has passed is made at once, and gives the run its date.
  const { executionDay } = view.run(execId);
  const today = calendarDayOf(view.now, zone);
  return { start: { date: formatDay(executionDay < today ? executionDay : today), time: '00:00' }, units };
}
