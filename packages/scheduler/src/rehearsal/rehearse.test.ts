import { formatWallTime } from '@yakan/core-model';
import { buildUnit } from '@yakan/definition-parser';
import { at, job, jobs, net, TestEngine, unit } from '../engine.fixture.ts';
import { day, tree } from '../schedule/timetable.fixture.ts';
import { requireScriptable } from './job-script.ts';
import { type Rehearsal, rehearseDefinitions, rehearseServices } from './rehearse.ts';
import { restoreSnapshot, takeSnapshot } from './snapshot.ts';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const daily = (time: string) => ['sd=2027/01/01', `st=${time}`, 'cy=(1,d)'];
const period = (from: string, to: string) => ({ first: day(`2027-${from}`), last: day(`2027-${to}`) });

function scriptOf({ fail = {}, takes = {}, macros = {} }) {
  return { failures: new Map(Object.entries(fail)), durations: new Map(Object.entries(takes)), macros };
}

function play(
  definitions: string | string[],
  { from = '05-10', to = from, maxJobs = 5, hours = 48, ...script } = {},
) {
  const rules = { ...new TestEngine(net('any')).state.rules, scheduleHours: hours };
  return rehearseDefinitions(
    {
      definitions: tree([definitions].flat().join('')),
      service: 'AJSROOT1',
      rules,
      maxJobs,
      script: scriptOf(script),
    },
    period(from, to),
  );
}

const short = (time: string | null) => time?.slice(5, 19).replace('T', ' ') ?? '-';
const listing = ({ runs }: Rehearsal) =>
  runs.map(
    ({ summary }) =>
      `${summary.path} ${short(summary.startedAt)} ${short(summary.endedAt)} ${summary.status}`,
  );
const statuses = ({ runs }: Rehearsal) =>
  Object.fromEntries(runs[0].summary.units.map(({ path, status }) => [path.split('/').at(-1), status]));
const notes = (rehearsal: Rehearsal) => rehearsal.notes.map(({ path, message }) => `${path}: ${message.en}`);

describe('event jobs', () => {
  const file = unit('w', 'flwj', 'flwf="/in/x"');
  const triggered = (event: string, until: string) =>
    net('net', ...daily('22:00'), 'wc=un', `wt=${until}`, unit('.CONDITION', 'rc', event), job('a'));

  it('fire after the time that they take, and an interval after its interval', () => {
    const definition = net(
      'net',
      ...daily('22:00'),
      'w>pause>a',
      file,
      unit('pause', 'tmwj', 'tmitv=5'),
      job('a'),
    );
    expect(listing(play(definition, { takes: { '/net/w': HOUR } }))).toEqual([
      '/net 05-10 22:00:00 05-10 23:05:01 normal',
    ]);
  });

  it('of a start condition fire once for each monitoring', () => {
    expect(listing(play(triggered(file, '23:30'), { takes: { '/net/.CONDITION/w': HOUR } }))).toEqual([
      '/net 05-10 22:00:00 05-10 23:30:00 monitor-normal',
      '/net 05-10 23:00:00 05-10 23:00:01 normal',
    ]);
  });

  it('that would trigger runs for ever still let the rehearsal end', () => {
    const { runs } = play(triggered(unit('every', 'tmwj', 'tmitv=1440'), 'un'));
    // It plays three days beyond the period, and the triggers of those keep the monitoring's date.
    expect(runs.map(({ summary }) => summary.status).join(' ')).toBe(
      'monitoring normal normal normal condition-wait',
    );
  });
});

