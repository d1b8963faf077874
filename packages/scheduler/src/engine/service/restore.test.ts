import { at, job, net, running, TestEngine, unit } from '../../engine.fixture.ts';
import { restoredControl } from './restore.ts';

const nightly = (...keys) => net('net', 'sd=2027/05/01', 'cy=(1,d)', 'st=22:00', 'rg=9', ...keys, job('a'));

/** The engine's state is the backup. It is restored, started at that time, and its suppression is lifted. */
function restoreAt(engine: TestEngine, time: string): void {
  engine.state.control = restoredControl(engine.state.control, engine.now);
  engine.restartAt(time);
  engine.step({ kind: 'suppress', suppressed: false });
}

it('skips every run that fell due since the backup, and runs the next', () => {
  const engine = new TestEngine(nightly('cd=un'));
  engine.plan('/net');
  restoreAt(engine, '05-12 09:00');
  expect(engine.launched).toEqual([]);
  expect(engine.runs('/net').map(({ root }) => root.reason?.en)).toEqual([
    expect.stringContaining('may have run already'),
    expect.stringContaining('may have run already'),
    undefined,
  ]);
  engine.restartAt('05-12 10:00');
  engine.passTo('05-12 23:00', { finish: true });
  expect(engine.history('/net').slice(0, 3)).toEqual([
    '05-10 22:00 exec-deffer',
    '05-11 22:00 exec-deffer',
    '05-12 22:00 normal',
  ]);
});

it('lets an operator run a skipped one', () => {
  const engine = new TestEngine(nightly());
  const execId = engine.plan('/net');
  restoreAt(engine, '05-10 23:00');
  engine.step({ kind: 'rerun', unit: { execId, path: '/net' }, mode: 'top' });
  expect(engine.launched).toEqual(['/net/a']);
});

it('skips an immediate run that was waiting, and one that was held', () => {
  const engine = new TestEngine([net('now', job('a')), net('held', 'ha=y', job('a'))]);
  engine.register('/held');
  engine.step({ kind: 'suppress', suppressed: true });
  engine.register('/now');
  restoreAt(engine, '05-10 09:05');
  expect([engine.unit('/now').status, engine.unit('/held').status]).toEqual(['exec-deffer', 'exec-deffer']);
  expect(engine.launched).toEqual([]);
});

it('interrupts a running run, and neither starts nor kills what its agents may have', () => {
  const engine = running(job('sent'), job('queued'), job('next'), 'ar=(f=sent,t=next,seq)');
  const { attemptId } = engine.dispatch('/net/sent');
  engine.step({ kind: 'place', attemptId, placement: { host: 'ap1', agent: 'ap1' } });
  restoreAt(engine, '05-10 10:00');
  expect(engine.dispatch('/net/sent').started).toBe(true);
  expect(engine.dispatch('/net/sent').kill).toBeUndefined();
  expect(engine.dispatch('/net/queued').kill).toBeDefined();
  engine.end('/net/sent', 0);
  expect(engine.statuses('/net')).toEqual({
    net: 'interrupt',
    sent: 'unknown',
    queued: 'unknown',
    next: 'unexec',
  });
  expect(engine.unit('/net/sent').attempts).toMatchObject([{ status: 'normal', code: 0 }]);
});

it('ends monitoring, and skips the runs that it had triggered', () => {
  const condition = unit('.CONDITION', 'rc', unit('tick', 'tmwj', 'tmitv=5'));
  const engine = new TestEngine(nightly('wc=un', 'wt=un', 'ms=mlt', condition));
  engine.plan('/net');
  engine.passTo('05-10 22:11');
  expect(engine.launched).toEqual(['/net/a']);
  restoreAt(engine, '05-10 23:00');
  engine.passTo('05-11 09:00', { finish: true });
  expect(engine.launched).toEqual(['/net/a']);
  expect(engine.runs('/net').map(({ root }) => root.status)).toEqual([
    'monitor-intrpt',
    'interrupt',
    'exec-deffer',
    'time-wait',
  ]);
});

it('holds queued submit jobs', () => {
  const engine = new TestEngine(nightly());
  const task = { kind: 'process', user: { name: 'tester' }, variables: {} };
  engine.step({ kind: 'submit', submission: { to: { name: 'night' }, name: 'load', task } });
  restoreAt(engine, '05-10 10:00');
  expect([...engine.state.queuedJobs.values()]).toMatchObject([{ held: true }]);
  expect([...engine.state.dispatches.values()]).toMatchObject([{ deferred: true }]);
});

it.each(['hot', 'warm', 'cold'] as const)('stays suppressed through a %s start', (mode) => {
  const engine = running(job('a'));
  engine.state.control = restoredControl(engine.state.control, engine.now);
  engine.step({ kind: 'start-service', mode, suppressed: false });
  expect(engine.state.control).toMatchObject({ suppressed: true, restoredAt: at('05-10 09:00') });
  engine.step({ kind: 'suppress', suppressed: false });
  engine.step({ kind: 'start-service', mode });
  expect(engine.state.control.suppressed).toBe(false);
});

it('gives no execution ID that the lost runs, or an earlier restore, may have had', () => {
  const idAfter = (time) => {
    const engine = new TestEngine(nightly());
    restoreAt(engine, time);
    return engine.register('/net');
  };
  expect([idAfter('05-10 09:00'), idAfter('05-10 10:00')]).toEqual(['@B200', '@B3800']);
});
