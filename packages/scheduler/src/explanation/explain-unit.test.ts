import { at, job, jobs, net, running, TestEngine, unit } from '../engine.fixture.ts';
import { takeSnapshot } from '../rehearsal/snapshot.ts';
import { day } from '../schedule/timetable.fixture.ts';
import { explainDefinition, explainUnit, questionAbout } from './explain-unit.ts';

const daily = (time: string) => ['sd=2027/01/01', `st=${time}`, 'cy=(1,d)'];

function findings({ view, log }: TestEngine, path: string, date?: string) {
  const question = questionAbout(view, path, date && day(`2027-${date}`));
  const ofDay = log.filter(({ executionDay }) => executionDay === question.day);
  const lastEvents = log.filter((entry) => entry.occasion === 'jobnet-cancelled').reverse();
  return explainUnit(view, question, { ofDay, lastEvents }).findings;
}

const why = (engine: TestEngine, path: string, date?: string) =>
  findings(engine, path, date)
    .map(({ answer }) => answer.en)
    .join('\n');
const chain = (engine: TestEngine, path: string) =>
  findings(engine, path)[0].causes.map((cause) => cause.path);

function planned(...parts: string[]) {
  const engine = new TestEngine(net('net', ...daily('22:00'), ...parts));
  engine.plan('/net');
  return engine;
}

describe('a day without a generation', () => {
  it('has no occurrence', () => {
    const closed = [1, 2, 3, 4, 5].map((date) => `cl=2027/05/0${date}`);
    const monthly = net('net', 'sd=2027/05/03', 'cy=(1,m)', 'sh=af', 'shd=2', job('a'));
    const engine = new TestEngine(unit('accounts', 'g', ...closed, monthly));
    expect(findings(engine, '/accounts/net/a', '05-03')).toMatchObject([
      {
        verdict: 'not-scheduled',
        answer: {
          en: 'not run on 2027-05-03: rule 1 fell on 2027-05-03, a closed day (closed by /accounts), and no open day lies within shd=2',
          ja: expect.stringContaining('shd=2) 以内に運用日がありません'),
        },
      },
    ]);
  });

  it('is not registered, or only later, or only for an immediate run', () => {
    const engine = new TestEngine(net('net', ...daily('22:00'), job('a')));
    expect(why(engine, '/net')).toContain('but /net is not registered');
    engine.register('/net');
    expect(why(engine, '/net', '05-11')).toContain('only for immediate or fixed runs');
    engine.plan('/net');
    expect(why(engine, '/net', '05-09')).toContain('registered only at 2027-05-10 09:00:00');
  });

  it('is still to come, with or without a nested jobnet', () => {
    const engine = planned(net('monthly', 'sd=2027/05/31', 'st=23:00', 'ln=1', job('a')));
    expect(why(engine, '/net', '05-20')).toMatch(
      /^planned for 2027-05-20: \/net is due at 2027-05-20 22:00:00/,
    );
    expect(why(engine, '/net/monthly/a', '05-31')).toContain(
      '/net/monthly starts no earlier than 2027-05-31 23:00:00',
    );
    for (const date of ['05-10', '05-20'])
      expect(why(engine, '/net/monthly/a', date)).toMatch(
        /^left out on .*\/net\/monthly is not scheduled on/,
      );
  });

  it('is kept back by an earlier run that cannot start', () => {
    const engine = planned('ha=y', 'cd=un', job('a'));
    engine.passTo('05-12 09:00');
    expect(why(engine, '/net', '05-11')).toContain('of 2027-05-10 comes first, and its definition holds it');
  });

  it('has a broken calendar', () => {
    const engine = new TestEngine(net('net', ...daily('22:00'), 'jc=/none', job('a')));
    expect(findings(engine, '/net')).toMatchObject([
      { verdict: 'unplanned', answer: { en: expect.stringContaining('(jc)') } },
    ]);
  });

  it('was moved to another', () => {
    const engine = planned(job('a'));
    engine.changePlan('/net', {
      start: { kind: 'move', to: { day: day('2027-05-13') }, replace: true, withNested: false },
    });
    expect(why(engine, '/net', '05-10')).toContain('it was moved to 2027-05-13');
  });

  it('was cancelled, until that is undone', () => {
    const engine = planned(job('a'));
    engine.changePlan('/net', { start: { kind: 'cancel' } });
    expect(why(engine, '/net/a')).toBe(
      'cancelled on 2027-05-10 (@A100): tester cancelled it (ajsplan -p) at 2027-05-10 09:00:00',
    );
    engine.changePlan('/net', { start: { kind: 'undo' } });
    expect(findings(engine, '/net/a')).toMatchObject([{ verdict: 'planned' }]);
  });

  it('came after ajsleave', () => {
    const engine = planned(job('a'));
    engine.step({ kind: 'leave', path: '/net', scope: 'all' });
    expect(why(engine, '/net', '05-12')).toContain(
      'not registered for execution (at 2027-05-10 09:00:00, its registration was cancelled',
    );
  });

  it('is told from the log once retention has taken the generation', () => {
    const engine = planned(...jobs('a b'), 'a>b');
    engine.passTo('05-11 23:00');
    engine.end('/net/a', 8);
    engine.passTo('05-14 09:00', { finish: true });
    expect(engine.history('/net')).toEqual(['05-13 22:00 normal', '05-14 22:00 time-wait']);
    expect(why(engine, '/net/a', '05-10')).toBe(
      'ran on 2027-05-10 (@A100): it ended abnormal with code 8 at 2027-05-11 23:00:00',
    );
    expect(why(engine, '/net/b', '05-10')).toMatch(/^not executed .*\/net\/a: it ended abnormal with code 8/);
    expect(why(engine, '/net/b', '05-11')).toMatch(/^skipped .*was still going \(ms=sch\)/);
  });

  it('admits that nothing is on record', () => {
    const engine = planned(job('a'));
    engine.passTo('05-14 09:00', { finish: true });
    engine.effects.length = 0;
    expect(findings(engine, '/net', '05-11')).toMatchObject([{ verdict: 'no-record' }]);
  });

  it('is explained from the definitions alone', () => {
    const { view } = new TestEngine(net('net', ...daily('22:00'), job('a')));
    const explained = explainDefinition(view, questionAbout(view, '/net/a', undefined));
    expect(explained).toMatchObject({
      path: '/net/a',
      date: '2027-05-10',
      findings: [{ verdict: 'planned' }],
    });
  });
});

