import { addDays, formatDay, weekdayOf, WEEKDAYS } from '@yakan/core-model';
import { calendarOf } from '@yakan/scheduler';
import { z } from 'zod';
import { fault } from '../../operation/errors.ts';
import { serviceOperation } from '../../operation/operation.ts';
import { byPath } from '../../operation/paging.ts';
import { day, unitSelection } from '../../operation/request-parts.ts';
import { selectUnits } from '../../selection/select-units.ts';

const LONGEST_PERIOD_DAYS = 366;

export const boundedPeriod = z
  .strictObject({ from: day, to: day })
  .refine(
    ({ from, to }) => to >= from && to - from < LONGEST_PERIOD_DAYS,
    fault(
      `expected 1 to ${LONGEST_PERIOD_DAYS} days`,
      `期間は 1〜${LONGEST_PERIOD_DAYS} 日で指定してください`,
    ),
  );

/** For each selected job group, its own calendar entries, and the days of a period with all that it inherits. */
export const readCalendars = serviceOperation(
  { name: 'units/calendar', need: 'view' },
  { ...unitSelection, period: boundedPeriod.optional() },
  ({ service }, { unit: operand, select, period: asked }) => {
    const days = asked
      ? Array.from({ length: asked.to - asked.from + 1 }, (_, index) => addDays(asked.from, index))
      : [];
    return service.read((view) => ({
      groups: selectUnits(view, operand, select).flatMap(({ path, unit }) => {
        if (unit.kind !== 'job-group') return [];
        const { weekdays, dates } = unit.calendar;
        const calendar = calendarOf(view.definitions, path);
        return {
          path,
          weekdays: WEEKDAYS.flatMap((weekday) => {
            const state = weekdays[weekday];
            return state ? [{ weekday, state }] : [];
          }),
          dates: [...dates]
            .sort(([a], [b]) => a - b)
            .map(([date, state]) => ({ date: formatDay(date), state })),
          days: days.map((date) => ({
            date: formatDay(date),
            weekday: weekdayOf(date),
            state: calendar.decide(date).state,
          })),
        };
      }),
    }));
  },
).paged({ groups: byPath });
