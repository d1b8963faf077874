import { dayOf, instant } from '@yakan/core-model';
import { at, job, jobs, net, TestEngine, unit } from '../../engine.fixture.ts';
import { finish, may, nightly, planned } from './planned.fixture.ts';

describe('planned registration', () => {
  it('keeps one real future run, and makes the next when it starts', () => {
    const engine = planned(nightly('22:00'));
    expect(engine.history('/net')).toEqual(['05-10 22:00 time-wait']);
    engine.passTo('05-10 22:00');
    expect(engine.history('/net')).toEqual(['05-10 22:00 running', '05-11 22:00 time-wait']);
  });

  it("runs today's past run at once, unless told to leave it out", () => {
    expect(planned(nightly('08:00')).history('/net')).toEqual([
      '05-10 08:00 running',
      '05-11 08:00 time-wait',
    ]);
    expect(planned(nightly('08:00'), { skipPast: true }).history('/net')).toEqual(['05-11 08:00 time-wait']);
  });

  it("does not take yesterday's 25:00 for a run of today", () => {
    expect(planned(nightly('25:00')).runs('/net')).toMatchObject([
      { executionDay: may(10), root: { status: 'time-wait' } },
    ]);
  });

  it('shows a rule that never fires as no plan, with the reason', () => {
    const engine = planned(net('net', 'sd=2027/01/01', job('a')));
    expect(engine.runs('/net')).toMatchObject([
      { root: { status: 'no plan', reason: { en: expect.stringContaining('2027-01-01') } } },
    ]);
  });

  it('excludes any other registration while it has a next run', () => {
    const engine = planned(nightly('22:00'));
    expect(() => engine.register('/net')).toThrow('already registered');
    expect(() => engine.plan('/net')).toThrow('already registered');
  });

  it('bypasses a nested jobnet on the days that its rules leave out, and holds it until its time', () => {
    const tuesdays = net('sub', 'sd=tu', 'cy=(1,w)', 'st=23:00', job('s'));
    const engine = planned(nightly('22:00', 'a>sub>z', tuesdays, job('z')));
    expect(engine.unit('/net/sub').status).toBe('no plan');
    engine.passTo('05-10 22:30', finish);
    expect(engine.statuses('/net')).toEqual({
      net: 'normal',
      a: 'normal',
      sub: 'bypass',
      s: 'bypass',
      z: 'normal',
    });
    engine.passTo('05-11 22:30', finish);
    expect(engine.statuses('/net')).toMatchObject({ sub: 'time-wait', z: 'term-wait' });
    engine.passTo('05-11 23:00', finish);
    expect(engine.statuses('/net')).toMatchObject({ net: 'normal', s: 'normal' });
  });
});

