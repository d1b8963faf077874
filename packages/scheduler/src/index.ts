export { type BusinessCalendar, calendarOf } from './calendar/business-calendar.ts';
export { businessDayOf, businessDayStart, wallClock } from './calendar/business-day.ts';
export { type CalendarRunningOut, calendarsRunningOut } from './calendar/calendar-horizon.ts';
export type { DayDecision } from './calendar/open-days.ts';
export { deadlineAt, type DeadlineOrigins } from './schedule/deadlines.ts';
export { type DayExplanation, explainDay } from './schedule/explain-day.ts';
export { type NestedPlan, planNested } from './schedule/nested-schedule.ts';
export {
  type NextOccurrence,
  nextOccurrence,
  type Occurrence,
  occurrencesBetween,
  type Timetable,
} from './schedule/occurrences.ts';