describe('the runs that are listed', () => {
  it('are those whose execution date is within the dates, in time order, though retention keeps one', () => {
    const definitions = [net('late', ...daily('25:30'), job('a')), net('early', ...daily('00:00'), job('a'))];
    expect(listing(play(definitions, { from: '05-10', to: '05-11' }))).toEqual([
      '/early 05-10 00:00:00 05-10 00:00:01 normal',
      '/early 05-11 00:00:00 05-11 00:00:01 normal',
      '/late 05-11 01:30:00 05-11 01:30:01 normal',
      '/late 05-12 01:30:00 05-12 01:30:01 normal',
    ]);
  });

  it('follow each jobnet’s base time, and the 24-hour setting', () => {
    const definitions = unit('g', 'g', 'stt=08:00', net('net', ...daily('26:00'), job('a')));
    expect(listing(play(definitions))).toEqual(['/g/net 05-11 02:00:00 05-11 02:00:01 normal']);
    const night = net('net', ...daily('26:00'), job('a'));
    expect(listing(play(night, { hours: 24 }))).toEqual(['/net 05-10 02:00:00 05-10 02:00:01 normal']);
  });

  it('include one of the last day that comes after a run of the next', () => {
    const definitions = net(
      'net',
      'sd=1,2027/05/10',
      'st=1,47:00',
      'sd=2,2027/05/11',
      'st=2,08:00',
      job('a'),
    );
    expect(listing(play(definitions))).toEqual(['/net 05-11 23:00:00 05-11 23:00:01 normal']);
  });

  it('include those that end long after the period, and those skipped meanwhile', () => {
    const rehearsal = play(net('net', ...daily('22:00'), job('a')), {
      to: '05-12',
      takes: { '/net/a': 240 * HOUR },
    });
    expect(listing(rehearsal)).toEqual([
      '/net 05-10 22:00:00 05-20 22:00:00 normal',
      '/net - 05-11 22:00:00 exec-deffer',
      '/net - 05-12 22:00:00 exec-deffer',
    ]);
  });

  it('include one that is deleted in the very step that ends it', () => {
    const rules = ['sd=1,2027/05/10', 'st=1,10:00', 'sd=2,2027/05/10', 'st=2,10:30'];
    const second = net('once', 'sd=2027/05/10', 'st=10:00', 'ln=1', job('a'));
    const rehearsal = play(net('net', ...rules, 'ms=mlt', second), { takes: { '/net/once/a': HOUR } });
    expect(listing(rehearsal)).toEqual([
      '/net 05-10 10:00:00 05-10 11:00:00 normal',
      '/net 05-10 11:00:00 05-10 11:00:00 normal',
    ]);
    expect(statuses(rehearsal)).toEqual({ once: 'normal', a: 'normal' });
  });

  it('include one that waits for ever, with what it waits for', () => {
    const rehearsal = play(net('net', ...daily('22:00'), job('a', 'ha=y'), job('b'), 'a>b'), { to: '05-11' });
    expect(listing(rehearsal)).toEqual([
      '/net 05-10 22:00:00 - running',
      '/net - 05-11 22:00:00 exec-deffer',
    ]);
    expect(rehearsal.runs[0].causes.at(-1)).toMatchObject({ path: '/net/a', status: 'holding' });
  });

  it('come to an end when a backlog never clears', () => {
    const definitions = net('net', ...daily('22:00'), 'ms=mlt', 'cd=un', job('a'));
    const rehearsal = play(definitions, { to: '05-12', takes: { '/net/a': 30 * HOUR } });
    expect(rehearsal.runs.map(({ summary }) => short(summary.startedAt))).toEqual([
      '05-10 22:00:00',
      '05-12 04:00:00',
      '05-13 10:00:00',
    ]);
  });
});

