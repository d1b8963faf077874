import { instant, YakanError } from '@yakan/core-model';
import { at, job, jobs, net, TestEngine, unit } from '../../engine.fixture.ts';
import type { PlanChange } from '../../state/run.ts';
import { finish, may, nightly, planned } from './planned.fixture.ts';
import { comingOccurrences } from './simulated-runs.ts';

const rules = (...times: string[]) =>
  times.flatMap((time, at) => [`sd=${at + 1},2027/05/01`, `st=${at + 1},${time}`, `cy=${at + 1},(1,d)`]);
/** With the default rg=1, so that nothing can be read from the generations. */
const daily = (...times: string[]) => net('net', ...rules(...times), ...jobs('a'));
const wednesdays = (time: string, ...keys: string[]) =>
  net('net', 'sd=2027/05/05', `st=${time}`, 'cy=(1,w)', ...keys, job('a'));
const move = (to, replace = false): PlanChange => ({
  start: { kind: 'move', to, replace, withNested: false },
});
const period = (from: number, to: number) =>
  ({ timing: { kind: 'fixed', period: { from: may(from), to: may(to) } } }) as const;
const leave = (engine: TestEngine) => engine.step({ kind: 'leave', path: '/net', scope: 'all' });
const next = (engine: TestEngine, root = '/net') =>
  engine.runs(root).find(({ order }) => order === undefined).execId;
const changeNext = (engine: TestEngine, change: PlanChange, path = '/net') =>
  engine.changePlan(path, change, next(engine));
const notes = (engine: TestEngine) =>
  engine.effects.flatMap((effect) => (effect.kind === 'note' ? effect.text.en : []));

/** When the root jobnet has started by then. */
function startsUntil(engine: TestEngine, time: string): string[] {
  engine.passTo(time, finish);
  return engine.log
    .filter(({ occasion, path }) => occasion === 'jobnet-started' && path.endsWith('/net'))
    .map((entry) => new Date(entry.at + 9 * 3_600_000).toISOString().slice(5, 16).replace('T', ' '));
}

function refusal(act: () => void): string {
  try {
    act();
  } catch (error) {
    if (error instanceof YakanError) return `${error.text.en} ${error.hint?.en}`;
  }
  return 'not refused';
}

describe('a move', () => {
  it('to a time that has passed is refused, with the spelling that was meant', () => {
    const engine = planned(daily('26:00'));
    engine.passTo('05-10 19:00');
    expect(refusal(() => changeNext(engine, move({ minutes: 180 })))).toMatch(
      /2027-05-10 03:00 has passed.*-t 27:00; -d 2027\/05\/11 -t 03:00 would also give the run that execution date/,
    );
    expect(refusal(() => changeNext(engine, move({ byMinutes: -480 }, true)))).toContain('18:00 has passed');
    expect(refusal(() => changeNext(engine, move({ day: may(9) }, true)))).toContain('has passed');
    changeNext(engine, move({ minutes: 27 * 60 }));
    expect(startsUntil(engine, '05-11 12:00')).toEqual(['05-11 03:00']);
  });

  it('of a nested jobnet to a time that has passed is refused too', () => {
    const engine = planned(nightly('22:00', net('sub', job('s'))));
    expect(refusal(() => changeNext(engine, move({ minutes: 60 }), '/net/sub'))).toContain('-t 25:00');
  });

  it('says that it adds a run, and only then', () => {
    const engine = planned(daily('22:00'));
    changeNext(engine, move({ minutes: 21 * 60 }, true));
    expect(notes(engine)).toEqual([]);
    changeNext(engine, move({ minutes: 20 * 60 }));
    expect(notes(engine)).toEqual([
      expect.stringMatching(/added at 2027-05-10 20:00.*2027-05-10 21:00 stays/),
    ]);
  });

  it('stays with its occurrence when the time is edited, and can still be undone', () => {
    const [kept, undone] = [1, 2].map(() => {
      const engine = planned(wednesdays('20:00'));
      changeNext(engine, move({ day: may(14) }));
      engine.define(wednesdays('21:00'));
      return engine;
    });
    expect(startsUntil(kept, '05-20 00:00')).toEqual(['05-14 20:00', '05-19 21:00']);
    changeNext(undone, { start: { kind: 'undo' } });
    expect(startsUntil(undone, '05-20 00:00')).toEqual(['05-12 21:00', '05-19 21:00']);
  });

  it('hides no run that an edit adds before it', () => {
    const engine = planned(wednesdays('20:00'));
    changeNext(engine, move({ day: may(14) }));
    engine.define(wednesdays('20:00', 'sd=2,2027/05/11', 'st=2,08:00'));
    expect(startsUntil(engine, '05-15 00:00')).toEqual(['05-11 08:00', '05-14 20:00']);
  });
});

