import { parseActionPeriod } from './action-period.ts';

it.each([
  ['05/01', { from: '2027-05-01 0:00', to: '2027-05-01 23:59' }],
  ['12/31/22', { from: '2026-12-31 22:00', to: '2026-12-31 22:59' }],
  ['03:15', { from: '2027-05-10 03:15', to: '2027-05-10 03:15' }],
  ['9/22:00, 10', { from: '2027-05-09 22:00', to: '2027-05-10 0:00' }],
  [',05/02/06', { to: '2027-05-02 06:00' }],
  ['02/30', undefined],
  ['24:00', undefined],
  ['1,2,3', undefined],
])('reads the period %s', (text, period) => {
  expect(parseActionPeriod(text, new Date(2027, 4, 10))).toEqual(period);
});
