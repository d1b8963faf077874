import { dayOf } from '@yakan/core-model';
import { job, jobs, net, running, TestEngine, unit } from '../../engine.fixture.ts';

const finish = { finish: true };

describe('a rerun', () => {
  /** pre > sub(one > two > three) > post, beside side. `two` has failed, and `side` has warned. */
  function failedNight() {
    const sub = net('sub', 'one>two>three', ...jobs('one two three'));
    const engine = running('pre>sub>post', job('pre'), sub, job('post'), job('side', 'wth=0', 'tho=4'));
    engine.finish({ two: 8, side: 4 });
    engine.launched.length = 0;
    return engine;
  }
  const names = (engine: TestEngine) => engine.launched.map((path) => path.split('/').at(-1)).join(' ');

  it.each([
    ['top', '/net', 'pre side one two three post', 'normal'],
    ['abnormal-job', '/net', 'two three post', 'warning'],
    ['abnormal-next', '/net', 'three post', 'warning'],
    ['abnormal-jobnet', '/net', 'one two three post', 'warning'],
    ['warning', '/net', 'side', 'abnormal'],
    ['from', '/net/sub/one', 'one two three post', 'warning'],
    ['from', '/net/sub', 'one two three post', 'warning'],
    ['from', '/net/post', 'post', 'abnormal'],
    ['next', '/net/sub/two', 'three post', 'warning'],
    ['next', '/net/sub', 'post', 'warning'],
    ['only', '/net/pre', 'pre', 'abnormal'],
    ['only', '/net/sub/three', 'three', 'abnormal'],
  ])('%s of %s runs %s, and ends %s', (mode, path, launched, status) => {
    const engine = failedNight();
    engine.step({ kind: 'rerun', unit: engine.ref(path), mode });
    engine.finish();
    expect(names(engine)).toBe(launched);
    expect(engine.runs('/net')).toMatchObject([{ execId: '@A100', root: { status, rerunAt: engine.now } }]);
  });

  it('keeps earlier attempts, and is refused a second time', () => {
    const engine = failedNight();
    const rerun = () => engine.step({ kind: 'rerun', unit: engine.ref('/net/sub/two'), mode: 'from' });
    rerun();
    expect(rerun).toThrow('/net/sub/two (@A100) is queuing: it can be rerun only once it has ended.');
    engine.finish();
    expect(engine.unit('/net/sub/two').attempts).toMatchObject([
      { code: 8, status: 'abnormal' },
      { code: 0, status: 'normal' },
    ]);
  });

  it('can start held, excuse the predecessor, and retry', () => {
    const engine = failedNight();
    engine.step({
      kind: 'rerun',
      unit: engine.ref('/net/sub/three'),
      mode: 'from',
      hold: true,
      excusePredecessors: true,
      retry: { count: 1 },
    });
    expect(engine.statuses('/net')).toMatchObject({ net: 'WA-cont', two: 'warning', three: 'holding' });
    engine.changePlan('/net/sub/three', { hold: false });
    engine.end('/net/sub/three', 1);
    engine.passTo('05-10 09:01', finish);
    expect(names(engine)).toBe('three three post');
  });

  it('of warnings marks a new failure -WR', () => {
    const engine = failedNight();
    engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'warning' });
    engine.finish({ side: 9 });
    expect(engine.unit('/net/side').status).toBe('abnormal-WR');
  });

  it('uses the mended definition', () => {
    const text = (command: string) => net('net', unit('a', 'j', `te="${command}"`));
    const engine = new TestEngine(text('broken'));
    engine.register('/net');
    engine.finish({ a: 1 });
    engine.define(text('mended'));
    engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'abnormal-job' });
    expect(engine.dispatch('/net/a').task.command.text).toBe('mended');
  });

  it.each(['abnormal-job', 'abnormal-jobnet'])('%s may be asked for by the recovery job itself', (mode) => {
    const engine = running('a>b', 'a>r', ...jobs('a b'), unit('r', 'rj', 'te="ajsrerun"'));
    engine.end('/net/a', 1);
    engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode });
    engine.finish();
    expect(engine.launched).toEqual(['/net/a', '/net/r', '/net/a', '/net/b']);
    expect(engine.unit('/net').status).toBe('normal');
  });

  it('starts a skipped run', () => {
    const engine = new TestEngine(net('net', 'sd=en', 'st=22:00', job('a')));
    engine.plan('/net');
    engine.restartAt('05-20 09:00');
    engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'top' });
    expect(engine.dispatch('/net/a').task.variables.AJSEXDATE).toBe('2027/05/10');
    engine.finish();
    expect(engine.statuses('/net')).toEqual({ net: 'normal', a: 'normal' });
  });

  it.each([
    ['top', '/net', 'only once it has ended'],
    ['abnormal-job', '/net', 'nothing in it ended abnormally'],
    ['warning', '/net', 'no job in it ended with a warning'],
    ['from', '/net/a', '/net/b (@A100) is queuing: the rerun would start it a second time'],
    ['from', '/net', 'for a unit within a jobnet'],
    ['top', '/net/a', 'for a root jobnet'],
  ])('%s of %s in a healthy run is refused: %s', (mode, path, reason) => {
    const engine = running('a>b', ...jobs('a b'));
    engine.end('/net/a');
    expect(() => engine.step({ kind: 'rerun', unit: engine.ref(path), mode })).toThrow(reason);
  });
});

