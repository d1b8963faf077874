import { job, jobs, net, running, TestEngine, unit } from '../../engine.fixture.ts';

const finish = { finish: true };
const file = (name: string, ...keys: string[]) => unit(name, 'flwj', `flwf="/in/${name}"`, ...keys);
const passing = (name: string, macro = 'AJS2F') => file(name, `jpoif=?${macro}?:FLFNAME`);
const came = (FLFNAME: string, code = 0) => ({ kind: 'exited', code, facts: { FLFNAME } });

describe('an event job', () => {
  it('passes its values down its own branch and into nested jobnets, and the later of two wins', () => {
    const engine = new TestEngine(
      net(
        'net',
        'one>a>sub>join',
        'two>b>join',
        passing('one'),
        passing('two'),
        ...jobs('a b join'),
        net('sub', job('c')),
      ),
    );
    const value = (path: string) => engine.dispatch(path).task.macros.AJS2F;
    engine.register('/net', { macros: { AJS2F: 'registered' } });
    engine.end('/net/two', came('first'));
    engine.passTo('05-10 09:01');
    engine.end('/net/one', came('second\nline'));
    engine.end('/net/a');
    expect([value('/net/b'), value('/net/sub/c')]).toEqual(['first', 'second line']);
    engine.end('/net/sub/c');
    engine.end('/net/b');
    expect(value('/net/join')).toBe('second line');
  });

  it.each([
    [came('x', 1), 'normal', 1],
    [came('x', 23), 'abnormal', 23],
    [came('x', 55), 'abnormal', 55],
    [came('x'.repeat(5000)), 'normal', 5],
  ])('ends by the code of its watcher (case %#)', (outcome, status, code) => {
    const engine = running(passing('w'));
    engine.end('/net/w', outcome);
    expect(engine.unit('/net/w')).toMatchObject({ status, code });
  });

  it.each([
    ['kl', 'kill', 17],
    ['nr', 'normal', 7],
    ['wr', 'warning', 12],
    ['an', 'abnormal', 25],
  ])('that times out with ets=%s ends %s, and its watch is withdrawn', (ets, status, code) => {
    const engine = running(file('w', 'etm=5', `ets=${ets}`, 'jpoif=?AJS2T?:CMTMOUT'));
    engine.start('/net/w');
    engine.passTo('05-10 09:05');
    expect(engine.dispatch('/net/w').kill).toBeDefined();
    engine.finish();
    expect(engine.unit('/net/w')).toMatchObject({ status, code, eventMacros: { AJS2T: { value: 't' } } });
  });

  it('for an interval waits that long, unless it is killed', () => {
    const engine = running(
      'wait>a',
      unit('wait', 'tmwj', 'tmitv=10'),
      unit('other', 'tmwj', 'tmitv=99'),
      job('a'),
    );
    engine.step({ kind: 'kill', unit: engine.ref('/net/other') });
    engine.passTo('05-10 09:09');
    expect(engine.open).toEqual([]);
    engine.passTo('05-10 09:10');
    expect(engine.open).toEqual(['/net/a']);
    expect(engine.unit('/net/other')).toMatchObject({ status: 'kill', code: 18 });
    expect(engine.state.timers.size).toBe(0);
  });
});

describe('an OR job', () => {
  const race = () =>
    running(
      'one>or>a',
      'two>or',
      passing('one'),
      unit('two', 'tmwj', 'tmitv=10'),
      unit('or', 'orj'),
      job('a'),
    );

  it('goes on with the first event, and bypasses the others', () => {
    const engine = race();
    engine.end('/net/one', came('name', 1));
    expect(engine.statuses('/net')).toMatchObject({ or: 'normal', two: 'bypass' });
    expect([engine.unit('/net/or').code, engine.dispatch('/net/a').task.macros]).toEqual([
      1,
      { AJS2F: 'name' },
    ]);
  });

  it('withdraws the watch that lost, and ignores what it says afterwards', () => {
    const engine = race();
    engine.start('/net/one');
    engine.passTo('05-10 09:10');
    expect(engine.dispatch('/net/one').kill).toBeDefined();
    engine.end('/net/one', came('late'));
    engine.finish();
    expect(engine.statuses('/net')).toEqual({
      net: 'normal',
      one: 'bypass',
      two: 'normal',
      or: 'normal',
      a: 'normal',
    });
  });

  it('is not run after an abnormal event job, and waits for that job again in a rerun', () => {
    const engine = race();
    engine.end('/net/one', came('', 55));
    expect(engine.statuses('/net')).toMatchObject({ net: 'abnormal', or: 'unexec', two: 'bypass' });
    engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'abnormal-job' });
    expect(engine.open).toEqual(['/net/one']);
  });
});