describe('an edit', () => {
  it('moves the planned run, with its temporary changes', () => {
    const engine = planned(nightly('22:00'));
    engine.changePlan('/net/a', { hold: true });
    engine.define(nightly('20:00'));
    engine.passTo('05-10 23:00');
    expect(engine.history('/net')).toEqual(['05-10 20:00 running', '05-11 20:00 time-wait']);
    expect(engine.unit('/net/a').status).toBe('holding');
  });

  it('of a calendar recomputes planned runs and leaves fixed ones', () => {
    const group = (...days: string[]) =>
      unit('g', 'g', ...days, nightly('22:00'), nightly('22:00').replace('net', 'fixed'));
    const engine = planned(group());
    engine.register('/g/fixed', { timing: { kind: 'fixed', period: { from: may(10), to: may(11) } } });
    engine.define(group('cl=2027/05/10'));
    expect(engine.history('/g/net')).toEqual(['05-11 22:00 time-wait']);
    expect(engine.history('/g/fixed')).toEqual(['05-10 22:00 time-wait', '05-11 22:00 time-wait']);
  });

  describe.each(['21:59', '22:00', '22:01'])('to %s at the moment of firing', (time) => {
    it.each([-1, 0, 1])('gives one run, %i ms from it, whichever comes first', (offset) => {
      for (const timerFirst of [true, false]) {
        const engine = planned(nightly('22:00'));
        engine.now = instant(at('05-10 22:00') + offset);
        if (timerFirst) engine.passTo(engine.now);
        engine.define(nightly(time, 'cm="edited"'));
        engine.passTo('05-11 12:00', finish);
        expect(engine.launched).toEqual(['/net/a']);
        expect(engine.history('/net').at(-1)).toBe(`05-11 ${time} time-wait`);
      }
    });
  });

  it('of the base time after the run gives no second run that day, and before it starts one at once', () => {
    const group = (baseTime: string) => unit('g', 'g', `stt=${baseTime}`, nightly('+00:00'));
    const later = new TestEngine(group('00:00'));
    later.jumpTo('05-10 00:00');
    later.plan('/g/net');
    later.passTo('05-10 08:00', finish);
    later.define(group('09:00'));
    expect(later.history('/g/net')).toEqual(['05-10 00:00 normal', '05-11 09:00 time-wait']);

    const earlier = new TestEngine(group('09:00'));
    earlier.jumpTo('05-09 12:00');
    earlier.plan('/g/net', { skipPast: true });
    earlier.passTo('05-10 08:00');
    earlier.define(group('00:00'));
    expect(earlier.history('/g/net')[0]).toBe('05-10 00:00 running');
  });

  it('does not reach a run that has started', () => {
    const text = (command: string) => net('net', 'a>b', job('a'), unit('b', 'j', `te="${command}"`));
    const engine = new TestEngine(text('old'));
    engine.register('/net');
    engine.define(text('new'));
    engine.end('/net/a');
    expect(engine.dispatch('/net/b').task.command.text).toBe('old');
  });

  it('cannot delete or restructure a registered jobnet', () => {
    const engine = planned(nightly('22:00'));
    expect(() => engine.define(net('other'))).toThrow('cannot be deleted');
    expect(() => engine.define(nightly('22:00', job('b')))).toThrow('cannot be changed');
  });

  it('that breaks one schedule stops no other, and mending it brings the plan back', () => {
    const estate = (calendar: string) => [
      unit(calendar, 'g'),
      nightly('22:00', 'jc=/cal'),
      nightly('22:00').replace('net', 'other'),
    ];
    const engine = new TestEngine(estate('cal'));
    engine.plan('/net');
    engine.plan('/other');
    engine.define(estate('renamed'));
    engine.passTo('05-10 22:30', finish);
    expect(engine.launched).toEqual(['/other/a']);
    expect(engine.log.find(({ occasion }) => occasion === 'jobnet-unplanned').reason.en).toContain('/cal');
    engine.define(estate('cal'));
    expect(engine.open).toEqual(['/net/a']);
  });
});

describe('fixed registration', () => {
  it('by count keeps that many future runs', () => {
    const engine = new TestEngine(nightly('22:00'));
    engine.register('/net', { timing: { kind: 'fixed', futureGenerations: 2 }, holdFirst: true });
    engine.passTo('05-10 22:00');
    expect(engine.history('/net')).toEqual(['05-10 22:00 holding', '05-11 22:00 time-wait']);
    engine.changePlan('/net', { hold: false });
    expect(engine.history('/net')).toEqual([
      '05-10 22:00 running',
      '05-11 22:00 time-wait',
      '05-12 22:00 time-wait',
    ]);
  });

  it('never gives one time two runs', () => {
    const engine = new TestEngine(nightly('22:00'));
    const period = (from: number, to: number) =>
      engine.register('/net', { timing: { kind: 'fixed', period: { from: may(from), to: may(to) } } });
    period(10, 11);
    period(11, 12);
    expect(engine.history('/net')).toHaveLength(3);
    expect(() => period(10, 12)).toThrow('has them all already');
  });

  it('files a time after midnight under the day given', () => {
    const engine = new TestEngine(nightly('22:00'));
    engine.register('/net', { timing: { kind: 'listed', runs: [{ day: may(12), minutes: 25 * 60 }] } });
    expect(engine.runs('/net')).toMatchObject([
      { executionDay: may(12), root: { scheduledAt: at('05-13 01:00') } },
    ]);
  });

  it('is refused past the limit, and registers nothing', () => {
    const engine = new TestEngine(nightly('22:00'));
    const period = { from: may(10), to: dayOf(2999, 1, 1) };
    expect(() => engine.register('/net', { timing: { kind: 'fixed', period } })).toThrow('more than 7680');
    expect(engine.state.registrations.size).toBe(0);
  });

  it('is all that a planning group takes, in periods that do not overlap', () => {
    const engine = new TestEngine(
      unit('g', 'g', 'gty=p', nightly('22:00'), nightly('23:00').replace('net', 'next')),
    );
    const period = (path: string, from: number, to: number) =>
      engine.register(path, { timing: { kind: 'fixed', period: { from: may(from), to: may(to) } } });
    expect(() => engine.plan('/g/net')).toThrow('planning group');
    expect(() => engine.register('/g/net')).toThrow('planning group');
    period('/g/net', 10, 11);
    expect(() => period('/g/next', 11, 12)).toThrow('overlaps');
    period('/g/next', 12, 12);
    engine.passTo('05-14 00:00', finish);
    expect(engine.launched).toEqual(['/g/net/a', '/g/net/a', '/g/next/a']);
  });

  it('lets the roots of a planning group alternate at given times, but not start together', () => {
    const engine = new TestEngine(
      unit('g', 'g', 'gty=p', nightly('22:00'), nightly('23:00').replace('net', 'next')),
    );
    const given = (path: string, ...hours: number[]) =>
      engine.register(path, {
        timing: { kind: 'listed', runs: hours.map((hour) => ({ day: may(10), minutes: hour * 60 })) },
      });
    given('/g/net', 10, 12);
    expect(() => given('/g/next', 12)).toThrow('overlaps');
    given('/g/next', 11);
    engine.passTo('05-11 00:00', finish);
    expect(engine.launched).toEqual(['/g/net/a', '/g/next/a', '/g/net/a']);
  });
});