describe('a skip', () => {
  it('of a fixed run tops its count up', () => {
    const engine = planned(daily('22:00'), { timing: { kind: 'fixed', futureGenerations: 1 } });
    changeNext(engine, { start: { kind: 'cancel' } });
    expect(startsUntil(engine, '05-12 23:00')).toEqual(['05-11 22:00', '05-12 22:00']);
  });

  it.each(['21:00', '19:00'])('stays when the time is edited to %s, until it is undone', (time) => {
    const engine = planned(wednesdays('20:00'));
    changeNext(engine, { start: { kind: 'cancel' } });
    engine.define(wednesdays(time));
    expect(engine.history('/net')).toEqual([`05-19 ${time} time-wait`]);
    expect([...comingOccurrences(engine.view, '/net', { first: may(10), last: may(19) })]).toEqual([]);
    changeNext(engine, { start: { kind: 'undo' } });
    expect(engine.history('/net')).toEqual([`05-12 ${time} time-wait`]);
  });

  it("carries tonight's changes over and names them, and an undo takes them back", () => {
    const engine = planned(nightly('22:00', job('b')));
    changeNext(engine, { start: { kind: 'cancel' } }, '/net/a');
    changeNext(engine, { start: { kind: 'cancel' } });
    expect(notes(engine)).toEqual([
      expect.stringMatching(/carried over to the run of 2027-05-11.*\/net\/a \(left out\)/),
    ]);
    expect(engine.unit('/net/a').change.cancelled).toBe(true);
    changeNext(engine, { start: { kind: 'undo' } });
    engine.passTo('05-11 23:00', finish);
    expect(engine.launched).toEqual(['/net/b', '/net/b', '/net/a']);
  });

  it("that drops tonight's changes leaves tomorrow whole", () => {
    const engine = planned(nightly('22:00'));
    changeNext(engine, { start: { kind: 'cancel' } }, '/net/a');
    changeNext(engine, { start: { kind: 'cancel', dropChanges: true } });
    engine.passTo('05-11 23:00', finish);
    expect(engine.launched).toEqual(['/net/a']);
  });

  it('of a job stays with its own day when the calendar changes', () => {
    const group = (...days: string[]) => unit('g', 'g', ...days, nightly('22:00'));
    const closed = planned(group());
    closed.changePlan('/g/net/a', { start: { kind: 'cancel' } });
    closed.define(group('cl=2027/05/10'));
    closed.passTo('05-11 23:00', finish);
    expect(closed.launched).toEqual(['/g/net/a']);

    const opened = planned(group('cl=2027/05/10'));
    opened.changePlan('/g/net/a', { start: { kind: 'cancel' } });
    opened.define(group());
    opened.passTo('05-12 23:00', finish);
    const fates = opened.runs('/g/net').map(({ execId }) => opened.unit('/g/net/a', execId).status);
    expect(fates).toEqual(['normal', 'bypass', 'normal', 'term-wait']);
  });
});