describe('stopping a run', () => {
  const underWay = () =>
    running(
      'sub>z',
      'sub>r',
      net('sub', 'a>b', ...jobs('a b')),
      job('z'),
      job('held', 'ha=y'),
      unit('r', 'rj', 'te="x"'),
    );

  it.each([
    ['kill', 'kill', ['a', 'a', 'b', 'z']],
    ['interrupt', 'normal', ['a', 'b', 'z']],
  ])('by %s leaves the running job %s, starts no recovery, and can be resumed', (kind, status, launched) => {
    const engine = underWay();
    engine.step({ kind, unit: engine.ref('/net') });
    expect(engine.unit('/net').status).toBe('running');
    engine.finish();
    expect(engine.statuses('/net')).toEqual({
      net: kind,
      sub: kind,
      a: status,
      b: 'unexec',
      z: 'unexec',
      held: 'unexec',
      r: 'unexec',
    });
    engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'abnormal-job' });
    engine.finish();
    expect(engine.launched.map((path) => path.split('/').at(-1))).toEqual(launched);
    expect(engine.statuses('/net')).toMatchObject({ net: 'running', sub: 'normal', held: 'holding' });
  });

  it('during its last job can be resumed too', () => {
    const engine = running(net('sub', job('a')));
    engine.step({ kind: 'interrupt', unit: engine.ref('/net') });
    engine.finish();
    engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'abnormal-job' });
    expect(engine.statuses('/net')).toEqual({ net: 'normal', sub: 'normal', a: 'normal' });
  });

  it('by killing one job lets its recovery run', () => {
    const engine = underWay();
    engine.step({ kind: 'kill', unit: engine.ref('/net/sub/a') });
    engine.finish();
    expect(engine.statuses('/net')).toMatchObject({ a: 'kill', sub: 'abnormal', r: 'normal' });
  });

  it.each([
    ['kill', '/net/z', 'is term-wait: only what is running'],
    ['kill', '/net/sub', 'only a job, a remote jobnet or a root jobnet'],
    ['interrupt', '/net/sub/a', 'only a root jobnet'],
  ])('by %s of %s is refused: %s', (kind, path, reason) => {
    const engine = underWay();
    expect(() => engine.step({ kind, unit: engine.ref(path) })).toThrow(reason);
  });
});

