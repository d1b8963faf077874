import { SHOWN_DETAILS } from '@yakan/core-model';
import { RunNotLoaded, unloadRun } from '@yakan/scheduler';
import { at, job, jobs, net, running, TestEngine, unit } from '../../../../scheduler/src/engine.fixture.ts';
import { listingOf } from './listing.fixture.ts';

const DAILY = ['sd=2027/05/10', 'st=22:00', 'cy=(1,d)', 'rg=5'];
const R = { recursive: true };

const unitsOf = (engine, request) => listingOf(engine, request).generations.flatMap(({ units }) => units);
const statuses = (engine, request) => unitsOf(engine, request).map(({ path, status }) => `${path} ${status}`);
const may = (day?: number) => ({ year: 2027, month: 5, day });

describe('the units of a listing', () => {
  const engine = new TestEngine(
    unit(
      'g',
      'g',
      net('net', job('a'), net('sub', job('b'))),
      net('idle', job('a')),
      unit('inner', 'g', net('deep')),
    ),
  );
  engine.register('/g/net');
  engine.register('/g/inner/deep', { user: 'other' });

  it.each([
    [{ unit: '/g/net' }, 'net'],
    [{ unit: '/g/net', contents: true }, 'net a sub b'],
    [{ unit: '/g/net/sub', select: R }, 'sub b'],
    [{ unit: '/g/net/*' }, 'a sub'],
    [{ unit: '/g/net', select: { ...R, only: 'jobs' } }, 'a b'],
    [{ unit: '/g/net', select: { only: 'jobs' } }, ''],
    [{ unit: '/g/net/sub', select: { only: 'root-jobnets' } }, ''],
    [{ unit: '/g', select: { ...R, registered: true } }, 'net sub deep'],
    [{ unit: '/g', select: { only: 'root-jobnets' } }, 'net deep'],
    [{ unit: '/g/*', select: { registered: true } }, 'net'],
    [{ unit: '/', select: R, registeredBy: 'other' }, 'deep'],
    [{ unit: '/', select: R, generation: { execId: '@A101' } }, 'deep'],
    [{ unit: '/g/idle', contents: true }, ''],
  ])('%j are: %s', (request, names) => {
    expect(
      unitsOf(engine, request)
        .map(({ path }) => path.split('/').at(-1))
        .join(' '),
    ).toBe(names);
  });

  it.each([
    [{ unit: '/g/nothing' }, 'unit-not-found'],
    [{ unit: '/g' }, 'wrong-unit-type'],
    [{ unit: '/g/net', generation: { execId: '@A101' } }, 'run-not-found'],
    [{ unit: '/g/net', generation: { registrationNumber: '20270510002' } }, 'run-not-found'],
    [{ unit: '/g/net', generations: { kind: 'calendar-dates', from: may(2), to: may(1) } }, 'bad-argument'],
  ])('%j is refused as %s', (request, code) => {
    expect(() => listingOf(engine, request)).toThrow(expect.objectContaining({ code }));
  });
});

it('lists a generation with the units it had, and those added since as not planned', () => {
  const engine = running(...jobs('kept deleted'));
  engine.finish();
  engine.step({ kind: 'suspend', path: '/net', evenIfRunning: false });
  engine.define(net('net', job('kept'), net('added', job('inner', 'eun=/net/kept'))));

  const request = { unit: '/net', select: R, details: [...SHOWN_DETAILS] };
  const ran = ['/net normal', '/net/kept normal', '/net/deleted normal'];
  expect(statuses(engine, request)).toEqual([...ran, '/net/added bypass', '/net/added/inner bypass']);
  expect(statuses(engine, { ...request, omitAdded: true })).toEqual(ran);
  expect(statuses(engine, { unit: '/net/added/inner' })).toEqual(['/net/added/inner bypass']);
});

it('counts generations back from the latest, and falls back on the next', () => {
  const engine = new TestEngine(net('net', ...DAILY, job('a')));
  engine.plan('/net');
  const latest = (count) =>
    listingOf(engine, { unit: '/net', generations: { kind: 'latest', count } }).generations.map(
      ({ number, executionDate }) => `${number} ${executionDate}`,
    );
  expect([latest(1), latest('all')]).toEqual([['0 2027-05-10'], ['0 2027-05-10']]);
  engine.passTo('05-12 23:00', { finish: true });
  expect(latest(0)).toEqual(['0 2027-05-13']);
  expect(latest(2)).toEqual(['1 2027-05-12', '2 2027-05-11']);
  expect(latest('all')).toEqual(['1 2027-05-12', '2 2027-05-11', '3 2027-05-10']);
});

it('answers for a root jobnet without loading its units', () => {
  const engine = running(job('a'));
  engine.finish();
  unloadRun(engine.state, '@A100');
  expect(statuses(engine, { unit: '/net', details: ['next', 'outputs', 'connection', 'waitsFor'] })).toEqual([
    '/net normal',
  ]);
  expect(() => listingOf(engine, { unit: '/net/a' })).toThrow(RunNotLoaded);
});

it('says what a unit waits for, why one failed, and how each attempt went', () => {
  const engine = running(job('a'), job('b'), 'a>b');
  engine.end('/net/a', { kind: 'failed', reason: { en: 'no script', ja: 'なし' } });
  engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'top' });
  expect(unitsOf(engine, { unit: '/net/*', details: ['waitsFor'] })).toMatchObject([
    {
      attempts: [
        { number: 1, status: 'fail', reason: { en: 'no script' } },
        { number: 2, status: 'queuing' },
      ],
    },
    { waitsFor: { en: 'it waits for /net/a to end' }, attempts: [] },
  ]);
  expect(unitsOf(engine, { unit: '/net/b' })[0]).not.toHaveProperty('waitsFor');
});