describe('an occurrence that has run', () => {
  it.each([
    ['its time is edited', [['15:00', '22:00']], ['22:00']],
    ['both times move on', [['22:00', '23:00']], ['23:00']],
    ['the rules change places', [['22:00', '10:00']], ['22:00']],
    ['its rule is deleted', [['22:00']], ['22:00']],
    ['its rule is deleted, and then the other is edited', [['22:00'], ['23:00']], ['23:00']],
    ['the other is moved to before it', [['10:00', '09:00']], ['12:00']],
  ])('does not run again, nor takes the place of another, when %s', (_, edits, later) => {
    const engine = planned(daily('10:00', '22:00'));
    engine.passTo('05-10 12:00', finish);
    for (const times of edits) engine.define(daily(...times));
    expect(startsUntil(engine, '05-10 23:59')).toEqual(['10:00', ...later].map((time) => `05-10 ${time}`));
  });

  it.each([
    ['its day is closed, and it shifts on', ['sd=2027/05/10', 'sh=af'], [], ['cl=2027/05/10']],
    ['the day that it was shifted from is opened', ['sd=2027/05/11', 'sh=be'], ['cl=2027/05/11'], []],
    ['another day becomes the tenth open one', ['sd=2027/05/*10'], [], ['cl=2027/05/03']],
  ])('does not run again when %s', (_, keys, before, after) => {
    const group = (days: string[]) =>
      unit('g', 'g', ...days, net('net', ...keys, 'st=10:00', 'cy=(1,m)', job('a')));
    const engine = planned(group(before));
    engine.passTo('05-10 12:00', finish);
    engine.define(group(after));
    expect(startsUntil(engine, '06-12 00:00').map((time) => time.slice(0, 2))).toEqual(['05', '06']);
  });

  it('does not run again when its time is edited into the next execution day', () => {
    const engine = planned(wednesdays('23:00'), {}, { scheduleHours: 24 });
    engine.passTo('05-12 23:30', finish);
    engine.define(wednesdays('25:00'));
    expect(startsUntil(engine, '05-21 00:00')).toEqual(['05-12 23:00', '05-20 01:00']);
  });

  it('does not run again under a release with a later time', () => {
    const engine = new TestEngine([daily('10:00'), daily('22:00').replace('net', 'v2')]);
    engine.plan('/net');
    engine.step({ kind: 'book-release', path: '/net', id: 'R2', at: at('05-10 12:00'), source: '/v2' });
    expect([...comingOccurrences(engine.view, '/net', { first: may(10), last: may(10) })]).toEqual([]);
    expect(startsUntil(engine, '05-11 23:00')).toEqual(['05-10 10:00', '05-11 22:00']);
  });

  it.each([
    ['planned', { timing: { kind: 'planned' } }],
    ['for a period', period(10, 11)],
    ['by count', { timing: { kind: 'fixed', futureGenerations: 2 } }],
  ] as const)(
    'does not run again when it is deleted, defined anew and registered %s, which says so',
    (_, request) => {
      const engine = planned(daily('10:00'));
      engine.passTo('05-10 12:00', finish);
      leave(engine);
      engine.define(net('other'));
      engine.define(daily('15:00'));
      engine.register('/net', request);
      expect(notes(engine)).toEqual([expect.stringContaining('has already run for 2027-05-10')]);
      expect(startsUntil(engine, '05-11 23:00')).toEqual(['05-10 10:00', '05-11 15:00']);
    },
  );

  it('is known for as long as its time-out would let it start', () => {
    const engine = planned(net('net', ...rules('10:00'), 'cd=un', job('a')));
    engine.passTo('06-30 12:00', finish);
    leave(engine);
    expect(refusal(() => engine.register('/net', period(10, 20)))).toContain(
      'already run for 2027-05-10 - 2027-05-20',
    );
    expect(engine.state.occurrenceRecords.get('/net').days.length).toBeLessThan(12);
  });

  it('runs a second time for an operator who asks', () => {
    const engine = planned(daily('10:00'));
    engine.passTo('05-10 12:00', finish);
    changeNext(engine, move('now'));
    engine.passTo('05-10 13:00', finish);
    leave(engine);
    engine.register('/net');
    engine.register('/net', { timing: { kind: 'listed', runs: [{ day: may(10), minutes: 14 * 60 }] } });
    expect(startsUntil(engine, '05-10 23:00')).toEqual(
      ['10:00', '12:00', '13:00', '14:00'].map((time) => `05-10 ${time}`),
    );
  });

  it('is known in a plan that was stored without a record', () => {
    const engine = planned(daily('10:00'));
    engine.passTo('05-10 12:00', finish);
    changeNext(engine, { start: { kind: 'cancel' } });
    const registration = engine.state.registrations.get('/net');
    const plan = { ...registration.plan, since: undefined, beforeCancel: at('05-10 10:00') };
    engine.state.registrations.set('/net', { ...registration, plan });
    engine.state.occurrenceRecords.clear();
    engine.restartAt('05-10 13:00');
    engine.define(daily('15:00'));
    expect(engine.history('/net').at(-1)).toBe('05-12 15:00 time-wait');
    changeNext(engine, { start: { kind: 'undo' } });
    expect(startsUntil(engine, '05-11 23:00')).toEqual(['05-10 10:00', '05-11 15:00']);
  });
});

