import { formatDay, formatInstant, type JobGroup, rootGroup } from '@yakan/core-model';
import { parseDefinition } from '@yakan/definition-parser';
import fc from 'fast-check';
import { at, job, net, TestEngine, unit } from '../engine.fixture.ts';
import { day } from '../schedule/timetable.fixture.ts';
import { isPending } from '../state/run.ts';
import { previewEdits } from './preview-edits.ts';

const tree = (text: string): JobGroup => rootGroup(parseDefinition(text, { file: 'test.def' }).units);
const daily = (name: string, time: string, ...parts: string[]) =>
  net(name, 'sd=2027/05/01', 'cy=(1,d)', `st=${time}`, job('a'), ...parts);
const period = { first: day('2027-05-10'), last: day('2027-05-24') };
const preview = ({ view }: TestEngine, text: string) =>
  previewEdits(view, { definitions: tree(text), fromNextRun: true }, period);

/** `-12` for a run of 12 May that goes, `+` for a new one, `~` moved, `=` kept, `!` not added. */
function dates(engine: TestEngine, text: string): string[] {
  return preview(engine, text).dates.map(({ path, registered, removed, added, moved, kept, notAdded }) =>
    [
      registered ? path : `(${path})`,
      ...[removed, added, moved, kept, notAdded].flatMap((runs, kind) =>
        runs.map(({ date }) => '-+~=!'[kind] + date.slice(8)),
      ),
    ].join(' '),
  );
}

it('tells planned, fixed and unregistered jobnets apart when days are closed and opened', () => {
  const site = (...calendar: string[]) =>
    unit(
      'g',
      'g',
      ...calendar,
      ...['idle', 'once', 'planned', 'period', 'ahead'].map((name) => daily(name, '20:00')),
    );
  const engine = new TestEngine(site('cl=2027/05/11'));
  engine.register('/g/once');
  engine.plan('/g/planned');
  engine.register('/g/period', {
    timing: { kind: 'fixed', period: { from: period.first, to: period.last } },
  });
  engine.register('/g/ahead', { timing: { kind: 'fixed', futureGenerations: 3 } });
  expect(dates(engine, site('cl=2027/05/12', 'cl=2027/05/20'))).toEqual([
    '/g/planned -12 -20 +11',
    '/g/period =12 =20 !11',
    '/g/ahead -20 =12 !11',
    '(/g/idle) -12 -20 +11',
    '(/g/once) -12 -20 +11',
  ]);
});

it('says nothing of a run that is over, and does not lose the one of last night', () => {
  const site = (...calendar: string[]) =>
    unit('g', 'g', ...calendar, daily('early', '10:00'), daily('late', '26:00'));
  const engine = new TestEngine(site());
  for (const path of ['/g/early', '/g/late']) engine.plan(path, { skipPast: true });
  engine.passTo('05-11 01:00', { finish: true });
  const { dates } = previewEdits(
    engine.view,
    { definitions: tree(site('cl=2027/05/10')) },
    { ...period, first: day('2027-05-11') },
  );
  expect(dates).toMatchObject([{ path: '/g/late', removed: [{ date: '2027-05-10' }] }]);
});

it('goes by the record of what has run, and by the zone of the registration', () => {
  const engine = new TestEngine(daily('net', '10:00'));
  engine.plan('/net', { zone: 'UTC' });
  engine.passTo('05-10 20:00', { finish: true });
  const [{ moved, added, kept }] = preview(engine, daily('net', '13:00')).dates;
  expect([moved[0], added, kept]).toEqual([
    { date: '2027-05-11', from: '2027-05-11T19:00:00.000+09:00', at: '2027-05-11T22:00:00.000+09:00' },
    [],
    [],
  ]);
});

it('names the run that is left waiting for one that goes, that never was, or that a new wait names', () => {
  const site = (feed: string, user: string, wait = 'eun=/feed/net') =>
    unit('feed', 'g', feed, daily('net', '20:00')) +
    unit('user', 'g', user, daily('net', '21:00', job('b', wait)));
  const blocked = (old: string, edited: string) => {
    const engine = new TestEngine(old);
    for (const path of ['/feed/net', '/user/net']) engine.plan(path);
    return preview(engine, edited).blocked.map(({ path, date }) => `${path} ${date}`);
  };
  const [open, closed] = ['op=mo', 'cl=2027/05/20'];
  expect(blocked(site(open, open), site(closed, open))).toEqual(['/user/net/b 2027-05-20']);
  expect(blocked(site(closed, closed), site(closed, open))).toEqual(['/user/net/b 2027-05-20']);
  expect(blocked(site('cl=tu', open, 'ha=n'), site('cl=tu', open))).toEqual(['/user/net/b 2027-05-11']);
  expect(blocked(site(open, open), site(closed, closed))).toEqual([]);
  expect(blocked(site(open, open), site(closed, open, 'eun=/feed/net;nmg=y'))).toEqual([]);
});

