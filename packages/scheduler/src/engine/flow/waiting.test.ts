import { job, jobs, net, TestEngine, unit } from '../../engine.fixture.ts';
import { startGate } from './start-gate.ts';

const daily = (time: string) => ['sd=en', `st=${time}`, 'cy=(1,d)'];

describe('wait conditions', () => {
  const estate = (...keys: string[]) =>
    new TestEngine([net('a', 'x>y', ...jobs('x y')), net('b', job('z')), net('waiter', job('w', ...keys))]);
  const why = (engine: TestEngine) => startGate(engine.view, engine.ref('/waiter/w')).reason().en;

  it('wait through no registration and a failure, until a rerun succeeds', () => {
    const engine = estate('eun=/a/x');
    engine.register('/waiter');
    expect(why(engine)).toBe('it waits for /a/x, which is not registered');
    engine.register('/a');
    engine.end('/a/x', 1);
    expect(why(engine)).toBe('it waits for /a/x, which is abnormal in @A101');
    engine.step({ kind: 'rerun', unit: engine.ref('/a'), mode: 'abnormal-job' });
    engine.end('/a/x');
    expect(engine.open.sort()).toEqual(['/a/y', '/waiter/w']);
    expect(engine.log.filter(({ occasion }) => occasion === 'job-wait-met')).toMatchObject([
      { path: '/waiter/w' },
    ]);
  });

  it.each([
    ['and', 'term-wait'],
    ['or', 'normal'],
  ])('with mm=%s and one of two targets ended, leave the job %s', (method, status) => {
    const engine = estate('eun=/a', 'eun=/b', `mm=${method}`);
    engine.register('/waiter');
    engine.register('/b');
    engine.finish();
    expect(engine.unit('/waiter/w').status).toBe(status);
  });

  it.each([
    ['y', 'queuing'],
    ['n', 'term-wait'],
  ])("with nmg=%s and only yesterday's run of the target, leave the job %s", (starts, status) => {
    const engine = estate('eun=/b', `nmg=${starts}`);
    engine.register('/b');
    engine.passTo('05-11 09:00', { finish: true });
    engine.register('/waiter');
    expect(engine.unit('/waiter/w').status).toBe(status);
  });

  it('do not take an unregistered target for one without a run', () => {
    const engine = estate('eun=/b', 'nmg=y');
    engine.register('/waiter');
    expect(engine.open).toEqual([]);
  });

  it("pair the day's second run with the target's second", () => {
    const engine = estate('eun=/b');
    engine.register('/b');
    engine.register('/waiter');
    engine.finish();
    engine.register('/waiter');
    expect(engine.open).toEqual([]);
    engine.register('/b');
    engine.end('/b/z');
    expect(engine.open).toEqual(['/waiter/w']);
  });

  it('are met by a bypassed target, and can be switched off', () => {
    const engine = estate('eun=/a/y', 'eun=/b');
    engine.register('/waiter');
    engine.register('/a');
    engine.changePlan('/a/y', { start: { kind: 'cancel' } });
    engine.finish();
    expect(why(engine)).toBe('it waits for /b, which is not registered');
    engine.changePlan('/waiter/w', { wait: { target: '/b', enabled: false } });
    expect(engine.open).toEqual(['/waiter/w']);
  });

  it('keep a failure beyond rg, and do not take it for no run', () => {
    const engine = estate('eun=/b', 'nmg=y');
    engine.register('/b');
    engine.finish({ z: 1 });
    engine.register('/waiter');
    engine.passTo('05-11 09:00');
    engine.register('/b');
    engine.finish();
    expect(why(engine)).toBe('it waits for /b, which is abnormal in @A100');
  });

  it('hold a root jobnet in time-wait, night after night', () => {
    const engine = new TestEngine([
      net('late', ...daily('23:00'), job('x')),
      net('early', ...daily('22:00'), 'eun=/late', job('y')),
    ]);
    engine.plan('/early');
    engine.plan('/late');
    engine.passTo('05-10 22:30', { finish: true });
    expect(engine.history('/early')).toEqual(['05-10 22:00 time-wait']);
    engine.passTo('05-12 00:00', { finish: true });
    expect(engine.launched).toEqual(['/late/x', '/early/y', '/late/x', '/early/y']);
  });
});

