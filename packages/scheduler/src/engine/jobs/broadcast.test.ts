import { job, net, running, TestEngine, unit } from '../../engine.fixture.ts';

const flexible = (...keys: string[]) => unit('a', 'fxj', 'da="web"', 'sc="/bin/true"', ...keys);
const reason = { en: 'why', ja: 'why' };
const open = (engine: TestEngine) =>
  [...engine.state.dispatches.values()].filter(({ path }) => path === '/net/a');
const status = (engine: TestEngine) => engine.unit('/net/a').status;
const start = (engine: TestEngine, { attemptId }) =>
  engine.step({ kind: 'report', report: { kind: 'started', attemptId, startedAt: engine.now } });

function spread(engine: TestEngine) {
  const { attemptId } = open(engine).at(-1);
  const placements = ['h1', 'h2', 'h3'].map((host) => ({ host, agent: host }));
  engine.step({ kind: 'spread', attemptId, placements });
  return open(engine).slice(-3);
}

function broadcast(...keys: string[]) {
  const engine = running('a>b', flexible(...keys), job('b'));
  return { engine, all: spread(engine) };
}

describe('a flexible job', () => {
  it('takes macros in its destination and relay, and inherits no relay', () => {
    const engine = new TestEngine(
      net('net', 'ex="outer"', flexible(), unit('b', 'fxj', 'da="?AJS2TO?"', 'ex="?AJS2BY?"', 'sc="x"')),
    );
    engine.register('/net', { macros: { AJS2TO: 'db', AJS2BY: 'gate' } });
    expect(engine.dispatch('/net/a').destination).toEqual({
      kind: 'flexible',
      name: 'web',
      broadcast: false,
    });
    expect(engine.dispatch('/net/b').destination).toMatchObject({ name: 'db', relay: 'gate' });
  });

  it.each([
    [true, 'normal', 0],
    [false, 'abnormal', 1],
  ])('has the code of its file judgment (file exists: %s)', (exists, status, code) => {
    const engine = running(flexible('jd=exf', 'jdf="/f"'));
    engine.end('/net/a', { kind: 'exited', code: 9, file: { exists, updated: false } });
    expect(engine.unit('/net/a')).toMatchObject({ status, code });
  });

  it('is an ordinary job where nobody spreads it', () => {
    const engine = running(flexible('fxg=async'));
    engine.start('/net/a');
    expect(status(engine)).toBe('running');
    engine.end('/net/a', 3);
    expect(status(engine)).toBe('abnormal');
  });
});

describe('a synchronous broadcast', () => {
  it.each([
    [[0, 1, 0], 'normal', 1],
    [[0, 2, 1], 'warning', 2],
    [[5, 7, 2], 'abnormal', 7],
    [[{ kind: 'failed', reason }, 7, 0], 'fail', -1],
    [[{ kind: 'failed', reason }, { kind: 'lost', reason }, 0], 'unknown', -1],
  ])('ends %j as %s, and not before the last', (results, expected, code) => {
    const { engine, all } = broadcast('fxg=sync', 'wth=1', 'tho=4');
    for (const [index, each] of all.entries()) {
      expect(engine.unit('/net/a').endedAt).toBeUndefined();
      engine.end(each, results[index]);
    }
    expect(engine.unit('/net/a')).toMatchObject({ status: expected, code });
    expect(engine.log.filter((each) => each.occasion === 'job-started')).toHaveLength(1);
  });

  it('is retried as a whole, and judged by the new attempts alone', () => {
    const { engine, all } = broadcast('fxg=sync', 'abr=y');
    for (const [index, each] of all.entries()) engine.end(each, index);
    expect(engine.unit('/net/a').reason.en).toBe('it did not end normally on 2 of 3 hosts; on h3: code 2');
    engine.passTo('05-10 09:01');
    for (const each of spread(engine)) engine.end(each);
    expect(engine.unit('/net/a')).toMatchObject({ status: 'normal', retries: 1, attempts: { length: 6 } });
  });

  it.each([0, 2])('waits for the others when host %i is given up, and is not retried', (lost) => {
    const { engine, all } = broadcast('fxg=sync', 'abr=y');
    for (const [index, each] of all.entries()) {
      expect(engine.unit('/net/a').endedAt).toBeUndefined();
      if (index === lost) engine.step({ kind: 'abandon', attemptId: each.attemptId, reason });
      else engine.end(each, 1);
    }
    expect(status(engine)).toBe('unknown');
  });

  it('lets go of every attempt when its status is changed by hand', () => {
    const { engine, all } = broadcast('fxg=sync');
    start(engine, all[0]);
    engine.step({ kind: 'change-status', unit: engine.ref('/net/a'), to: 'normal' });
    expect(open(engine).map(({ kill }) => kill !== undefined)).toEqual([false, true, true]);
    engine.finish({ a: 1 });
    expect(status(engine)).toBe('normal');
  });
});

describe('an asynchronous broadcast', () => {
  it('ends once all have started, and records what comes after', () => {
    const { engine, all } = broadcast('fxg=async', 'abr=y');
    engine.end(all[0], 5);
    start(engine, all[1]);
    expect(status(engine)).toBe('running');
    start(engine, all[2]);
    engine.end('/net/b');
    engine.end(all[1], 6);
    engine.step({ kind: 'kill', unit: engine.ref('/net/a') });
    engine.finish();
    expect(engine.statuses('/net')).toEqual({ net: 'normal', a: 'normal', b: 'normal' });
    expect(engine.unit('/net/a').attempts.map(({ code }) => code)).toEqual([5, 6, -1]);
  });

  it('fails if one host could not start it', () => {
    const { engine, all } = broadcast('fxg=async');
    start(engine, all[0]);
    engine.end(all[1], { kind: 'failed', reason });
    start(engine, all[2]);
    expect(engine.unit('/net/a')).toMatchObject({
      status: 'fail',
      reason: { en: expect.stringContaining('h2: why') },
    });
  });
});

it.each([
  ['sync', '/net/a'],
  ['async', '/net/a'],
  ['sync', '/net'],
])('a kill reaches every host (%s, %s)', (mode, path) => {
  const { engine, all } = broadcast(`fxg=${mode}`);
  start(engine, all[0]);
  engine.step({ kind: 'kill', unit: engine.ref(path) });
  for (const each of all) start(engine, each);
  expect(status(engine)).toBe('running');
  engine.finish();
  expect(engine.unit('/net/a').attempts.map((each) => each.status)).toEqual(['kill', 'kill', 'kill']);
  expect(status(engine)).toBe('kill');
});