describe('the stand-in agent', () => {
  const nightly = (...parts: string[]) => net('net', ...daily('22:00'), ...parts);

  it('runs so many jobs at once, and knows whose slot a queued job took', () => {
    const wide = nightly(...jobs('a b c d e f'));
    expect(listing(play(wide))).toEqual(['/net 05-10 22:00:00 05-10 22:00:02 normal']);
    expect(listing(play(wide, { maxJobs: 6 }))).toEqual(['/net 05-10 22:00:00 05-10 22:00:01 normal']);
    expect(play(wide).runs[0].launches.at(-1).after.path).toBe('/net/a');
  });

  it('stands in for every named agent, each with slots of its own', () => {
    const spread = nightly(job('a'), job('b', 'ex="east"'), job('c', 'ex="west"'), job('d', 'ex="west"'));
    expect(listing(play(spread, { maxJobs: 1 }))).toEqual(['/net 05-10 22:00:00 05-10 22:00:02 normal']);
  });

  it('kills a job at its time-out, and frees its slot', () => {
    const rehearsal = play(nightly(job('a', 'etm=5'), job('b')), { maxJobs: 1, takes: { '/net/a': HOUR } });
    expect(statuses(rehearsal)).toEqual({ a: 'kill', b: 'normal' });
    expect(listing(rehearsal)).toEqual(['/net 05-10 22:00:00 05-10 22:05:01 abnormal']);
  });

  it('lets a job that ends on the dot make its time-out and its deadline', () => {
    const { runs } = play(nightly('ey=22:05', job('a', 'etm=5')), { takes: { '/net/a': 5 * MINUTE } });
    expect(runs).toMatchObject([{ summary: { status: 'normal' }, missedDeadlines: [] }]);
  });

  it('records the deadlines that are missed', () => {
    const { runs } = play(nightly('ey=22:30', job('a', 'fd=10')), { takes: { '/net/a': HOUR } });
    expect(runs[0].missedDeadlines).toEqual([
      { path: '/net/a', deadline: 'end', dueAt: '2027-05-10T22:10:00.000+09:00' },
      { path: '/net', deadline: 'end', dueAt: '2027-05-10T22:30:00.000+09:00' },
    ]);
  });

  it('fails a job with a code above its threshold, through its retries, into its recovery', () => {
    const definitions = nightly(
      job('a', 'tho=8', 'abr=y', 'rec=2', 'rei=3'),
      job('b'),
      unit('mend', 'rj', 'te="true"'),
      'a>b',
      'a>mend',
    );
    const rehearsal = play(definitions, { fail: { '/net/a': undefined } });
    expect(statuses(rehearsal)).toEqual({ a: 'abnormal', b: 'unexec', mend: 'normal' });
    expect(rehearsal.runs[0].summary.units[0].attempts.map(({ code }) => code)).toEqual([9, 9, 9]);
    expect(listing(rehearsal)).toEqual(['/net 05-10 22:00:00 05-10 22:06:04 abnormal']);
    const { launches } = rehearsal.runs[0];
    expect(launches.map(({ after }) => launches.indexOf(after))).toEqual([-1, 0, 1, 2]);
  });

  it('steers judgments by exit code, by file and by macro', () => {
    const judged = (...keys: string[]) =>
      nightly(job('a', 'tho=9'), unit('if', 'jdj', ...keys), job('then'), 'a>if?then');
    const then = (definitions: string, options = {}) => statuses(play(definitions, options)).then;
    expect(then(judged('ej=gt', 'ejc=3'))).toBe('bypass');
    expect(then(judged('ej=gt', 'ejc=3'), { fail: { '/net/a': 4 } })).toBe('normal');
    expect(then(judged('ej=ef', 'ejf="/flag"'))).toBe('normal');
    expect(then(judged('ej=ef', 'ejf="/flag"'), { fail: { '/net/if': undefined } })).toBe('bypass');
    const byMacro = judged('ej=sce', 'ejv=AJS2MODE', 'ejt="full"');
    expect([then(byMacro), then(byMacro, { macros: { AJS2MODE: 'full' } })]).toEqual(['bypass', 'normal']);
  });

  it('refuses to script what is not a job that runs', () => {
    const definitions = tree(nightly(job('a'), unit('if', 'jdj'), job('b'), 'a>if?b'));
    for (const path of ['/net', '/net/none', '/net/if'])
      expect(() => requireScriptable(definitions, path, '--fail')).toThrow(`--fail names ${path},`);
  });
});

describe('jobnets that depend on each other', () => {
  const orders = (...definitions: string[]) => [definitions, definitions.toReversed()];

  it('wait alike in any order of definition, across base times', () => {
    const waiter = net('waiter', ...daily('00:00'), job('a', 'eun=/g/target', 'nmg=y'));
    const target = unit('g', 'g', 'stt=08:00', net('target', ...daily('09:00'), job('a')));
    for (const definitions of orders(waiter, target)) {
      const rehearsal = play(definitions);
      expect(listing(rehearsal)[0]).toBe('/waiter 05-10 00:00:00 05-10 09:00:02 normal');
      expect(rehearsal.runs[0].launches[0].after.path).toBe('/g/target/a');
    }
  });

  it('still name the failed job that they wait for, after retention has taken its run', () => {
    const waiter = net('waiter', ...daily('02:00'), job('a', 'eun=/target'));
    const rehearsal = play([waiter, net('target', ...daily('01:00'), job('a'))], {
      fail: { '/target/a': 8 },
    });
    expect(rehearsal.runs[1].causes.map(({ path }) => path)).toEqual([
      '/waiter',
      '/waiter/a',
      '/target',
      '/target/a',
    ]);
  });

  it('connect into another scheduler service, in any order of definition', () => {
    const connector = unit('link', 'nc', 'ncr=/target', 'ncex=y', 'nchn="manager"', 'ncsv="SALES"');
    const caller = net('caller', ...daily('00:00'), job('a'), connector, job('b'), 'a>link>b');
    const target = net('target', ...daily('00:00'), 'ncl=y', 'ncn=/caller/link', 'ncs=y', job('a'));
    for (const definitions of orders(caller, target)) {
      expect(listing(play(definitions))).toEqual([
        '/caller 05-10 00:00:00 05-10 00:00:03 normal',
        '/target 05-10 00:00:01 05-10 00:00:02 normal',
      ]);
    }
  });
});