describe('jobnet connectors', () => {
  const caller = (...keys: string[]) =>
    net('main', 'a>con>b', ...jobs('a b'), unit('con', 'nc', 'ncr=/target', ...keys));
  const target = (...keys: string[]) =>
    net('target', 'ncl=y', 'ncn=/main/con', ...keys, job('t', 'wth=0', 'tho=4'));

  it('start a synchronous target, and end as it does', () => {
    const engine = new TestEngine([caller(), target('ncs=y')]);
    engine.register('/target');
    engine.register('/main');
    expect(engine.open).toEqual(['/main/a']);
    engine.finish({ t: 4 });
    expect(engine.launched).toEqual(['/main/a', '/target/t', '/main/b']);
    expect(engine.statuses('/main')).toMatchObject({ main: 'warning', con: 'warning' });
    expect(engine.state.calls.size).toBe(0);
  });

  it('pass an asynchronous target that has already ended', () => {
    const engine = new TestEngine([caller(), target()]);
    engine.register('/target');
    engine.finish();
    engine.register('/main');
    engine.finish();
    expect(engine.unit('/main').status).toBe('normal');
  });

  it('wait for a target that is registered later, and for the rerun of a failed one', () => {
    const engine = new TestEngine([caller(), target('ncs=y')]);
    engine.register('/main');
    engine.finish();
    engine.register('/target');
    engine.finish({ t: 8 });
    expect(engine.statuses('/main')).toMatchObject({ main: 'AB-cont', con: 'AB-cont', b: 'term-wait' });
    engine.step({ kind: 'rerun', unit: engine.ref('/target'), mode: 'abnormal-job' });
    engine.finish();
    expect(engine.statuses('/main')).toMatchObject({ main: 'normal', con: 'normal', b: 'normal' });
  });

  it("are bypassed on a day that the target's schedule leaves out", () => {
    const engine = new TestEngine([caller(), target('sd=2027/05/20')]);
    engine.plan('/target');
    engine.register('/main');
    engine.finish();
    expect(engine.statuses('/main')).toMatchObject({ main: 'normal', con: 'bypass', b: 'normal' });
  });

  it.each([
    ['does not name them', [caller(), net('target')]],
    ['does not exist', [caller()]],
    ['is in an unknown service', [caller('ncex=y', 'nchn="manager"', 'ncsv=NOWHERE')]],
  ])('end abnormally when the target %s', (_, definitions) => {
    const engine = new TestEngine(definitions);
    engine.register('/main');
    engine.finish();
    expect(engine.statuses('/main')).toMatchObject({ main: 'abnormal', con: 'abnormal', b: 'unexec' });
  });

  it('are not bypassed when their failed target is older than rg', () => {
    const engine = new TestEngine([caller(), target(...daily('09:00'))]);
    engine.plan('/target');
    engine.register('/main');
    engine.finish({ t: 8 });
    engine.passTo('05-12 12:00', { finish: true });
    expect(engine.launched).not.toContain('/main/b');
  });

  it('work across scheduler services', () => {
    const one = new TestEngine(caller('ncex=y', 'nchn="manager"', 'ncsv=AJSROOT2'));
    const two = new TestEngine(target('ncs=y', 'ncex=y', 'nchn="manager"', 'ncsv=AJSROOT1'), {}, 'AJSROOT2');
    const deliver = (from: TestEngine, to: TestEngine) => {
      for (const effect of from.effects.splice(0))
        if (effect.kind === 'send') to.step({ kind: 'message', message: effect.message });
    };
    two.register('/target');
    one.register('/main');
    one.finish();
    expect(two.open).toEqual([]);
    deliver(one, two);
    two.finish();
    expect(one.open).toEqual([]);
    deliver(two, one);
    expect(one.open).toEqual(['/main/b']);
  });

  it('end with a kill of their jobnet, and leave no call behind', () => {
    const engine = new TestEngine([caller(), target()]);
    engine.register('/main');
    engine.finish();
    engine.step({ kind: 'kill', unit: engine.ref('/main') });
    expect(engine.statuses('/main')).toMatchObject({ main: 'kill', con: 'kill', b: 'unexec' });
    expect(engine.state.calls.size).toBe(0);
  });
});

describe('delay monitoring', () => {
  const delays = (engine: TestEngine) =>
    engine.log
      .filter(({ occasion }) => occasion.endsWith('delayed'))
      .map(({ occasion, path }) => `${occasion} ${path}`);

  it('flags late starts and ends, on the unit and above it, and stops nothing', () => {
    const sub = net('sub', ...daily('22:00'), 'de=n', 'sy=M10', job('b', 'fd=5'));
    const engine = new TestEngine(
      net('net', ...daily('22:00'), 'sy=22:00', 'ey=23:00', 'a>sub', job('a'), sub),
    );
    engine.plan('/net');
    engine.passTo('05-10 22:30');
    expect(delays(engine)).toEqual(['jobnet-start-delayed /net/sub']);
    engine.end('/net/a');
    engine.start('/net/sub/b');
    engine.passTo('05-10 23:30');
    engine.finish();
    expect(delays(engine).slice(1)).toEqual(['job-end-delayed /net/sub/b', 'jobnet-end-delayed /net']);
    expect(engine.unit('/net')).toMatchObject({
      status: 'normal',
      delays: ['nested-start', 'nested-end', 'end'],
    });
  });

  it('says nothing of a run that is on time, and leaves no timer of it', () => {
    const engine = new TestEngine(
      net('net', 'sd=en', 'st=22:00', 'sy=C5', 'ey=23:00', 'fd=30', job('a', 'etm=9')),
    );
    engine.plan('/net');
    engine.passTo('05-10 22:01', { finish: true });
    expect(delays(engine)).toEqual([]);
    expect(engine.state.timers.size).toBe(0);
  });
});
