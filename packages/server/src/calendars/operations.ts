export { changeCalendar } from './change.ts';
export { closeHolidays } from './close-holidays.ts';
export { listCalendars } from './list.ts';
export { listRunningOut } from './running-out.ts';
