import { calendarDayOf, rootGroup } from '@yakan/core-model';
import { parseDefinition } from '@yakan/definition-parser';
import { job, net, TestEngine, unit } from '../../engine.fixture.ts';

const daily = (time: string) => ['sd=2027/05/10', `st=${time}`, 'cy=(1,d)'];
const condition = unit('.CONDITION', 'rc', unit('file', 'flwj', 'flwf="/in"'));
const monitoring = { count: 2, until: { kind: 'unlimited' } } as const;
const fixed = { timing: { kind: 'fixed', futureGenerations: 2 } } as const;

function apply(engine: TestEngine, text: string): void {
  const { units } = parseDefinition(text, { file: 'test.def' });
  engine.step({ kind: 'define', definitions: rootGroup(units), fromNextRun: true });
}

function editSuspended(engine: TestEngine, text: string): void {
  engine.step({ kind: 'suspend', path: '/net', evenIfRunning: true });
  engine.define(text);
  engine.step({ kind: 'resume', path: '/net', added: 'run' });
}

function fileComes(engine: TestEngine, sequence: number): void {
  const { attemptId } = engine.dispatch('/net/.CONDITION/file');
  engine.step({ kind: 'report', report: { kind: 'fired', attemptId, sequence, facts: {} } });
}

function move(engine: TestEngine, execId: string, byMinutes: number): void {
  const start = { kind: 'move', to: { byMinutes }, replace: true, withNested: false } as const;
  engine.changePlan('/net', { start }, execId);
}

function setClockBack(engine: TestEngine, time: string): void {
  engine.jumpTo(time);
  engine.step({ kind: 'clock-set-back' });
}

it.each([apply, editSuspended])('keeps a job left out tonight when it is renamed (%p)', (edit) => {
  const engine = new TestEngine(net('net', ...daily('22:00'), job('old')));
  engine.plan('/net');
  engine.changePlan('/net/old', { start: { kind: 'cancel' } });

  edit(engine, net('net', ...daily('22:00'), job('new')));
  engine.passTo('05-10 23:00');

  expect(engine.statuses('/net')).toEqual({ net: 'normal', new: 'bypass' });
});

it('has a run that waits for its start condition follow edits after a suspension', () => {
  const engine = new TestEngine(net('net', condition, job('send')));
  engine.register('/net', { monitoring });
  editSuspended(engine, net('net', condition, job('send', 'cm="edited"')));

  apply(engine, net('net', condition, 'verify>send', job('verify'), job('send')));
  fileComes(engine, 1);

  expect(engine.open).toEqual(['/net/.CONDITION/file', '/net/verify']);
});

it('keeps a monitoring generation for as long as a run that it triggered may start a job', () => {
  const engine = new TestEngine(net('net', condition, job('load', 'ha=y')));
  const monitor = engine.register('/net', { monitoring: { ...monitoring, count: 1 } });
  fileComes(engine, 1);

  expect(() => engine.step({ kind: 'leave', path: '/net', scope: [monitor] })).toThrow('has triggered @A101');
});

it('gives a date its fixed run although the run of another date was moved to its very time', () => {
  const engine = new TestEngine(net('net', ...daily('22:00'), 'ms=mlt', job('a')));
  move(engine, engine.register('/net', fixed), 2 * 24 * 60);

  engine.passTo('05-12 23:00', { finish: true });

  expect(engine.launched).toHaveLength(3);
});

it('holds a run after a failure that retention has deleted, once the later result is removed', () => {
  const engine = new TestEngine(net('net', ...daily('22:00'), 'ha=a', job('a')));
  engine.plan('/net');
  engine.passTo('05-10 22:00');
  engine.finish({ a: 8 });
  const start = { kind: 'move', to: 'now', replace: false, withNested: false } as const;
  engine.step({ kind: 'change-plan', path: '/net', change: { start, hold: false }, user: 'tester' });
  const later = engine.ref('/net').execId;
  engine.finish();

  engine.step({ kind: 'leave', path: '/net', scope: [later] });
  engine.passTo('05-11 22:00');

  expect(engine.history('/net')).toEqual(['05-11 22:00 holding']);
});