describe('a change of status', () => {
  it('of a running job lets the flow go on, and its late result is recorded beside', () => {
    const engine = running('a>b', ...jobs('a b'));
    engine.start('/net/a');
    engine.step({ kind: 'change-status', unit: engine.ref('/net/a'), to: 'normal' });
    expect(engine.dispatch('/net/a').kill).toBeUndefined();
    engine.end('/net/b');
    engine.end('/net/a', 7);
    expect(engine.statuses('/net')).toEqual({ net: 'normal', a: 'normal', b: 'normal' });
    expect(engine.unit('/net/a')).toMatchObject({ code: 0, attempts: [{ code: 7, overruled: true }] });
  });

  it('of an ended job to abnormal stops a successor that was still held', () => {
    const engine = running('a>b', job('a'), job('b', 'ha=y'));
    engine.finish();
    engine.step({ kind: 'change-status', unit: engine.ref('/net/a'), to: 'abnormal' });
    expect(engine.statuses('/net')).toEqual({ net: 'abnormal', a: 'abnormal', b: 'unexec' });
  });

  it('of a queued job takes it off the queue', () => {
    const engine = running(job('a'));
    engine.step({ kind: 'change-status', unit: engine.ref('/net/a'), to: 'bypass' });
    expect(engine.dispatch('/net/a').kill).toBeDefined();
  });

  it('of an ended job updates its jobnets and starts nothing', () => {
    const engine = running('sub>b', net('sub', job('a', 'wth=0', 'tho=4')), job('b'));
    engine.finish({ a: 9 });
    engine.step({ kind: 'change-status', unit: engine.ref('/net/sub/a'), to: 'exit', code: 3 });
    expect(engine.statuses('/net')).toEqual({ net: 'abnormal', sub: 'warning', a: 'warning', b: 'unexec' });
  });

  it.each([
    ['/net/b', { to: 'normal' }, 'has not had its turn'],
    ['/net/a', { to: 'normal', onlyFrom: ['abnormal'] }, '-v'],
    ['/net', { to: 'normal' }, 'only the status of a job'],
  ])('of %s by %j is refused: %s', (path, change, reason) => {
    const engine = running('a>b', ...jobs('a b'));
    expect(() => engine.step({ kind: 'change-status', unit: engine.ref(path), ...change })).toThrow(reason);
  });
});

describe('a temporary change', () => {
  function tonight(...parts: string[]) {
    const engine = new TestEngine(
      net('net', 'sd=en', 'st=22:00', 'cy=(1,d)', 'rg=9', 'a>b', ...jobs('a b'), ...parts),
    );
    engine.plan('/net');
    return engine;
  }
  const move = (to, options = {}) => ({
    start: { kind: 'move', to, replace: false, withNested: false, ...options },
  });

  it.each([
    ['later', move({ minutes: 23 * 60 }), ['05-10 23:00 time-wait', '05-11 22:00 time-wait']],
    ['earlier', move({ minutes: 20 * 60 }), ['05-10 20:00 time-wait', '05-10 22:00 time-wait']],
    [
      'earlier in its place',
      move({ minutes: 20 * 60 }, { replace: true }),
      ['05-10 20:00 time-wait', '05-11 22:00 time-wait'],
    ],
    [
      'past the next one',
      move({ day: dayOf(2027, 5, 12), minutes: 0 }),
      ['05-11 22:00 time-wait', '05-12 00:00 time-wait'],
    ],
    ['by minutes', move({ byMinutes: 180 }), ['05-11 01:00 time-wait', '05-11 22:00 time-wait']],
    ['to now', move('now'), ['05-10 09:00 running', '05-10 22:00 time-wait']],
    ['nowhere', { start: { kind: 'cancel' } }, ['05-11 22:00 time-wait']],
  ])('moves the run %s', (_, change, history) => {
    const engine = tonight();
    engine.changePlan('/net', change);
    expect(engine.history('/net')).toEqual(history);
  });

  it.each([move({ minutes: 23 * 60 }), { start: { kind: 'cancel' } }])(
    '%j can be undone, to one run',
    (change) => {
      const engine = tonight();
      engine.changePlan('/net', change);
      engine.changePlan('/net', { start: { kind: 'undo' } });
      engine.passTo('05-11 12:00', finish);
      expect(engine.history('/net')).toEqual(['05-10 22:00 normal', '05-11 22:00 time-wait']);
    },
  );

  it('bypasses a cancelled job in that run alone', () => {
    const engine = tonight();
    engine.changePlan('/net/a', { start: { kind: 'cancel' } });
    expect(engine.unit('/net/a').status).toBe('no plan');
    engine.passTo('05-11 23:00', finish);
    expect(engine.launched).toEqual(['/net/b', '/net/a', '/net/b']);
  });

  it('that a failed run never reached holds the next one', () => {
    const engine = tonight();
    engine.changePlan('/net/b', { hold: true });
    engine.passTo('05-10 22:00');
    engine.finish({ a: 1 });
    engine.passTo('05-11 23:00', finish);
    expect(engine.unit('/net/b').status).toBe('holding');
  });

  it('sets priority and deadlines', () => {
    const engine = tonight();
    engine.changePlan('/net', { priority: 5, endDeadline: { from: 'self', minutes: 10 } });
    engine.passTo('05-10 22:10');
    expect(engine.dispatch('/net/a').task.priority).toBe(5);
    expect(engine.unit('/net').delays).toEqual(['end']);
    expect(() => engine.changePlan('/net/a', { hold: true })).toThrow('a running unit cannot be held');
  });
});

