import { dayOf, type JobGroup, rootGroup } from '@yakan/core-model';
import { parseDefinition } from '@yakan/definition-parser';
import { job, jobs, net, TestEngine, unit } from '../../engine.fixture.ts';
import { impactOf } from '../../impact/impact.ts';
import { dateChanges } from '../../preview/date-changes.ts';
import { previewEdits } from '../../preview/preview-edits.ts';

function tree(...texts: string[]): JobGroup {
  const { units, diagnostics } = parseDefinition(texts.join(''), { file: 'test.def' });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return rootGroup(units);
}

const rules = (...times: string[]) =>
  times.flatMap((time, at) => [`sd=${at + 1},2027/05/01`, `st=${at + 1},${time}`, `cy=${at + 1},(1,d)`]);
const daily = (times: string[], ...parts: string[]) => net('net', 'rg=20', ...rules(...times), ...parts);
const apply = (engine: TestEngine, text: string) =>
  engine.step({ kind: 'define', definitions: tree(text), fromNextRun: true });

describe('edits from the next run', () => {
  it('leaves a running run its units, and gives the next one the new ones under its old ID', () => {
    const engine = new TestEngine(daily(['10:00'], ...jobs('a b'), 'a>b'));
    engine.plan('/net');
    engine.passTo('05-10 10:00');
    const ids = engine.runs('/net').map(({ execId }) => execId);
    apply(engine, daily(['10:00'], ...jobs('a c'), 'c>a'));
    expect(engine.runs('/net').map(({ execId }) => execId)).toEqual(ids);
    engine.passTo('05-11 11:00', { finish: true });
    expect(engine.launched).toEqual(['/net/a', '/net/b', '/net/c', '/net/a']);
  });

  it('forgets what a pending run knew of a unit that was replaced, and keeps the holds of the others', () => {
    const late = net('late', 'sd=2027/05/01', 'cy=(1,d)', 'ey=10:30', job('x'));
    const engine = new TestEngine(daily(['10:00'], net('a', 'sd=0,ud'), late, job('b')));
    engine.plan('/net');
    engine.changePlan('/net/b', { hold: true });
    apply(engine, daily(['10:00'], job('a'), job('b')));
    engine.passTo('05-10 11:00', { finish: true });
    expect(engine.statuses('/net')).toMatchObject({ a: 'normal', b: 'holding' });
  });

  it('plans an added nested jobnet in the runs of a fixed registration', () => {
    const engine = new TestEngine(daily(['10:00'], job('a')));
    engine.register('/net', { timing: { kind: 'fixed', futureGenerations: 3 } });
    apply(engine, daily(['22:00'], job('a'), net('once', 'sd=2027/05/11', job('x'))));
    engine.passTo('05-13 23:00', { finish: true });
    expect(engine.launched.filter((path) => path === '/net/once/x')).toHaveLength(1);
    expect(engine.history('/net').slice(0, 4)).toEqual(
      ['10 10:00', '11 10:00', '12 10:00', '13 22:00'].map((time) => `05-${time} normal`),
    );
  });

  it.each([
    ['later, after the run', [['22:00']], ['10:00']],
    ['later twice', [['22:00'], ['23:00']], ['10:00']],
    ['earlier, after the run', [['08:00']], ['10:00']],
    ['kept, with a second time before it in the rules', [['22:00', '10:00']], ['10:00', '22:00']],
    ['made two', [['20:00', '22:00']], ['10:00', '22:00']],
  ])('makes the right runs on the day when the time is %s', (_, edits, expected) => {
    const engine = new TestEngine(daily(['10:00'], job('a')));
    engine.plan('/net');
    engine.passTo('05-10 12:00', { finish: true });
    for (const times of edits) apply(engine, daily(times, job('a')));
    engine.passTo('05-11 23:59', { finish: true });
    const on = (date: string) => engine.history('/net').filter((line) => line.startsWith(date));
    expect(on('05-10')).toEqual(expected.map((time) => `05-10 ${time} normal`));
    expect(on('05-11')).toHaveLength(edits.at(-1)!.length);
  });

  it('says beforehand that a run moved into the past starts at once, and then starts it', () => {
    const engine = new TestEngine(daily(['22:00'], job('a')));
    engine.plan('/net');
    const earlier = daily(['08:00'], job('a'));
    const today = { first: dayOf(2027, 5, 10), last: dayOf(2027, 5, 10) };
    expect(
      previewEdits(engine.view, { definitions: tree(earlier), fromNextRun: true }, today).registered,
    ).toMatchObject([{ nextRun: { after: '2027-05-10T08:00:00.000+09:00' }, startsAtOnce: true }]);
    apply(engine, earlier);
    engine.passTo('05-10 23:00', { finish: true });
    expect(engine.launched).toEqual(['/net/a']);
  });

  it('refuses a suspended jobnet', () => {
    const engine = new TestEngine(daily(['22:00'], job('a')));
    engine.plan('/net');
    engine.step({ kind: 'suspend', path: '/net', evenIfRunning: false });
    expect(() => apply(engine, daily(['22:00'], job('b')))).toThrow('/net is suspended');
  });
});

