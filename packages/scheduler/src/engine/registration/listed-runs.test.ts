import { dayOf } from '@yakan/core-model';
import { at, job, net, TestEngine, unit } from '../../engine.fixture.ts';
import { listingOf } from './listed-runs.ts';
import { periodSchedule } from './period-schedule.ts';

const may = (day: number) => dayOf(2027, 5, day);
const DAILY = ['sd=2027/05/01', 'cy=(1,d)'];

describe.each([
  { hours: 48, base: '00:00', start: '25:30' },
  { hours: 24, base: '00:00', start: '25:30' },
  { hours: 48, base: '08:00', start: '02:00' },
  { hours: 24, base: '08:00', start: '02:00' },
] as const)(
  'the schedule of a period ($hours-hour mode, base time $base, st=$start)',
  ({ hours, base, start }) => {
    const definition = unit(
      'g',
      'g',
      `stt=${base}`,
      'cl=sa',
      net(
        'net',
        ...DAILY,
        `st=${start}`,
        'sh=ca',
        'ey=M90',
        net('follows', job('a')),
        net('fridays', 'sd=2027/05/fr', 'cy=(1,w)', 'st=27:00', 'ln=1', 'sy=27:30', net('deep', job('b'))),
      ),
    );
    const facts = (engine: TestEngine) =>
      engine.runs('/g/net').map(({ execId, executionDay }) => ({
        executionDay,
        units: ['', '/follows', '/fridays', '/fridays/deep'].map((name) => {
          const { status, scheduledAt, deadlines } = engine.unit(`/g/net${name}`, execId);
          return { name, status, scheduledAt, deadlines };
        }),
      }));

    it('gives, as a list, the runs that a registration of the period gives', () => {
      const [direct, listed] = [0, 1].map(() => new TestEngine(definition, { scheduleHours: hours }));
      direct.register('/g/net', { timing: { kind: 'fixed', period: { from: may(12), to: may(25) } } });
      const runs = periodSchedule(listed.view, '/g/net', { first: may(12), last: may(25) });
      listed.register('/g/net', { timing: { kind: 'listed', runs } });

      expect(runs).toHaveLength(12);
      expect(facts(listed)).toEqual(facts(direct));
      expect(listed.runs('/g/net').map((run) => listingOf(listed.view, run))).toEqual(runs);
    });
  },
);

describe('listed runs', () => {
  const eight = (day: number) => ({ day: may(day), minutes: 8 * 60 });
  const daily = () => new TestEngine(net('net', ...DAILY, 'st=08:00', job('a', 'ha=y'), job('b'), job('c')));
  const starts = (engine: TestEngine) =>
    engine
      .runs('/net')
      .map(({ root }) => root.scheduledAt)
      .sort();

  it('release, hold and leave out jobs', () => {
    const engine = daily();
    const units = [
      { path: '/net/a', hold: false },
      { path: '/net/b', hold: true },
      { path: '/net/c', start: 'none' as const },
    ];
    engine.register('/net', { timing: { kind: 'listed', runs: [{ ...eight(11), units }] } });
    engine.passTo('05-11 08:00', { finish: true });
    expect(['a', 'b', 'c'].map((name) => engine.unit(`/net/${name}`).status)).toEqual([
      'normal',
      'holding',
      'bypass',
    ]);
  });

  it('count among the future generations that follow them', () => {
    const engine = daily();
    engine.register('/net', {
      timing: { kind: 'listed', runs: [eight(11), eight(12)], futureGenerations: 3 },
    });
    expect(starts(engine)).toEqual(['05-11 08:00', '05-12 08:00', '05-13 08:00'].map(at));
  });

  it('get no twin from a later registration by count', () => {
    const engine = daily();
    engine.register('/net', { timing: { kind: 'listed', runs: [eight(12)] } });
    engine.register('/net', { timing: { kind: 'fixed', futureGenerations: 2 }, skipPast: true });
    expect(starts(engine)).toEqual(['05-11 08:00', '05-12 08:00', '05-13 08:00'].map(at));
  });
});
