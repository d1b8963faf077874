import type { Message } from '@yakan/core-model';
import type { Response } from '../api/call.ts';

export type Month = Response<'console/month'>;
export type MonthDay = Month['days'][number];
export type CalendarRun = MonthDay['runs'][number];

export const DAY_STATES: Record<MonthDay['decision']['state'], Message> = {
  open: { en: 'Open day', ja: '運用日' },
  closed: { en: 'Closed day', ja: '休業日' },
};