describe('changed run dates', () => {
  const period = { first: dayOf(2027, 5, 10), last: dayOf(2027, 5, 16) };
  const changes = (before: JobGroup, after: JobGroup) =>
    dateChanges({ before, after, period, zone: 'Asia/Tokyo', hours: 48 }).map(
      ({ path, because, added, removed, moved }) =>
        [
          path,
          `(${because})`,
          ...[added, removed, moved].flatMap((runs, at) => runs.map(({ date }) => '+-~'[at] + date.slice(8))),
        ].join(' '),
    );

  it('finds jobnets that change only through an inherited or a named calendar', () => {
    const site = (closed: string) =>
      tree(
        unit('cal', 'g', closed, net('inside', ...rules('10:00'))),
        net('named', 'jc=/cal', ...rules('10:00')),
        net('outer', ...rules('10:00'), net('nested', 'jc=/cal', ...rules('11:00'))),
      );
    expect(changes(site('cl=su'), site('cl=2027/05/12'))).toEqual([
      '/cal/inside (/cal) +16 -12',
      '/named (/cal) +16 -12',
      '/outer/nested (/cal) +16 -12',
    ]);
  });

  it('finds one that changes only through an exclusive schedule', () => {
    const site = (date: string) =>
      tree(net('day', 'ejn=month', ...rules('10:00')), net('month', `sd=${date}`));
    expect(changes(site('2027/05/11'), site('2027/05/13'))).toEqual([
      '/day (/month) +11 -13',
      '/month (/month) +13 -11',
    ]);
  });

  it('tells a new time from a new date, and says nothing of rules that give the same runs', () => {
    const once = (...keys: string[]) => tree(net('net', 'sd=2027/05/11', ...keys));
    expect(changes(once('st=10:00'), once('st=11:00'))).toEqual(['/net (/net) ~11']);
    expect(changes(once('st=10:00'), once('st=+10:00', 'sh=af'))).toEqual([]);
  });

  it('reports rules that can no longer be worked out', () => {
    const named = net('named', 'jc=/cal', ...rules('10:00'));
    const [change] = dateChanges({
      before: tree(unit('cal', 'g'), named),
      after: tree(named),
      period,
      zone: 'UTC',
      hours: 48,
    });
    expect(change).toMatchObject({
      counts: { removed: 7 },
      fault: { en: expect.stringContaining('no such job group') },
    });
  });
});

describe('impact', () => {
  const site = (synchronous: string) =>
    tree(
      net('a', ...jobs('first side last'), net('mid', ...jobs('x y'), 'x>y'), 'first>mid>last'),
      net(
        'b',
        job('waits', 'eun=/a/mid/y', 'eun=/gone'),
        job('free'),
        unit('send', 'evsj', 'evsid=1A'),
        'waits>send',
      ),
      net('c', ...jobs('before after'), unit('link', 'nc', 'ncr=/a'), 'before>link>after'),
      net('d', unit('.CONDITION', 'rc', unit('hear', 'evwj', 'evwid=1A:0')), job('z')),
      net('e', 'ncl=y', 'ncn=/f/link', synchronous, job('q')),
      net('f', job('p'), unit('link', 'nc', 'ncr=/e'), 'p>link'),
    );
  const paths = (units: readonly { path: string }[]) =>
    units
      .map(({ path }) => path)
      .sort()
      .join(' ');

  it('goes through nesting, wait conditions, connectors and events, and not into what runs alongside', () => {
    const { upstream, downstream } = impactOf(site('ncs=n'), '/a/mid/x');
    expect(paths(upstream)).toBe('/a /a/first /a/mid');
    expect(paths(downstream)).toBe(
      '/a /a/last /a/mid /a/mid/y /b /b/send /b/waits /c /c/after /c/link /d /d/.CONDITION/hear /d/z',
    );
  });

  it('says where the trail leaves the definitions', () => {
    expect(impactOf(site('ncs=n'), '/d/z').outside).toEqual([
      { path: '/b/waits', tie: 'wait-condition', target: '/gone' },
      { path: '/d/.CONDITION/hear', tie: 'event', target: '0000001A' },
    ]);
  });

  it('puts a connector before its jobnet only if that waits for it', () => {
    expect(paths(impactOf(site('ncs=y'), '/e').upstream)).toBe('/f /f/link /f/p');
    expect(paths(impactOf(site('ncs=n'), '/e').upstream)).toBe('');
  });
});