describe('a run that is still to come', () => {
  const verdicts = (engine: TestEngine, path: string, date?: string) =>
    findings(engine, path, date).map(({ verdict }) => verdict);
  function site(...texts: string[]) {
    const engine = new TestEngine(texts);
    for (const { name } of engine.state.definitions.children) engine.plan(`/${name}`);
    return engine;
  }

  it('is not promised again when its time is moved to later on a day that has had it', () => {
    const engine = planned(job('a'));
    engine.passTo('05-10 22:30', { finish: true });
    const { state } = new TestEngine(net('net', ...daily('23:00'), job('a')));
    engine.step({ kind: 'define', definitions: state.definitions, fromNextRun: true });
    expect(verdicts(engine, '/net')).toEqual(['ran']);
    expect(why(engine, '/net', '05-11')).toContain('23:00:00');
  });

  it.each(['05-10', '05-11', '05-15', '12-18'])('waits in vain on %s for a jobnet without a run', (date) => {
    const feed = net('feed', 'sd=2027/05/12', 'cy=(1,w)', 'st=26:00', job('a'));
    const engine = site(feed, net('net', ...daily('23:00'), 'eun=/feed', job('b')));
    expect(findings(engine, '/net/b', date)).toMatchObject([
      {
        verdict: 'not-expected',
        answer: { en: expect.stringContaining('/feed, which has no run on this execution day') },
      },
    ]);
    for (const wednesday of ['05-12', '12-15'])
      expect(verdicts(engine, '/net/b', wednesday)).toEqual(['planned']);
  });

  it('is not disturbed on a far day by the days that are not played', () => {
    const waiter = net('net', ...daily('22:00'), job('b', 'eun=/feed/a'));
    const engine = site(net('feed', ...daily('30:00'), job('a')), waiter);
    for (const date of ['05-13', '05-17', '05-18', '05-19', '05-20', '11-30'])
      expect(why(engine, '/net/b', date)).toMatch(/^planned .*\/net is due at/);
  });

  it('is held, suspended or suppressed', () => {
    expect(why(planned(job('a', 'ha=y')), '/net/a')).toMatch(
      /^not expected .*@A100.*its definition holds it/,
    );
    const engine = planned(job('a'));
    engine.step({ kind: 'suspend', path: '/net', evenIfRunning: false });
    expect(why(engine, '/net', '05-12')).toMatch(/^not expected .*\/net is suspended/);
    engine.step({ kind: 'suppress', suppressed: true });
    expect(why(engine, '/net')).toMatch(/^not expected .*execution is suppressed/);
  });

  it('will be skipped behind a run that cannot end, which is called by its date', () => {
    const engine = planned(job('a', 'ha=y'));
    engine.changePlan('/net/a', { hold: false });
    expect(verdicts(engine, '/net/a')).toEqual(['planned']);
    expect(why(engine, '/net', '05-12')).toContain('the previous run, @2027-05-11, was still going');
  });

  it('follows a booked release, which takes one day away and gives another', () => {
    const weekly = (name: string, date: string) =>
      net(name, `sd=2027/05/${date}`, 'cy=(1,w)', 'st=23:00', job('a'));
    const engine = new TestEngine([weekly('net', '14'), weekly('next', '12')]);
    engine.plan('/net');
    engine.step({ kind: 'book-release', path: '/net', id: 'R2', source: '/next', at: at('05-11 12:00') });
    for (const date of ['05-14', '06-11'])
      expect(why(engine, '/net', date)).toMatch(/^not run on .*the release R2 will have replaced/);
    for (const date of ['05-12', '06-09']) expect(verdicts(engine, '/net/a', date)).toEqual(['planned']);
  });

  it('is not called off because another service cannot be asked', () => {
    const link = unit('link', 'nc', 'ncr=/target', 'ncex=y', 'nchn="manager"', 'ncsv="AJSROOT2"');
    expect(why(planned(link, job('a'), 'link>a'), '/net/a')).toMatch(/^planned .*another scheduler service/);
  });

  it('leaves the service as it was', () => {
    const engine = planned(job('a'));
    const before = takeSnapshot(engine.view);
    why(engine, '/net/a', '07-01');
    expect(takeSnapshot(engine.view)).toBe(before);
  });
});