describe('suspension', () => {
  const before = net('net', 'a>b', ...jobs('a b'));
  function suspended() {
    const engine = new TestEngine(before);
    engine.register('/net');
    expect(() => engine.step({ kind: 'suspend', path: '/net', evenIfRunning: false })).toThrow('needs -n');
    engine.step({ kind: 'suspend', path: '/net', evenIfRunning: true });
    return engine;
  }

  it.each([
    ['run', { added: 'normal', b: 'normal' }],
    ['hold', { added: 'holding', b: 'term-wait' }],
    ['cancel', { added: 'bypass', b: 'normal' }],
  ])('starts nothing, and on release has added units %s', (added, statuses) => {
    const engine = suspended();
    engine.finish();
    expect(engine.launched).toEqual(['/net/a']);
    engine.define(net('net', 'a>added>b', ...jobs('a added b')));
    engine.step({ kind: 'resume', path: '/net', added });
    engine.finish();
    expect(engine.statuses('/net')).toMatchObject(statuses);
  });

  it('does not let a running job be deleted', () => {
    expect(() => suspended().define(net('net', job('b')))).toThrow('/net/a is running');
  });
});

describe('the service', () => {
  function busy() {
    const engine = new TestEngine([
      net('net', 'a>b', 'a>r', ...jobs('a b'), unit('r', 'rj', 'te="x"')),
      net('later', 'sd=en', 'st=22:00', 'cy=(1,d)', job('c')),
    ]);
    engine.register('/net');
    engine.plan('/later');
    engine.start('/net/a');
    return engine;
  }

  it.each([
    ['schedule', 'normal', ['/net/a', '/net/b', '/later/c']],
    ['jobnets', 'normal', ['/net/a', '/net/b']],
    ['jobs', 'interrupt', ['/net/a']],
    ['kill', 'kill', ['/net/a']],
    ['now', 'running', ['/net/a']],
  ])('stopped by %s leaves the jobnet %s', (mode, status, launched) => {
    const engine = busy();
    engine.step({ kind: 'stop-service', mode });
    engine.passTo('05-11 23:00', finish);
    expect([engine.state.control.running, engine.unit('/net').status, engine.launched]).toEqual([
      false,
      status,
      launched,
    ]);
    expect(() => engine.register('/net')).toThrow('stopped');
  });

  it('started hot goes on, warm ends what was running, and cold forgets it', () => {
    const after = (mode: string) => {
      const engine = busy();
      engine.step({ kind: 'stop-service', mode: 'now' });
      engine.step({ kind: 'start-service', mode });
      engine.finish();
      return engine;
    };
    expect(after('hot').statuses('/net')).toMatchObject({ net: 'normal', b: 'normal' });
    expect(after('warm').statuses('/net')).toEqual({
      net: 'interrupt',
      a: 'unknown',
      b: 'unexec',
      r: 'unexec',
    });
    const { runs, registrations, timers, dispatches } = after('cold').state;
    expect([runs.size, registrations.size, timers.size, dispatches.size]).toEqual([0, 0, 0, 0]);
  });

  it.each([
    [undefined, '05-10 23:00', 2],
    ['overdue', '05-10 23:00', 1],
    ['overdue', '05-10 21:00', 2],
    ['today', '05-10 21:00', 1],
  ])('started leaving out %s runs at %s makes %i of two nights', (leaveOut, time, count) => {
    const engine = busy();
    engine.step({ kind: 'stop-service', mode: 'now' });
    engine.jumpTo(time);
    engine.step({ kind: 'start-service', mode: 'warm', leaveOut });
    engine.passTo('05-11 23:00', finish);
    expect(engine.launched.filter((path) => path === '/later/c')).toHaveLength(count);
  });

  it('starts no job while suppressed, and all that waited afterwards', () => {
    const engine = busy();
    engine.step({ kind: 'suppress', suppressed: true });
    engine.passTo('05-10 23:00', finish);
    expect(engine.launched).toEqual(['/net/a']);
    engine.step({ kind: 'suppress', suppressed: false });
    expect(engine.open).toEqual(['/net/b', '/later/c']);
  });
});