describe('once a clock that was ahead is put right', () => {
  it('a fixed run comes back that was skipped at its very time', () => {
    const engine = new TestEngine(net('net', ...daily('10:00'), job('a')));
    engine.register('/net', fixed);
    engine.passTo('05-11 10:00');

    setClockBack(engine, '05-10 11:00');
    engine.passTo('05-11 11:00', { finish: true });

    expect(engine.history('/net')).toContain('05-11 10:00 normal');
  });

  it('a skipped run that an operator has rerun meanwhile does not come back', () => {
    const engine = new TestEngine(net('net', 'sd=2027/05/10', 'st=20:00', job('a')));
    const execId = engine.register('/net', fixed);
    engine.restartAt('05-14 09:00');
    engine.step({ kind: 'rerun', unit: { execId, path: '/net' }, mode: 'top' });
    engine.finish();

    setClockBack(engine, '05-10 09:00');
    engine.passTo('05-11 09:00', { finish: true });

    expect(engine.launched).toEqual(['/net/a']);
  });

  it('a moved run waits for its time again', () => {
    const engine = new TestEngine(net('net', ...daily('20:00'), 'ha=y', job('a')));
    const execId = engine.plan('/net');
    move(engine, execId, 60);
    engine.jumpTo('05-10 22:00');

    setClockBack(engine, '05-10 09:00');
    engine.changePlan('/net', { hold: false }, execId);

    expect(engine.launched).toEqual([]);
    engine.passTo('05-10 21:00');
    expect(engine.launched).toEqual(['/net/a']);
  });

  it('a job is retried after its interval', () => {
    const engine = new TestEngine(net('net', job('a', 'abr=y', 'rei=5')));
    engine.register('/net');
    engine.jumpTo('06-10 09:00');
    engine.end('/net/a', 8);

    setClockBack(engine, '05-10 09:00');
    engine.passTo('05-10 09:05');

    expect(engine.launched).toEqual(['/net/a', '/net/a']);
  });

  it('a wait is met by the run that comes back, and not held by a skip that retention had deleted', () => {
    const engine = new TestEngine([net('net', ...daily('10:00'), job('a')), net('w', 'eun=/net', job('b'))]);
    engine.plan('/net');
    engine.restartAt('05-14 09:00', { finish: true });

    setClockBack(engine, '05-10 09:00');
    engine.register('/w');
    engine.passTo('05-10 11:00', { finish: true });

    expect(engine.launched).toContain('/w/b');
  });
});

describe('a count of generations', () => {
  const one = { timing: { kind: 'fixed', futureGenerations: 1 } } as const;

  it('makes the dates that its one run is moved past', () => {
    const engine = new TestEngine(net('net', ...daily('22:00'), job('a')));
    move(engine, engine.register('/net', one), 3 * 24 * 60 + 60);

    engine.passTo('05-11 22:00', { finish: true });

    expect(engine.history('/net')).toContain('05-11 22:00 normal');
  });

  it('makes the dates before a period that is registered later', () => {
    const engine = new TestEngine(net('net', ...daily('22:00'), job('a')));
    engine.register('/net', one);
    const day = calendarDayOf(engine.now, 'Asia/Tokyo') + 3;
    engine.register('/net', { timing: { kind: 'fixed', period: { from: day, to: day } } });

    engine.passTo('05-11 22:00', { finish: true });

    expect(engine.history('/net')).toContain('05-11 22:00 normal');
  });

  it('makes a date once whose time was edited, and whose run a wrong clock let expire', () => {
    const engine = new TestEngine(net('net', ...daily('20:00'), job('a')));
    engine.register('/net', one);
    apply(engine, net('net', ...daily('21:00'), job('a')));
    engine.restartAt('05-14 09:00', { finish: true });

    setClockBack(engine, '05-10 09:00');

    expect(engine.history('/net').filter((run) => run.startsWith('05-10'))).toEqual([
      '05-10 20:00 time-wait',
    ]);
  });
});

it('leaves out of a triggered run what the schedule file left out', () => {
  const engine = new TestEngine(net('net', condition, job('a'), job('b')));
  const run = {
    day: calendarDayOf(engine.now, 'Asia/Tokyo'),
    minutes: 9 * 60,
    units: [{ path: '/net/a', start: 'none' }],
  };
  engine.register('/net', { timing: { kind: 'listed', runs: [run] }, monitoring });

  fileComes(engine, 1);

  expect(engine.open).toEqual(['/net/.CONDITION/file', '/net/b']);
});

it('does not bring back, at a restart, a run that was moved forward and skipped there', () => {
  const engine = new TestEngine(net('net', ...daily('10:00'), job('a')));
  engine.plan('/net');
  engine.passTo('05-10 10:00');
  move(engine, engine.runs('/net')[1].execId, -23 * 60);
  engine.passTo('05-10 11:00');

  engine.restartAt('05-10 11:30', { finish: true });
  engine.passTo('05-11 12:00', { finish: true });

  expect(engine.launched).toEqual(['/net/a']);
});

it('keeps the start condition of a saved run whose date the rules no longer give', () => {
  const engine = new TestEngine(net('net', 'sd=2027/06/01', 'wc=1', 'wt=60', condition, job('load')));
  const day = calendarDayOf(engine.now, 'Asia/Tokyo');
  const run = { day, minutes: 9 * 60, occurrence: { executionDay: day, at: engine.now, rule: 1 } };

  engine.register('/net', { timing: { kind: 'listed', runs: [run] }, settled: [] });

  expect(engine.open).toEqual(['/net/.CONDITION/file']);
});