describe('generations', () => {
  it('are kept up to rg, and a skipped one never pushes out a result', () => {
    const engine = planned(net('net', 'sd=en', 'st=22:00', 'cy=(1,d)', 'rg=1', ...jobs('a')));
    engine.passTo('05-11 23:00');
    engine.finish();
    expect(engine.history('/net')).toEqual([
      '05-10 22:00 normal',
      '05-11 22:00 exec-deffer',
      '05-12 22:00 time-wait',
    ]);
    engine.passTo('05-12 23:00', finish);
    expect(engine.history('/net')).toEqual(['05-12 22:00 normal', '05-13 22:00 time-wait']);
    expect(engine.state.units.size).toBe(1);
  });

  it.each([
    ['all', []],
    ['schedule', ['05-10 22:00 normal']],
    ['result', ['05-11 22:00 time-wait']],
    [['@A101'], ['05-10 22:00 normal', '05-12 22:00 time-wait']],
  ])('after leaving %j are %j', (scope, history) => {
    const engine = planned(nightly('22:00'));
    engine.passTo('05-10 23:00', finish);
    engine.step({ kind: 'leave', path: '/net', scope });
    expect(engine.history('/net')).toEqual(history);
    expect(engine.state.registrations.has('/net')).toBe(history.length > 0);
    expect(engine.state.timers.size).toBe(history.filter((line) => line.endsWith('wait')).length);
  });

  it('cannot be left while running', () => {
    const engine = planned(nightly('08:00'));
    expect(() => engine.step({ kind: 'leave', path: '/net', scope: 'all' })).toThrow('is running');
  });
});

describe('a release', () => {
  const version = (name: string, time: string) =>
    net(name, 'sd=2027/05/01', `st=${time}`, 'cy=(1,d)', 'rg=9', job(`${name}-job`));
  const booked = () => {
    const engine = new TestEngine([version('net', '22:00'), version('v2', '20:00')]);
    engine.plan('/net');
    engine.step({ kind: 'book-release', path: '/net', id: 'R2', at: at('05-11 21:00'), source: '/v2' });
    return engine;
  };

  it('switches the definition at its time, and old generations keep theirs in a rerun', () => {
    const engine = booked();
    engine.passTo('05-12 23:00', finish);
    expect(engine.history('/net')).toEqual([
      '05-10 22:00 normal',
      '05-12 20:00 normal',
      '05-13 20:00 time-wait',
    ]);
    engine.step({ kind: 'rerun', unit: engine.ref('/net', '@A100'), mode: 'top' });
    expect(engine.launched).toEqual(['/net/net-job', '/net/v2-job', '/net/net-job']);
  });

  it('can be cancelled', () => {
    const engine = booked();
    engine.step({ kind: 'cancel-release', path: '/net' });
    engine.passTo('05-12 23:00', finish);
    expect(new Set(engine.launched)).toEqual(new Set(['/net/net-job']));
  });
});
