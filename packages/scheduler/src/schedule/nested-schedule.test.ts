import { formatInstant } from '@yakan/core-model';
import { planNested } from './nested-schedule.ts';
import { occurrencesBetween, type Timetable } from './occurrences.ts';
import { DAILY, day, group, jobnet, timetable, WEEKENDS } from './timetable.fixture.ts';

const FRIDAY = '2027-05-14';
const FRIDAYS = 'sd=fr; cy=(1,w);';
const TWICE_DAILY = `${DAILY} st=09:00; sd=2,2027/01/01; cy=2,(1,d); st=2,18:00;`;

/** What becomes of a nested jobnet in each of the root's runs of a day. */
function plans(table: Timetable, name: string, date = FRIDAY) {
  return occurrencesBetween(table, day(date), day(date)).map((run) => {
    const plan = planNested(table, run, `/g/net/${name}`);
    if (plan.kind === 'own')
      return `rule ${plan.rule.number} from ${formatInstant(plan.at, table.zone).slice(5, 16)}`;
    return plan.kind === 'follows' ? 'follows' : plan.reason.en;
  });
}

it.each([
  ['', 'follows'],
  ['de=y; sd=mo;', 'follows'],
  [`${FRIDAYS} st=25:30;`, 'rule 1 from 05-15T01:30'],
  ['sd=2027/05/15; sh=be; st=10:00;', 'rule 1 from 05-14T10:00'],
  [`${FRIDAYS} st=12:00; sd=2,05/14; st=2,11:00; ln=2,1;`, 'rule 2 from 05-14T11:00'],
  ['sd=0,ud;', 'the schedule of /g/net/a is undefined (sd=0,ud)'],
  ['ed=2027/05/14;', 'follows'],
  ['ed=2027/05/13;', '/g/net/a is past its expiry date 2027-05-13 (ed)'],
  [
    `${FRIDAYS} ed=2027/05/13;`,
    '/g/net/a is not scheduled on 2027-05-14: rule 1 fell on 2027-05-14, and is past the expiry date 2027-05-13 (ed)',
  ],
  [
    'sd=2027/05/07;',
    '/g/net/a is not scheduled on 2027-05-14: rule 1 does not fall on this day; it has no cycle (cy), and its only date is 2027-05-07',
  ],
  [
    `${FRIDAYS} jc=/g/plant;`,
    '/g/net/a is not scheduled on 2027-05-14: rule 1 fell on 2027-05-14, a closed day (closed by /g/plant), and does not run on closed days (sh=ca)',
  ],
])('plans a nested jobnet with %s', (keys, expected) => {
  const table = timetable(`${DAILY} st=09:00; ${jobnet('a', keys)}`, WEEKENDS + group('plant', 'cl=fr;'));
  expect(plans(table, 'a')).toEqual([expected]);
});

describe('ln', () => {
  it('links a rule to the same number unless told otherwise', () => {
    const table = timetable(TWICE_DAILY + jobnet('a', FRIDAYS) + jobnet('b', `${FRIDAYS} ln=2;`));
    expect(plans(table, 'a')).toEqual([
      'rule 1 from 05-14T00:00',
      'no rule of /g/net/a is linked (ln) to rule 2 of the jobnet above it',
    ]);
    expect(plans(table, 'b')).toEqual([expect.stringContaining('no rule of'), 'rule 1 from 05-14T00:00']);
  });

  it('refers to the nearest jobnet above that has rules', () => {
    const deepest = jobnet('c', `${FRIDAYS} ln=7; st=20:00;`);
    const table = timetable(TWICE_DAILY + jobnet('a', `sd=7,05/14; ln=7,2; ${jobnet('b', deepest)}`));
    expect(plans(table, 'a/b/c')).toEqual([
      expect.stringContaining('no rule of /g/net/a is'),
      'rule 1 from 05-14T20:00',
    ]);
  });
});

describe('ejn', () => {
  const excluded = '/g/net/a is excluded because /g/net/b is scheduled on 2027-05-14 (ejn)';

  it.each([DAILY, ''])('gives the day up to a sibling, with the rules "%s"', (keys) => {
    const table = timetable(DAILY + jobnet('a', `${keys} ejn=b;`) + jobnet('b', `${FRIDAYS} ejn=a;`));
    expect(plans(table, 'a')).toEqual([excluded]);
    expect(plans(table, 'a', '2027-05-13')).toEqual([keys ? 'rule 1 from 05-13T00:00' : 'follows']);
  });

  it('compares days, so another run of the root on that day counts', () => {
    const table = timetable(TWICE_DAILY + jobnet('a', 'ejn=b;') + jobnet('b', `${FRIDAYS} ln=2;`));
    expect(plans(table, 'a')).toEqual([excluded, excluded]);
  });

  it('does not count a sibling whose rule is linked to one that is not in force', () => {
    const table = timetable(DAILY + jobnet('a', 'ejn=b;') + jobnet('b', `${FRIDAYS} ln=2;`));
    expect(plans(table, 'a')).toEqual(['follows']);
  });
});

describe('the start time', () => {
  const under = (keys: string) =>
    timetable(`${DAILY} st=05:00; ${jobnet('a', keys)}`, group('late', 'stt=09:00;'));

  it('holds nothing back when there is none, even under a later base time', () => {
    expect(plans(under(`${FRIDAYS} jc=/g/late;`), 'a')).toEqual(['rule 1 from 05-14T05:00']);
  });

  it("counts from the nested jobnet's own base time, within the 48 hours of the root's day", () => {
    expect(plans(under(`${FRIDAYS} jc=/g/late; st=+01:00;`), 'a')).toEqual(['rule 1 from 05-14T10:00']);
    expect(plans(under(`${FRIDAYS} jc=/g/late; st=+47:00;`), 'a')).toEqual(['rule 1 from 05-15T23:59']);
  });

  it('may pass midnight in the 24-hour mode too', () => {
    const table = timetable(`${DAILY} st=23:00; ${jobnet('a', `${FRIDAYS} st=25:00;`)}`, '', { hours: 24 });
    expect(plans(table, 'a')).toEqual(['rule 1 from 05-15T01:00']);
  });
});

it("matches a Friday rule to Friday's 25:00 run in the 48-hour mode, and to Thursday's in the 24-hour mode", () => {
  const keys = `${DAILY} st=25:00; ${jobnet('a', FRIDAYS)}`;
  for (const [hours, ruleDay] of [
    [48, FRIDAY],
    [24, '2027-05-13'],
  ] as const) {
    const table = timetable(keys, '', { hours });
    const week = occurrencesBetween(table, day('2027-05-10'), day('2027-05-16'));
    const matched = week.filter((run) => planNested(table, run, '/g/net/a').kind === 'own');
    expect(matched.map((run) => run.ruleDay)).toEqual([day(ruleDay)]);
  }
});

it('ignores schedules in an immediate run, but leaves out what is undefined', () => {
  const table = timetable(
    jobnet('a', 'sd=2020/01/01; ed=2020/01/01;') + jobnet('b', `sd=0,ud; ${jobnet('c', '')}`),
  );
  const kinds = ['a', 'b', 'b/c'].map((name) => planNested(table, undefined, `/g/net/${name}`).kind);
  expect(kinds).toEqual(['follows', 'unscheduled', 'unscheduled']);
});
