import { type DayState, formatDay, type Period } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import type { Client } from '@yakan/service/client/client.ts';
import type { UnitTarget } from '../../../arguments/unit-operand.ts';
import { formatUnit, keysOf, type PrintFormat } from './print-format.ts';

type Calendar = Api['units/calendar']['response']['groups'][number];

/** What one mode of ajsprint finds for an operand: the members of `--json`, and the same as text. */
export type PrintMode = (
  client: Client,
  target: UnitTarget,
) => Promise<{ readonly units: readonly object[]; readonly text: string }>;

const MARKS: Readonly<Record<DayState, string>> = { open: 'op', closed: 'cl' };

function joinLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

export function definitionMode(sortRelations: boolean): PrintMode {
  return async (client, target) => {
    const { units } = await client.call('units/export', { ...target, sortRelations });
    return { units, text: units.map(({ text }) => text).join('') };
  };
}

export function formatMode(
  format: PrintFormat,
  { everyKey, sortRelations }: { everyKey: boolean; sortRelations: boolean },
): PrintMode {
  return async (client, target) => {
    const { units } = await client.call('units/describe', {
      ...target,
      keys: everyKey ? undefined : keysOf(format),
      sortRelations,
    });
    return { units, text: joinLines(units.map((unit) => formatUnit(format, unit))) };
  };
}

export const macroMode: PrintMode = async (client, target) => {
  const { units } = await client.call('units/macros', {
    ...target,
    select: { ...target.select, recursive: true },
  });
  return {
    units,
    text: joinLines(
      units.map(({ path, macros }) => `${path}\t${macros.map((name) => `?${name}?`).join(' ')}`),
    ),
  };
};

/** The days of a period, or without one the group's own entries. Several groups are each headed by their name. */
export function calendarMode(days: Period | undefined, severalOperands: boolean): PrintMode {
  const period = days && { from: formatDay(days.first), to: formatDay(days.last) };
  return async (client, target) => {
    const { groups } = await client.call('units/calendar', { ...target, period });
    const headed = severalOperands || groups.length > 1;
    const lines = groups.flatMap((group) => [
      ...(headed ? [group.path] : []),
      ...(period ? dayLines(group) : entryLines(group)),
    ]);
    return { units: groups, text: joinLines(lines) };
  };
}

function dayLines({ days }: Calendar): string[] {
  return days.map(({ date, weekday, state }) => `${date.replaceAll('-', '/')} ${weekday} ${MARKS[state]}`);
}

function entryLines({ weekdays, dates }: Calendar): string[] {
  return [
    ...weekdays.map(({ weekday, state }) => `${MARKS[state]}:${weekday}`),
    ...dates.map(({ date, state }) => `${MARKS[state]}:${date.replaceAll('-', '/')}`),
  ];
}