describe('a start condition', () => {
  it('is explained by the event that it waits for', () => {
    const condition = unit('.CONDITION', 'rc', unit('file', 'flwj', 'flwf="/in/a"'));
    const engine = planned('wc=un', 'wt=23:00', condition, job('a'));
    expect(why(engine, '/net/a', '05-11')).toMatch(/^planned .*start condition is monitored from then on/);
    engine.passTo('05-10 22:10');
    for (const path of ['/net', '/net/a', '/net/.CONDITION/file']) {
      expect(why(engine, path)).toContain('it waits for file');
      expect(why(engine, path)).not.toMatch(/each other|left out/);
    }
    expect(findings(engine, '/net/a')).toHaveLength(1);
  });
});

describe('a unit in a generation', () => {
  it('waits for its time', () => {
    expect(why(planned(job('a')), '/net')).toBe(
      'planned for 2027-05-10 (@A100): it waits until 2027-05-10 22:00:00',
    );
  });

  it('waits behind parents and predecessors, down to a hold', () => {
    const engine = running(net('first', job('a', 'ha=y')), job('b'), net('last', job('c')), 'first>b>last');
    expect(chain(engine, '/net/last/c')).toEqual([
      '/net/last/c',
      '/net/last',
      '/net/b',
      '/net/first',
      '/net/first/a',
    ]);
    expect(why(engine, '/net/last/c')).toMatch(
      /^waiting .*behind that is \/net\/first\/a: its definition holds it/,
    );
  });

  it('is queued, runs, and waits for a retry', () => {
    const engine = running(job('a', 'abr=y', 'rei=5'));
    expect(why(engine, '/net/a')).toMatch(/^waiting .*queued since 2027-05-10 09:00:00/);
    engine.start('/net/a');
    expect(why(engine, '/net/a')).toMatch(/^running .*since 2027-05-10 09:00:00/);
    engine.end('/net/a', 3);
    expect(why(engine, '/net/a')).toContain(
      'failed with code 3 and is to be retried; it waits until 2027-05-10 09:05:00',
    );
  });

  it('waits for a job of another jobnet, which failed', () => {
    const engine = new TestEngine([net('one', ...jobs('a b'), 'a>b'), net('two', job('c', 'eun=/one/b'))]);
    engine.register('/one');
    engine.end('/one/a', 8);
    engine.register('/two');
    expect(chain(engine, '/two')).toEqual(['/two', '/two/c', '/one/b', '/one/a']);
    expect(why(engine, '/two')).toContain('behind that is /one/a (@A100): it ended abnormal with code 8');
  });

  it('waits in a circle', () => {
    const engine = new TestEngine([net('one', job('a', 'eun=/two/b')), net('two', job('b', 'eun=/one/a'))]);
    for (const path of ['/one', '/two']) engine.register(path);
    expect(why(engine, '/one/a')).toContain('these units wait for each other');
  });

  it('is a connector, whose target is held', () => {
    const engine = new TestEngine([
      net('caller', unit('link', 'nc', 'ncr=/target')),
      net('target', 'ncl=y', 'ncn=/caller/link', job('a', 'ha=y')),
    ]);
    for (const path of ['/target', '/caller']) engine.register(path);
    expect(chain(engine, '/caller/link')).toEqual(['/caller/link', '/target', '/target/a']);
  });

  it('was not executed, because of a job deep inside a predecessor', () => {
    const engine = running(net('first', ...jobs('ok bad')), job('b'), net('last', job('c')), 'first>b>last');
    engine.finish({ bad: 8 });
    expect(chain(engine, '/net/last/c')).toEqual([
      '/net/last/c',
      '/net/last',
      '/net/b',
      '/net/first',
      '/net/first/bad',
    ]);
    expect(findings(engine, '/net/last/c')).toMatchObject([{ verdict: 'not-executed', status: 'unexec' }]);
    expect(why(engine, '/net')).toMatch(
      /^ran on .*ended abnormal.*behind that is \/net\/first\/bad: .*code 8/,
    );
  });

  it('was passed over by a judgment', () => {
    const engine = running(job('a'), unit('if', 'jdj'), job('b'), 'a>if?b');
    engine.finish();
    expect(why(engine, '/net/b')).toMatch(/^left out .*the judgment of \/net\/if was not true/);
  });

  it('was skipped with its root', () => {
    const engine = planned(job('a'));
    engine.passTo('05-11 23:00');
    expect(why(engine, '/net/a', '05-11')).toMatch(/^skipped .*was still going/);
  });

  it('is still asked about after midnight, unless a date is given', () => {
    const engine = planned(job('a'));
    engine.passTo('05-11 03:00');
    expect(findings(engine, '/net').map(({ verdict }) => verdict)).toEqual(['running', 'planned']);
    expect(findings(engine, '/net', '05-11').map(({ verdict }) => verdict)).toEqual(['planned']);
  });

  it('is found in the root that a planning group has in operation', () => {
    const roots = ['old', 'new'].map((name) => net(name, ...daily('22:00'), job('a')));
    const engine = new TestEngine(unit('plan', 'g', 'gty=p', ...roots));
    engine.register('/plan/new', {
      timing: { kind: 'fixed', period: { from: day('2027-05-10'), to: day('2027-05-10') } },
    });
    expect(chain(engine, '/plan/a')).toEqual(['/plan/new/a', '/plan/new']);
  });
});

it('refuses a job group and an unknown unit', () => {
  const engine = planned(job('a'));
  expect(() => why(engine, '/')).toThrow('is not a jobnet');
  expect(() => why(engine, '/net/none')).toThrow('does not exist');
  expect(() => why(engine, '/none')).toThrow('does not exist');
});