it('starts a run with a given time once, however often a saved registration brings it', () => {
  const engine = new TestEngine(daily('10:00'));
  const saved = {
    timing: { kind: 'listed', runs: [{ day: may(10), minutes: 11 * 60 }] },
    settled: [],
  } as const;
  engine.register('/net', saved);
  engine.passTo('05-10 12:00', finish);
  leave(engine);
  engine.register('/net', saved);
  expect(startsUntil(engine, '05-11 12:00')).toEqual(['05-10 11:00']);
  expect(engine.state.registrations.size).toBe(0);
});

it('gives a fixed run no twin when its period is registered again after an edit', () => {
  const engine = new TestEngine(daily('10:00'));
  engine.register('/net', period(10, 11));
  engine.define(daily('15:00'));
  engine.register('/net', period(10, 12));
  expect(startsUntil(engine, '05-13 00:00')).toEqual(['05-10 10:00', '05-11 10:00', '05-12 15:00']);
});

describe('a clock that was 40 days ahead', () => {
  const days = (engine: TestEngine) =>
    engine.log
      .filter(({ occasion }) => occasion === 'jobnet-started')
      .map(({ executionDay }) => executionDay - may(10));
  it.each([
    ['a period', period(10, 59)],
    ['a count', { timing: { kind: 'fixed', futureGenerations: 3 } }],
    ['a plan', { timing: { kind: 'planned' } }],
    ['a plan that is not caught up', { timing: { kind: 'planned' }, skipIfMissed: true }],
  ] as const)('costs %s no run, and repeats none', (_, request) => {
    const engine = new TestEngine(daily('22:00'));
    engine.register('/net', { ...request, macros: { AJS2X: 'kept' } });
    changeNext(engine, { start: { kind: 'cancel' } }, '/net/a');
    engine.restartAt('06-19 09:00', finish);
    engine.restartAt('05-10 09:10');
    expect(engine.runs('/net').at(-1).macros).toEqual({ AJS2X: 'kept' });
    engine.passTo('06-28 23:00', finish);
    expect(days(engine).sort((a, b) => a - b)).toEqual(Array.from({ length: 50 }, (_, day) => day));
    expect(engine.launched).toHaveLength(49);
  });

  it('is not taken for real downtime, whose fixed runs stay skipped', () => {
    const engine = new TestEngine(daily('22:00'));
    engine.register('/net', period(10, 15));
    engine.restartAt('06-19 09:00', finish);
    engine.now = instant(engine.now - 600_000);
    engine.step({ kind: 'clock-set-back' });
    expect(startsUntil(engine, '06-20 00:00')).toEqual([]);
  });
});

describe("a registration's time zone", () => {
  const inTokyo = () => planned(daily('22:00'), { zone: 'Asia/Tokyo' }, { zone: 'UTC' });

  it('gives its runs, its edits and its moves their times, and is announced', () => {
    const engine = inTokyo();
    expect(notes(engine)).toEqual([expect.stringContaining('by the clock of Asia/Tokyo')]);
    engine.passTo('05-11 12:00', finish);
    engine.define(daily('21:00'));
    engine.passTo('05-12 12:00', finish);
    changeNext(engine, move({ minutes: 25 * 60 }));
    expect(startsUntil(engine, '05-13 12:00')).toEqual(['05-10 22:00', '05-11 21:00', '05-13 01:00']);
  });

  it('is shared by all the runs to come', () => {
    const engine = new TestEngine(daily('22:00'), { zone: 'UTC' });
    engine.register('/net', { ...period(10, 10), zone: 'Asia/Tokyo' });
    expect(refusal(() => engine.register('/net', { ...period(11, 11), zone: 'Europe/Paris' }))).toContain(
      'TZ=Asia/Tokyo',
    );
    engine.register('/net', period(11, 11));
    expect(startsUntil(engine, '05-12 12:00')).toEqual(['05-10 22:00', '05-11 22:00']);
  });
});