describe('a start condition', () => {
  const triggered = (keys: string[], condition: string[]) =>
    net(
      'net',
      'sd=en',
      'st=10:00',
      'cy=(1,d)',
      'rg=20',
      ...keys,
      unit('.CONDITION', 'rc', ...condition),
      job('a'),
    );
  const ALWAYS = ['wc=un', 'wt=un'];

  function monitoring(keys: string[], condition: string[], ...others: string[]) {
    const engine = new TestEngine([triggered(keys, condition), ...others]);
    engine.plan('/net');
    engine.passTo('05-10 10:00');
    let sequence = 0;
    const fire = (name: string, FLFNAME = name, again = false) => {
      const { attemptId } = engine.dispatch(`/net/.CONDITION/${name}`);
      engine.step({
        kind: 'report',
        report: { kind: 'fired', attemptId, sequence: again ? sequence : ++sequence, facts: { FLFNAME } },
      });
    };
    const statuses = () => engine.runs('/net').map(({ root }) => root.status);
    /** Ends the job as often as it starts, and gives the macro variables of each start. */
    const work = (code = 0) => {
      const seen = [];
      while (engine.open.includes('/net/a')) {
        seen.push(engine.dispatch('/net/a').task.macros);
        engine.end('/net/a', code);
      }
      return seen;
    };
    return { engine, fire, statuses, work };
  }

  it('gives one run for each event, in order, with its own values', () => {
    const { fire, statuses, work } = monitoring(ALWAYS, [passing('w')]);
    expect(statuses()).toEqual(['monitoring', 'condition-wait', 'time-wait']);
    for (const name of ['1', '2', '3']) fire('w', name);
    fire('w', '3', true);
    expect(work()).toEqual([{ AJS2F: '1' }, { AJS2F: '2' }, { AJS2F: '3' }]);
    expect(statuses()).toEqual(['monitoring', 'normal', 'normal', 'normal', 'condition-wait', 'time-wait']);
  });

  it('with AND fills the oldest generation first', () => {
    const { fire, work } = monitoring(ALWAYS, ['cond=and', passing('x', 'AJS2X'), passing('y', 'AJS2Y')]);
    fire('x', 'x1');
    fire('x', 'x2');
    expect(work()).toEqual([]);
    fire('y', 'y1');
    fire('y', 'y2');
    expect(work()).toEqual([
      { AJS2X: 'x1', AJS2Y: 'y1' },
      { AJS2X: 'x2', AJS2Y: 'y2' },
    ]);
  });

  it('with OR takes any event, and ends at its count with the runs still queued', () => {
    const { engine, fire, statuses, work } = monitoring(['wc=2', 'wt=un'], ['cond=or', file('x'), file('y')]);
    for (const name of ['x', 'y', 'x']) fire(name);
    expect(statuses()).toEqual(['monitor-normal', 'running', 'condition-wait', 'time-wait']);
    expect(engine.dispatch('/net/.CONDITION/x').kill).toBeDefined();
    expect(work()).toHaveLength(2);
  });

  it.each([['wt=10:30'], ['wt=30']])(
    'ends at %s, and deletes the generation that was not triggered',
    (until) => {
      const { engine, fire, statuses } = monitoring(['wc=un', until], [file('x'), file('y')]);
      fire('x');
      engine.passTo('05-10 10:29');
      expect(statuses()[0]).toBe('monitoring');
      engine.passTo('05-10 10:30');
      expect(statuses()).toEqual(['unexec-monitor', 'time-wait']);
    },
  );

  it.each([
    ['etn=n', 3],
    ['etn=y', 4],
  ])('of an interval with %s fires %i times in 35 minutes', (atOnce, count) => {
    const { engine } = monitoring(['wc=un', 'wt=35'], [unit('every', 'tmwj', 'tmitv=10', atOnce)]);
    engine.passTo('05-10 12:00', finish);
    expect(engine.launched).toHaveLength(count);
  });

  it.each([
    [['mp=y'], [], ['running', 'running']],
    [[], ['cgs=y'], ['running', 'condition-wait']],
    [[], ['cgs=n'], ['running', 'exec-deffer']],
  ])('with %j %j meets a second event as %j', (keys, condition, expected) => {
    const { fire, statuses } = monitoring([...ALWAYS, ...keys], [...condition, file('w')]);
    fire('w');
    fire('w');
    expect(statuses().slice(1, 3)).toEqual(expected);
  });

  it.each([
    ['m', 'monitoring'],
    ['w', 'time-wait'],
    ['s', 'exec-deffer'],
  ])("with mcs=%s leaves the next day's generation %s", (mcs, status) => {
    const { engine } = monitoring(ALWAYS, [`mcs=${mcs}`, file('w')]);
    engine.passTo('05-11 10:00');
    expect(engine.runs('/net')[2].root.status).toBe(status);
    expect(engine.log.filter(({ occasion }) => occasion === 'monitoring-queued')).toHaveLength(
      mcs === 'w' ? 1 : 0,
    );
  });

  it.each([
    ['exec', ['monitoring', 'abnormal', 'running', 'condition-wait']],
    ['hold', ['monitoring', 'abnormal', 'holding', 'condition-wait']],
    ['stop', ['monitor-close', 'abnormal', 'running', 'condition-wait']],
  ])('with ab=%s follows a failed run by %j', (ab, expected) => {
    const { engine, fire, statuses } = monitoring(ALWAYS, [`ab=${ab}`, file('w')]);
    for (const name of ['1', '2', '3']) fire('w', name);
    engine.end('/net/a', 1);
    expect(statuses().slice(0, 4)).toEqual(expected);
  });

  it('is closed by a kill, or by a watch that cannot go on', () => {
    const killed = monitoring(ALWAYS, [file('w')]);
    killed.engine.step({ kind: 'kill', unit: killed.engine.ref('/net', '@A100') });
    expect(killed.statuses()).toEqual(['monitor-close', 'time-wait']);

    const { engine } = monitoring(ALWAYS, [file('w')]);
    engine.end('/net/.CONDITION/w', { kind: 'exited', code: 55, reason: { en: 'no access', ja: '' } });
    expect(engine.unit('/net', '@A100')).toMatchObject({
      status: 'monitor-close',
      reason: { en: '/net/.CONDITION/w stopped watching: no access' },
    });
  });

  it('is closed when the host of a watch is given up on', () => {
    const { engine, statuses } = monitoring(ALWAYS, [file('w')]);
    const { attemptId } = engine.dispatch('/net/.CONDITION/w');
    engine.step({ kind: 'abandon', attemptId, reason: { en: 'silent', ja: '' } });
    expect(statuses()).toEqual(['monitor-close', 'time-wait']);
  });

  it('with a job that Yakan cannot run closes at once, and runs nothing', () => {
    const { engine, statuses } = monitoring(ALWAYS, [unit('w', 'ntwj')]);
    expect([statuses(), engine.launched]).toEqual([['monitor-close', 'time-wait'], []]);
  });

  it('applies to an immediate run only when asked for', () => {
    const engine = new TestEngine(triggered(ALWAYS, [file('w')]));
    engine.register('/net');
    engine.finish();
    engine.register('/net', { monitoring: { count: 1, until: { kind: 'unlimited' } } });
    expect(engine.launched).toEqual(['/net/a', '/net/.CONDITION/w']);
  });

  it.each([
    [0, [], true],
    [1, [], false],
    [1, ['ega=exec'], true],
    [undefined, [], false],
    [undefined, ['uem=y'], true],
  ])('whose run exits %s meets a wait condition with %j: %s', (code, keys, met) => {
    const { engine, fire, work } = monitoring(
      ['wc=un', 'wt=30'],
      [file('w')],
      net('waiter', job('z', 'eun=/net', ...keys)),
    );
    engine.register('/waiter');
    if (code !== undefined) fire('w');
    work(code);
    expect(engine.open).not.toContain('/waiter/z');
    engine.passTo('05-10 10:30');
    expect(engine.open.includes('/waiter/z')).toBe(met);
  });
});
