import { formatDay, formatInstant, instant, parseDay, rootGroup } from '@yakan/core-model';
import { parseDefinition } from '@yakan/definition-parser';
import { group, net as jobnet } from '../../../../test/support/definitions.ts';
import { nextOccurrence, occurrencesBetween, type Timetable } from './occurrences.ts';

export const WEEKENDS = 'cl=sa; cl=su;';
export const NEVER_OPEN = `${WEEKENDS} cl=mo; cl=tu; cl=we; cl=th; cl=fr;`;
export const DAILY = 'sd=2027/01/01; cy=(1,d);';

export function day(text: string) {
  const parsed = parseDay(text);
  if (parsed === undefined) throw new Error(`${text} is not a date`);
  return parsed;
}

export const at = (iso: string) => instant(Date.parse(iso));

export { group, jobnet };

export function tree(text: string) {
  const { units, diagnostics } = parseDefinition(text, { file: 'test.def' });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Error(JSON.stringify(errors));
  return rootGroup(units);
}

/** The jobnet /g/net with these keys. `inGroup` is the calendar of /g, and any other units in it. */
export function timetable(keys: string, inGroup = WEEKENDS, options: Partial<Timetable> = {}): Timetable {
  return {
    root: tree(group('g', `${inGroup} ${jobnet('net', keys)}`)),
    path: '/g/net',
    registeredOn: day('2027-01-01'),
    zone: 'Asia/Tokyo',
    hours: 48,
    ...options,
  };
}

export function executionDays(table: Timetable, from = '2027-01-01', to = '2027-12-31') {
  return occurrencesBetween(table, day(from), day(to)).map((run) => formatDay(run.executionDay));
}

/** Each run as its execution day and its start, to the minute. */
export function starts(table: Timetable, from: string, to = from) {
  return occurrencesBetween(table, day(from), day(to)).map(
    (run) => `${formatDay(run.executionDay)} ${formatInstant(run.at, table.zone).replace(':00.000', '')}`,
  );
}

/** The execution day of the next run, or the reason that there is none. */
export function next(table: Timetable, after = '2027-05-01T00:00+09:00') {
  const found = nextOccurrence(table, at(after));
  return found.kind === 'found' ? formatDay(found.occurrence.executionDay) : found.reason.en;
}