describe('notes', () => {
  it('explain a jobnet that never fires and one with a broken jc, which stop no other', () => {
    const rehearsal = play([
      net('never', 'sd=2026/01/01', job('a')),
      net('broken', ...daily('01:00'), 'jc=/none', job('a')),
      net('good', ...daily('01:00'), job('a')),
    ]);
    expect(listing(rehearsal)).toEqual(['/good 05-10 01:00:00 05-10 01:00:01 normal']);
    expect(notes(rehearsal)).toEqual([
      expect.stringMatching(/^\/broken: it cannot be registered.*\/none \(jc\)/),
      expect.stringMatching(/^\/never: it has no run to come: .*no cycle/),
    ]);
  });

  it('tell of a run of the day before that holds up the period', () => {
    const rehearsal = play(net('net', ...daily('25:00'), job('a', 'ha=y')));
    expect(listing(rehearsal)).toEqual(['/net - 05-11 01:00:00 exec-deffer']);
    expect(notes(rehearsal)).toEqual([
      expect.stringMatching(/of 2027-05-09, before the period, never ends.*ha=y/),
    ]);
  });

  it('say which root of a planning group is rehearsed', () => {
    const roots = ['old', 'new'].map((name) => net(name, ...daily('01:00'), job('a')));
    const rehearsal = play(unit('plan', 'g', 'gty=p', ...roots));
    expect(listing(rehearsal)).toEqual(['/plan/old 05-10 01:00:00 05-10 01:00:01 normal']);
    expect(notes(rehearsal)).toEqual([
      expect.stringContaining('fixed period'),
      expect.stringContaining('left out'),
    ]);
  });
});

describe('what a service has registered', () => {
  function playOn(engine: TestEngine, to: string, script = {}, others: TestEngine[] = []) {
    const restore = ({ view }: TestEngine) => restoreSnapshot(takeSnapshot(view), buildUnit);
    const cast = {
      main: restore(engine),
      script: scriptOf(script),
      others: others.map((other) => ({ state: restore(other), script: scriptOf({}) })),
      maxJobs: 5,
    };
    return rehearseServices(cast, engine.now, period('05-10', to));
  }

  it('keeps anchor days, cancellations and moves', () => {
    const engine = new TestEngine(net('net', 'sd=en', 'st=22:00', 'cy=(2,d)', job('a')));
    engine.plan('/net');
    engine.passTo('05-11 09:00', { finish: true });
    engine.changePlan('/net', { start: { kind: 'cancel' } }, engine.runs('/net').at(-1).execId);
    const move = { kind: 'move', to: { byMinutes: 30 }, replace: true, withNested: false };
    engine.changePlan('/net', { start: move }, engine.runs('/net').at(-1).execId);
    expect(playOn(engine, '05-16').runs.map((run) => formatWallTime(run.scheduledAt, 'Asia/Tokyo'))).toEqual([
      '2027-05-14 22:30:00',
      '2027-05-16 22:00:00',
    ]);
  });

  it('finishes a job that is running, and leaves the service as it was', () => {
    const engine = new TestEngine(net('net', ...jobs('a b'), 'a>b'));
    engine.register('/net');
    engine.start('/net/a');
    engine.passTo('05-10 09:20');
    expect(listing(playOn(engine, '05-10', { takes: { '/net/a': HOUR } }))).toEqual([
      '/net 05-10 09:00:00 05-10 10:00:01 normal',
    ]);
    expect(engine.open).toEqual(['/net/a']);
  });

  it('applies a release at its time', () => {
    const engine = new TestEngine([
      net('net', ...daily('22:00'), job('a')),
      net('next', ...daily('23:00'), job('a')),
    ]);
    engine.plan('/net');
    engine.step({ kind: 'book-release', path: '/net', id: 'v2', at: at('05-11 00:00'), source: '/next' });
    expect(playOn(engine, '05-11').runs.map(({ summary }) => short(summary.startedAt))).toEqual([
      '05-10 22:00:00',
      '05-11 23:00:00',
    ]);
  });

  it('plays the other services too, and a stopped one as if started', () => {
    const connector = unit('link', 'nc', 'ncr=/target', 'ncex=y', 'nchn="manager"', 'ncsv="AJSROOT2"');
    const engine = new TestEngine(net('caller', ...daily('22:00'), connector));
    const other = new TestEngine(
      net('target', ...daily('23:00'), 'ncl=y', 'ncn=/caller/link', job('a')),
      {},
      'AJSROOT2',
    );
    engine.plan('/caller');
    other.plan('/target');
    other.step({ kind: 'stop-service', mode: 'now' });
    const rehearsal = playOn(engine, '05-10', {}, [other]);
    expect(listing(rehearsal)).toEqual(['/caller 05-10 22:00:00 05-10 23:00:01 normal']);
    expect(notes(rehearsal)).toEqual([expect.stringContaining('AJSROOT2 is stopped')]);
  });

  it('refuses the snapshot of another release', () => {
    expect(() => restoreSnapshot('{"format":0}', buildUnit)).toThrow('another release');
  });
});
