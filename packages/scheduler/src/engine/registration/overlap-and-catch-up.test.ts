import { job, net, TestEngine, unit } from '../../engine.fixture.ts';
import { finish, nightly, planned, skips } from './planned.fixture.ts';

describe('overlap', () => {
  it.each([
    [['ms=sch'], ['05-10 22:00 running', '05-11 22:00 exec-deffer', '05-12 22:00 time-wait']],
    [
      ['ms=sch', 'mp=y'],
      ['05-10 22:00 running', '05-11 22:00 exec-deffer', '05-12 22:00 time-wait'],
    ],
    [['ms=mlt'], ['05-10 22:00 running', '05-11 22:00 time-wait']],
    [
      ['ms=mlt', 'mp=y'],
      ['05-10 22:00 running', '05-11 22:00 running', '05-12 22:00 time-wait'],
    ],
  ])('%j gives %j', (keys, history) => {
    const engine = planned(nightly('22:00', ...keys));
    engine.passTo('05-11 23:00');
    expect(engine.history('/net')).toEqual(history);
  });

  it('logs once that a run waits for the one before', () => {
    const engine = planned(nightly('22:00', 'ms=mlt'));
    engine.passTo('05-11 23:00');
    engine.step({ kind: 'suppress', suppressed: false });
    expect(engine.log.filter(({ occasion }) => occasion === 'jobnet-queued')).toMatchObject([
      { execId: '@A101' },
    ]);
  });

  it('under multi-schedule lets one run follow a long one, and records the others', () => {
    const engine = planned(nightly('22:00', 'ms=mlt', 'cd=un'));
    engine.passTo('05-13 23:00');
    engine.finish();
    expect(engine.launched).toHaveLength(2);
    expect(skips(engine)).toEqual([
      expect.stringContaining('stands in'),
      expect.stringContaining('stands in'),
    ]);
  });

  it('does not skip a run because of a rerun', () => {
    const engine = planned(nightly('22:00'));
    engine.passTo('05-10 22:00');
    engine.finish({ a: 1 });
    engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'abnormal-job' });
    engine.passTo('05-11 23:00');
    engine.finish();
    expect(engine.history('/net').slice(0, 2)).toEqual(['05-10 22:00 normal', '05-11 22:00 normal']);
  });

  it('queues immediate runs, in order', () => {
    const engine = new TestEngine(nightly('22:00'));
    const ids = [1, 2, 3].map(() => engine.register('/net'));
    expect(engine.open).toHaveLength(1);
    engine.finish();
    expect(engine.runs('/net').map(({ execId, root }) => [execId, root.status])).toEqual(
      ids.map((id) => [id, 'normal']),
    );
  });
});

describe('catch-up', () => {
  it('after a week accounts for each run, and starts those that have not expired', () => {
    const engine = planned(nightly('06:00'), { skipPast: true });
    engine.restartAt('05-17 09:00', finish);
    expect(engine.history('/net')).toEqual([
      ...[11, 12, 13, 14, 15].map((day) => `05-${day} 06:00 exec-deffer`),
      '05-16 06:00 normal',
      '05-17 06:00 normal',
      '05-18 06:00 time-wait',
    ]);
    expect(skips(engine)[0]).toBe('it had not started when the time-out (cd) for 2027-05-11 ran out');
  });

  it('in the 24-hour mode goes back only one day', () => {
    const engine = planned(nightly('06:00'), { skipPast: true }, { scheduleHours: 24 });
    engine.restartAt('05-12 09:00', finish);
    expect(engine.history('/net').slice(0, 2)).toEqual(['05-11 06:00 exec-deffer', '05-12 06:00 normal']);
  });

  it('runs once for several missed times of one day', () => {
    const rules = [10, 11, 12, 18].flatMap((hour, index) => [
      `sd=${index + 1},en`,
      `st=${index + 1},${hour}:00`,
    ]);
    const engine = planned(net('net', 'rg=9', ...rules, job('a')));
    engine.restartAt('05-10 13:00', finish);
    expect(engine.history('/net').sort()).toEqual([
      '05-10 10:00 normal',
      '05-10 11:00 exec-deffer',
      '05-10 12:00 exec-deffer',
      '05-10 18:00 time-wait',
    ]);
  });

  it('does not skip a run for one that only seemed to be going while the service was down', () => {
    const engine = planned(nightly('22:00'));
    engine.passTo('05-10 22:00');
    engine.restartAt('05-11 23:00');
    engine.finish();
    expect(engine.history('/net').slice(0, 2)).toEqual(['05-10 22:00 normal', '05-11 22:00 normal']);
  });

  it.each([
    ['ajsentry -o', nightly('22:00'), { skipIfMissed: true }],
    ['a closed day', unit('g', 'g', 'cl=mo', nightly('22:00', 'sh=no')), {}],
  ])('leaves out a run missed under %s', (_, definition, request) => {
    const engine = planned(definition, request);
    engine.restartAt('05-10 23:00');
    expect(engine.launched).toEqual([]);
    expect(skips(engine)).toEqual([expect.stringContaining('while the service was down')]);
  });

  it('ends a hold when cd runs out', () => {
    const engine = planned(nightly('22:00', 'ha=y', 'cd=2'));
    engine.passTo('05-12 00:00');
    expect(engine.history('/net')).toEqual(['05-10 22:00 exec-deffer', '05-11 22:00 holding']);
  });

  it('plans again what a clock set too far on made expire, and does not repeat what it started', () => {
    const engine = planned(nightly('22:00'));
    engine.jumpTo('05-16 23:00', finish);
    engine.jumpTo('05-10 09:05');
    engine.step({ kind: 'clock-set-back' });
    engine.passTo('05-18 12:00', finish);
    expect(engine.history('/net').sort()).toEqual([
      ...[10, 11, 12, 13, 14, 15, 16, 17].map((day) => `05-${day} 22:00 normal`),
      '05-18 22:00 time-wait',
    ]);
    expect(engine.launched).toHaveLength(8);
  });

  it('does not bring back the runs of real downtime at a later restart', () => {
    const engine = planned(nightly('22:00'));
    engine.restartAt('05-16 23:00', finish);
    const history = engine.history('/net');
    engine.restartAt('05-16 23:01', finish);
    expect(engine.history('/net')).toEqual(history);
  });

  it('repeats nothing when the clock jumps back, and loses nothing when it jumps on', () => {
    const engine = planned(nightly('22:00'));
    engine.passTo('05-10 22:30', finish);
    engine.jumpTo('05-09 12:00');
    engine.define(nightly('22:00', 'cm="edited meanwhile"'));
    engine.passTo('05-11 12:00', finish);
    expect(engine.launched).toHaveLength(1);
    engine.jumpTo('05-12 23:00', finish);
    expect(engine.history('/net')).toEqual([
      '05-10 22:00 normal',
      '05-11 22:00 normal',
      '05-12 22:00 normal',
      '05-13 22:00 time-wait',
    ]);
  });
});
