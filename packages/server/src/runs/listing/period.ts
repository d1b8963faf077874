import {
  addDays,
  dayOf,
  daysOfMonth,
  formatClassicDay,
  instant,
  type Instant,
  monthOf,
  type Period,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { type ServiceView, startOfBusinessDay, usableCalendar } from '@yakan/scheduler';
import type { PeriodRequest } from './request.ts';

export interface ListedPeriod {
  readonly kind: PeriodRequest['kind'];
  readonly days: Period;
  /** Both included. */
  readonly from: Instant;
  readonly to: Instant;
}

/** A period as the calendar of this root jobnet has it: days begin at its base time, and months on its base day. */
export function periodFor(
  view: ServiceView,
  root: UnitPath,
  { kind, from, to = from }: PeriodRequest,
): ListedPeriod {
  const daysOf = ({ year, month, day }: PeriodRequest['from']): Period =>
    day === undefined
      ? (usableCalendar(view, root)?.businessMonth(year, month) ?? daysOfMonth(monthOf(year, month)))
      : { first: dayOf(year, month, day), last: dayOf(year, month, day) };
  const { first } = daysOf(from);
  const { last } = daysOf(to);
  if (last < first) {
    const [start, end] = [formatClassicDay(first), formatClassicDay(last)];
    throw new YakanError('bad-argument', {
      en: `The period ends (${end}) before it starts (${start}).`,
      ja: `期間の終了日（${end}）が開始日（${start}）より前です。`,
    });
  }
  return {
    kind,
    days: { first, last },
    from: startOfBusinessDay(view, root, first),
    to: instant(startOfBusinessDay(view, root, addDays(last, 1)) - 1),
  };
}

export function overlaps({ from, to }: ListedPeriod, start: number, end: number): boolean {
  return start <= to && end >= from;
}
