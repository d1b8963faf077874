import {
  childPath,
  type Day,
  formatDay,
  type JobGroup,
  type Message,
  type PlacedUnit,
  ROOT_PATH,
  type UnitPath,
} from '@yakan/core-model';

export interface CalendarRunningOut {
  readonly group: UnitPath;
  readonly lastDate: Day;
  readonly message: Message;
}

/** The groups whose dated entries end within `withinDays` or have ended, after which holidays are ordinary days. */
export function calendarsRunningOut(root: JobGroup, today: Day, withinDays: number): CalendarRunningOut[] {
  return [...groupsFrom(root, ROOT_PATH)].flatMap(({ path: group, unit: { calendar } }) => {
    if (calendar.dates.size === 0) return [];
    const lastDate = [...calendar.dates.keys()].reduce((latest, day) => (day > latest ? day : latest));
    return lastDate - today > withinDays
      ? []
      : [{ group, lastDate, message: warning(group, lastDate, today) }];
  });
}

function* groupsFrom(unit: JobGroup, path: UnitPath): Generator<PlacedUnit<JobGroup>> {
  yield { path, unit };
  for (const child of unit.children) {
    if (child.kind === 'job-group') yield* groupsFrom(child, childPath(path, child.name));
  }
}

function warning(group: UnitPath, lastDate: Day, today: Day): Message {
  const date = formatDay(lastDate);
  const ended = lastDate < today;
  return {
    en: `The dated entries in the calendar of ${group} ${ended ? 'ended' : 'end'} on ${date}. Add the holidays after that date, or they count as ordinary days.`,
    ja: `${group} のカレンダーの日付指定は ${date} で${ended ? '終わっています' : '終わります'}。それ以降の休業日を登録しないと、通常の日として扱われます。`,
  };
}