it('shows an edit only until a booked release replaces it', () => {
  const site = (time: string) => daily('net', time) + daily('next', '23:00');
  const engine = new TestEngine(site('20:00'));
  engine.plan('/net');
  engine.step({ kind: 'book-release', path: '/net', id: 'R2', source: '/next', at: at('05-12 12:00') });
  expect(dates(engine, site('21:00'))).toEqual(['/net ~10 ~11']);
});

it('says that a run starts at once when its hold is taken out', () => {
  const engine = new TestEngine(daily('net', '08:00', 'ha=y'));
  engine.plan('/net');
  expect(preview(engine, daily('net', '08:00')).registered).toMatchObject([{ startsAtOnce: true }]);
  expect(preview(engine, daily('net', '08:00', 'ha=y', 'rg=5')).registered).toMatchObject([
    { startsAtOnce: false },
  ]);
});

it('lists just the starts in which the edited service then differs from the unedited one', () => {
  const date = fc.integer({ min: 10, max: 20 });
  const site = fc
    .record({
      closed: fc.uniqueArray(date, { maxLength: 3 }),
      time: fc.constantFrom('08:00', '11:00', '22:00', '26:00'),
      shift: fc.constantFrom('ca', 'af', 'be'),
      nested: fc.constantFrom(1, 2, 3),
    })
    .map(({ closed, time, shift, nested }) => {
      const inner = net('inner', 'sd=2027/05/01', `cy=(${nested},d)`, 'st=07:00', 'ln=1', job('b'));
      const calendar = closed.map((each) => `cl=2027/05/${each}`);
      return unit(
        'g',
        'g',
        ...calendar,
        daily('net', time, `sh=${shift}`, 'shd=3', inner),
        daily('next', '12:00'),
      );
    });
  const timing = fc.constantFrom(
    { kind: 'planned' as const },
    { kind: 'fixed' as const, futureGenerations: 2 },
    { kind: 'fixed' as const, period: { from: period.first, to: day('2027-05-16') } },
  );
  const operation = fc.constantFrom(undefined, 'cancel' as const, 'move' as const, 'release' as const);
  fc.assert(
    fc.property(
      site,
      site,
      timing,
      operation,
      fc.constantFrom('10 12:00', '11 01:00'),
      (old, edited, timing, operation, time) => {
        const engines = [old, old].map((text) => {
          const engine = new TestEngine(text);
          engine.register('/g/net', { timing });
          engine.passTo(`05-${time}`, { finish: true });
          const move = { kind: 'move', to: { byMinutes: 90 }, replace: true, withNested: false } as const;
          const start = operation === 'move' ? move : operation === 'cancel' && { kind: operation };
          if (operation === 'release')
            engine.step({
              kind: 'book-release',
              path: '/g/net',
              id: 'R',
              source: '/g/next',
              at: at('05-13 09:00'),
            });
          if (start) engine.changePlan('/g/net', { start }, engine.runs('/g/net').find(isPending).execId);
          engine.effects.length = 0;
          return engine;
        });
        const said = preview(engines[1], edited).dates;
        engines[1].step({ kind: 'define', definitions: tree(edited), fromNextRun: true });
        for (const engine of engines) engine.passTo('05-26 12:00', { finish: true });

        for (const path of ['/g/net', '/g/net/inner']) {
          const [before, after] = engines.map(({ log, effects }) =>
            log
              .filter((entry) => entry.occasion === 'jobnet-started' && entry.path === path)
              .filter(({ executionDay }) => executionDay <= period.last)
              .map(({ executionDay, execId, at }) => {
                const ended = effects.find((each) => each.kind === 'run-ended' && each.run.execId === execId);
                const due = ended?.kind === 'run-ended' ? ended.run.root.scheduledAt : at;
                return `${formatDay(executionDay)} ${formatInstant(due, 'Asia/Tokyo')}`;
              }),
          );
          const { added = [], removed = [], moved = [] } = said.find((each) => each.path === path) ?? {};
          const gone = [...removed, ...moved.map(({ date, from }) => ({ date, at: from }))];
          const text = (runs: readonly { date: string; at: string }[]) =>
            runs.map((run) => `${run.date} ${run.at}`);
          const foreseen = [
            ...before.filter((run) => !text(gone).includes(run)),
            ...text([...added, ...moved]),
          ];
          expect(before).toEqual(expect.arrayContaining(text(gone)));
          expect(foreseen.sort()).toEqual(after.sort());
        }
      },
    ),
    { seed: 14, numRuns: 40 },
  );
});