describe('a period', () => {
  it.each([{ kind: 'planned' }, { kind: 'fixed', futureGenerations: 2 }] as const)(
    'foresees just the runs that then happen, when registered as %j',
    (timing) => {
      const friday = net('friday', 'de=n', 'sd=2027/05/14', 'st=23:30', 'cy=(1,w)', 'ln=1', job('b'));
      const engine = new TestEngine(
        unit('g', 'g', 'cl=sa', 'cl=su', net('net', ...DAILY.slice(0, 3), 'sh=ca', 'rg=99', friday)),
      );
      engine.register('/g/net', { timing });
      const month = () =>
        unitsOf(engine, {
          unit: '/g/net',
          select: { ...R, only: 'jobnets' },
          generations: { kind: 'calendar-dates', from: may() },
        }).map(({ path, scheduledAt }) => `${path} ${scheduledAt}`);

      const foreseen = month();
      expect(foreseen).toHaveLength(16 + 3);
      engine.passTo('05-19 12:00', { finish: true });
      expect(month()).toEqual(foreseen);
      engine.passTo('06-02 12:00', { finish: true });
      expect(month()).toEqual(foreseen);
    },
  );

  it('follows the base day and the base time', () => {
    const engine = new TestEngine(unit('g', 'g', 'sdd=20', 'stt=08:00', net('net', ...DAILY)));
    engine.plan('/g/net');
    const { generations } = listingOf(engine, {
      unit: '/g/net',
      generations: { kind: 'execution-dates', from: may() },
    });
    expect(generations).toHaveLength(31);
    expect(generations[0].period).toEqual({
      from: '2027-05-20T08:00:00.000+09:00',
      to: '2027-06-20T07:59:59.999+09:00',
    });
  });

  it('holds a run that was skipped, and one that overruns into it', () => {
    const engine = new TestEngine(net('net', ...DAILY, job('a')));
    engine.plan('/net');
    engine.passTo('05-10 22:00');
    engine.start('/net/a');
    engine.passTo('05-11 23:00');
    expect(
      statuses(engine, { unit: '/net', generations: { kind: 'calendar-dates', from: may(11) } }),
    ).toEqual(['/net running', '/net exec-deffer']);
  });

  it('follows a booked release', () => {
    const engine = new TestEngine([
      net('net', ...DAILY, job('old')),
      net('v2', 'sd=2027/05/10', 'st=23:00', 'cy=(2,d)', 'rg=9', job('new')),
    ]);
    engine.plan('/net');
    engine.step({ kind: 'book-release', path: '/net', id: 'V2', at: at('05-12 00:00'), source: '/v2' });
    const week = () =>
      listingOf(engine, {
        unit: '/net',
        select: R,
        generations: { kind: 'execution-dates', from: may(10), to: may(15) },
      }).generations.map(
        ({ releaseId, units }) =>
          `${units[0].scheduledAt.slice(8, 13)} ${releaseId} ${units.slice(1).map(({ path }) => path)}`,
      );
    const runs = [
      '10T22 AJS_AUTO /net/old',
      '11T22 AJS_AUTO /net/old',
      '12T23 V2 /net/new',
      '14T23 V2 /net/new',
    ];
    expect(week()).toEqual(runs);
    engine.passTo('05-16 12:00', { finish: true });
    expect(week()).toEqual(runs);
  });

  it('is refused when it is too long to list', () => {
    const engine = new TestEngine(
      net('net', ...DAILY, ...Array.from({ length: 999 }, (_, index) => job(`j${index}`))),
    );
    engine.plan('/net');
    const year = { kind: 'execution-dates', from: may(), to: { year: 2028, month: 4 } } as const;
    expect(() => listingOf(engine, { unit: '/net', select: R, generations: year })).toThrow(
      'more than 200000 units',
    );
    expect(unitsOf(engine, { unit: '/net', generations: year })).toHaveLength(357);
  });

  it('has nothing for a jobnet without a plan', () => {
    const engine = new TestEngine(net('net', 'sd=0,ud', job('a')));
    engine.plan('/net');
    expect(statuses(engine, { unit: '/net', generations: { kind: 'execution-dates', from: may() } })).toEqual(
      [],
    );
    expect(statuses(engine, { unit: '/net', select: R, details: [...SHOWN_DETAILS] })[0]).toBe(
      '/net no plan',
    );
  });
});

it('lays estimates along the flow, from now, without the recovery units', () => {
  const engine = running(...jobs('a b c d'), unit('mend', 'rj', 'te="true"'), 'a>b>d', 'a>c>d', 'a>mend');
  engine.start('/net/a');
  engine.passTo('05-10 09:10');
  const spans = unitsOf(engine, { unit: '/net', select: R, details: ['estimate'] }).map(
    ({ estimate }) => `${estimate.startAt?.slice(11, 16)}-${estimate.endAt?.slice(11, 16)}`,
  );
  expect(spans).toEqual([
    '09:00-09:12',
    '09:00-09:01',
    '09:10-09:11',
    '09:10-09:11',
    '09:11-09:12',
    'undefined-undefined',
  ]);
});
