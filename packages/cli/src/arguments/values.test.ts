import { dayOf } from '@yakan/core-model';
import { DATE, MONTH_OR_DATE, TIME } from './values.ts';

it('reads a date, taking what is left out from today', () => {
  import.meta.jest.useFakeTimers({ now: new Date(2028, 1, 10) });
  try {
    expect(['2027/5/01', '12/31', '29'].map(DATE.parse)).toEqual([
      dayOf(2027, 5, 1),
      dayOf(2028, 12, 31),
      dayOf(2028, 2, 29),
    ]);
    expect(DATE.parse('30')).toBeUndefined();
  } finally {
    import.meta.jest.useRealTimers();
  }
});

it.each(['2027/2/29', '1993/12/31', '2100/1/1', '13/1', '0', '27/5/1', '2027-05-01', ''])(
  'refuses the date %j',
  (text) => {
    expect(DATE.parse(text)).toBeUndefined();
  },
);

it('reads a month with or without a day', () => {
  expect(['2027/5', '2027/05/31', '2027/4/31', '2027/13', '5/1'].map(MONTH_OR_DATE.parse)).toEqual([
    { year: 2027, month: 5 },
    { year: 2027, month: 5, day: 31 },
    undefined,
    undefined,
    undefined,
  ]);
});

it('reads a time on the 48-hour clock', () => {
  expect(['0', '9:05', '47:59'].map(TIME.parse)).toEqual([0, 545, 2879]);
  expect(['48', '1:60', '1:', '-1', ''].filter((text) => TIME.parse(text) !== undefined)).toEqual([]);
});
