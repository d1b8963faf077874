import { explainDay } from './explain-day.ts';
import { DAILY, day, group, jobnet, timetable, tree, WEEKENDS } from './timetable.fixture.ts';

const SATURDAY = 'rule 1 fell on 2027-05-15, a closed day (closed by /g), and';

it.each([
  [`${DAILY} st=09:00;`, '05-14', 1, ['rule 1 fell on 2027-05-14, and is due at 09:00']],
  [DAILY, '05-15', 0, [`${SATURDAY} does not run on closed days (sh=ca)`]],
  [`${DAILY} sh=no;`, '05-15', 1, [`${SATURDAY} is due at 00:00`]],
  ['sd=05/15; sh=be;', '05-15', 0, [`${SATURDAY} was moved to 2027-05-14, and is due at 00:00`]],
  ['sd=05/15; sh=be;', '05-14', 1, [`${SATURDAY} was moved to 2027-05-14, and is due at 00:00`]],
  [
    'sd=05/15; sh=be; cftd=be,2;',
    '05-12',
    1,
    [
      `${SATURDAY} was moved to 2027-05-14, and was offset by cftd to 2027-05-12, 2 open days earlier, and is due at 00:00`,
    ],
  ],
  [
    'sd=05/14; cftd=af,1,2;',
    '05-14',
    0,
    ['rule 1 fell on 2027-05-14, and the date 1 open day later lies beyond the 2-day limit of cftd'],
  ],
  [
    'sd=10; cy=(1,m);',
    '05-14',
    0,
    ['rule 1 does not fall on this day; its nearest dates are 2027-05-10 and 2027-06-10'],
  ],
  [
    'sd=2037/05/01; cy=(1,d);',
    '05-14',
    0,
    ['rule 1 does not fall on this day; its nearest date is 2037-05-01'],
  ],
  [
    'sd=15;',
    '02-15',
    0,
    ['rule 1 does not fall on this day; it has no cycle (cy), and its only date is 2027-01-15'],
  ],
  ['sd=31; cy=(1,m);', '04-30', 0, ['rule 1 has no date in 2027-04, which has no 31st day']],
  [
    'sd=*23; cy=(1,m);',
    '05-31',
    0,
    ['rule 1 has no date in the business month 2027-05, which has no 23rd open day'],
  ],
  ['sd=05/tu:5;', '07-01', 0, ['rule 1 has no date in 2027-05, which has no 5th Tuesday']],
  [
    `${DAILY} ed=2027/05/13;`,
    '05-14',
    0,
    ['rule 1 fell on 2027-05-14, and is past the expiry date 2027-05-13 (ed)'],
  ],
  [
    `${DAILY} ejn=other;`,
    '05-31',
    0,
    ['rule 1 fell on 2027-05-31, and is excluded because /g/other is scheduled on 2027-05-31 (ejn)'],
  ],
  [
    `${DAILY} ejn=gone;`,
    '05-31',
    1,
    [
      'rule 1 fell on 2027-05-31, and is due at 00:00',
      'ejn excludes no day, because there is no jobnet gone beside /g/net',
    ],
  ],
  [
    'sd=1,05/13; st=1,25:00; sd=2,05/14; st=2,01:00;',
    '05-14',
    0,
    [
      'rule 1 does not fall on this day; it has no cycle (cy), and its only date is 2027-05-13',
      'rule 2 fell on 2027-05-14, and is merged with the run that rule 1 has at the same time (execution day 2027-05-13)',
    ],
  ],
  ['sd=0,ud;', '05-14', 0, ['the schedule of /g/net is undefined (sd=0,ud)']],
])('explains %s on %s', (keys, date, runs, reasons) => {
  const explained = explainDay(
    timetable(keys, WEEKENDS + jobnet('other', 'sd=*b; cy=(1,m);')),
    day(`2027-${date}`),
  );
  expect(explained.reasons.map((reason) => reason.en)).toEqual(reasons);
  expect(explained.runs).toHaveLength(runs);
});

it('names the upper group that closed the day, in both languages', () => {
  const holidays = 'cl=2027/05/03; cl=2027/05/04; cl=2027/05/05;';
  const root = tree(group('accounts', holidays + group('tokyo', jobnet('net', 'sd=2027/05/03; sh=af;'))));
  expect(
    explainDay(timetable('', '', { root, path: '/accounts/tokyo/net' }), day('2027-05-03')).reasons,
  ).toEqual([
    {
      en: 'rule 1 fell on 2027-05-03, a closed day (closed by /accounts), and no open day lies within shd=2',
      ja: 'ルール 1 の予定日 2027-05-03 は休業日 (/accounts の設定) で、振り替え猶予日数 (shd=2) 以内に運用日がありません',
    },
  ]);
});

it.each([
  ['2027-05-13', 0],
  ['2027-05-14', 1],
])('says on %s where the 24-hour mode files 25:00', (date, runs) => {
  const explained = explainDay(timetable('sd=05/13; st=25:00;', '', { hours: 24 }), day(date));
  expect(explained.runs).toHaveLength(runs);
  expect(explained.reasons.map((reason) => reason.en)).toEqual([
    'rule 1 fell on 2027-05-13, and is due at 25:00, which belongs to the execution day 2027-05-14',
  ]);
});

it('says when a month lacks the base day', () => {
  expect(explainDay(timetable('sd=01/+1; cy=(1,m);', 'sdd=31;'), day('2027-02-28')).reasons).toMatchObject([
    { en: 'rule 1 has no date in the business month 2027-02, which has no base day (sdd)' },
  ]);
});
