import { job, jobs, net, TestEngine, unit } from '../../engine.fixture.ts';

const finish = { finish: true };
const afters = (engine: TestEngine) => engine.launched.filter((path) => path === '/w/after').length;
const mend = (engine: TestEngine, execId: string) =>
  engine.step({ kind: 'rerun', unit: { execId, path: '/t' }, mode: 'abnormal-job' });
const dismiss = (engine: TestEngine, execId: string) =>
  engine.step({ kind: 'leave', path: '/t', scope: [execId] });

/** Runs `/t` at once, with the code for its job `a`. */
function runT(engine: TestEngine, code: number): string {
  const execId = engine.register('/t');
  engine.finish({ a: code });
  return execId;
}

describe.each(['rg=1', 'rg=99'])('with %s', (rg) => {
  const waiting = (target = '/t') =>
    new TestEngine([net('t', rg, 'a>b', ...jobs('a b')), net('w', 'rg=9', `eun=${target}`, job('after'))]);

  it.each([
    ['/t', mend],
    ['/t/b', mend],
    ['/t', dismiss],
  ])('a wait for %s is not met by a later run, until the failed one is dealt with', (target, dealWith) => {
    const engine = waiting(target);
    const failed = runT(engine, 1);
    runT(engine, 0);
    engine.register('/w');
    runT(engine, 0);
    expect(afters(engine)).toBe(0);
    dealWith(engine, failed);
    engine.finish();
    expect(afters(engine)).toBe(1);
  });

  it.each(['/t', '/t/b'])('a wait for %s is met by its own run, though later ones failed', (target) => {
    const engine = waiting(target);
    for (const code of [0, 0, 1, 1]) runT(engine, code);
    for (let times = 0; times < 3; times++) {
      engine.register('/w');
      engine.finish();
    }
    expect(afters(engine)).toBe(2);
  });

  it.each([['result'], [['@A100']]])(
    'erasing a failure (%s) lets nobody go ahead of the next run',
    (scope) => {
      const engine = new TestEngine([
        net('t', rg, 'sd=en', 'st=09:00', 'cy=(1,d)', 'ncl=y', 'ncn=/w/con', job('a')),
        net('w', 'con>after', unit('con', 'nc', 'ncr=/t'), job('after')),
        net('x', 'eun=/t', 'nmg=y', job('also')),
      ]);
      engine.plan('/t');
      engine.finish({ a: 1 });
      for (const waiter of ['/w', '/x']) engine.register(waiter);
      engine.step({ kind: 'leave', path: '/t', scope });
      expect(engine.launched).toEqual(['/t/a']);
      engine.changePlan('/t', { start: { kind: 'move', to: 'now', replace: false, withNested: false } });
      engine.finish();
      expect(engine.launched.sort()).toEqual(['/t/a', '/t/a', '/w/after', '/x/also']);
    },
  );

  it('a connector takes the end of its own run', () => {
    const engine = new TestEngine([
      net('t', rg, 'ncl=y', 'ncn=/w/con', job('a')),
      net('w', 'con>after', unit('con', 'nc', 'ncr=/t'), job('after')),
    ]);
    for (const code of [0, 1]) runT(engine, code);
    engine.register('/w');
    expect(afters(engine)).toBe(1);
  });

  it.each([mend, dismiss])('a failed load of a start condition stays, and is waited for', (dealWith) => {
    const condition = unit('.CONDITION', 'rc', unit('tick', 'tmwj', 'tmitv=10'));
    const engine = new TestEngine([
      net('t', rg, 'sd=en', 'st=10:00', 'wc=3', 'wt=un', condition, job('a')),
      net('w', 'eun=/t', job('after')),
    ]);
    engine.plan('/t');
    engine.passTo('05-10 10:10');
    const failed = engine.dispatch('/t/a').execId;
    engine.finish({ a: 1 });
    engine.register('/w');
    engine.passTo('05-10 11:00', finish);
    expect(afters(engine)).toBe(0);
    dealWith(engine, failed);
    engine.finish();
    expect(afters(engine)).toBe(1);
  });
});

describe('beyond rg', () => {
  it('a failure that nothing waits for goes, and its number is not given again', () => {
    const engine = new TestEngine(net('t', job('a')));
    for (const code of [1, 0, 0]) runT(engine, code);
    expect(engine.runs('/t')).toMatchObject([{ numberInDay: 3 }]);
    dismiss(engine, runT(engine, 1));
    expect(engine.runs('/t')).toEqual([]);
  });

  it('a failure goes once its day is over for those who wait', () => {
    const engine = new TestEngine([net('t', job('a')), net('w', 'eun=/t', job('after'))]);
    runT(engine, 1);
    runT(engine, 0);
    expect(engine.runs('/t')).toHaveLength(2);
    engine.passTo('05-11 09:00');
    runT(engine, 0);
    expect(engine.runs('/t')).toHaveLength(1);
  });

  it('at most 999 failures stay, and the wait for an older one is still not met', () => {
    const engine = new TestEngine([net('t', job('a')), net('w', 'eun=/t', job('after'))]);
    for (let count = 0; count < 1001; count++) runT(engine, 1);
    runT(engine, 0);
    engine.register('/w');
    expect([engine.runs('/t').length, afters(engine)]).toEqual([1000, 0]);
  });

  it('the record of deleted runs stays small', () => {
    const engine = new TestEngine(net('t', 'sd=en', 'st=10:00', 'cy=(1,d)', job('a')));
    for (let count = 0; count < 20; count++) runT(engine, 0);
    engine.plan('/t');
    expect(engine.state.registrations.get('/t').dropped).toHaveLength(1);
    engine.passTo('07-10 12:00', finish);
    expect(engine.state.registrations.get('/t').dropped).toHaveLength(31);
  });
});
