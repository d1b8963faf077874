import { rootGroup, verbatim } from '@yakan/core-model';
import { parseDefinition } from '@yakan/definition-parser';
import { job, jobs, net, running, TestEngine, unit } from '../../engine.fixture.ts';
import { step } from '../step.ts';

const recovery = (name: string) => unit(name, 'rj', 'te="true"');

describe('the order of jobs', () => {
  it('fans out, and joins only when every branch has ended', () => {
    const engine = running('a>b>d', 'a>c>d', ...jobs('a b c d'));
    expect(engine.open).toEqual(['/net/a']);
    engine.end('/net/a');
    expect(engine.open).toEqual(['/net/b', '/net/c']);
    engine.end('/net/c');
    expect(engine.statuses('/net')).toEqual({
      net: 'running',
      a: 'normal',
      b: 'queuing',
      c: 'normal',
      d: 'term-wait',
    });
    engine.end('/net/b');
    engine.start('/net/d');
    expect(engine.unit('/net/d').status).toBe('running');
    engine.end('/net/d');
    expect(engine.unit('/net')).toMatchObject({ status: 'normal', endedAt: engine.now });
  });

  it('lets other branches finish when one fails, and passes the failure down its own', () => {
    const engine = running('a>b>sub', 'x>y', ...jobs('a b x y'), net('sub', job('s')));
    engine.end('/net/a', 1);
    expect(engine.statuses('/net')).toMatchObject({
      net: 'AB-cont',
      b: 'unexec',
      sub: 'unexec',
      s: 'unexec',
    });
    expect(engine.unit('/net/b').reason.en).toBe('its predecessor /net/a ended abnormal');
    engine.finish();
    expect(engine.statuses('/net')).toMatchObject({ net: 'abnormal', y: 'normal' });
    expect(engine.launched).toEqual(['/net/a', '/net/x', '/net/y']);
  });

  it('shows a warning on every enclosing jobnet, and goes on', () => {
    const engine = running('sub>z', job('z'), net('sub', 'a>b', job('a', 'wth=0', 'tho=4'), job('b')));
    engine.end('/net/sub/a', 4);
    expect(engine.statuses('/net')).toMatchObject({ net: 'WA-cont', sub: 'WA-cont', b: 'queuing' });
    engine.finish();
    expect(engine.statuses('/net')).toMatchObject({ net: 'warning', sub: 'warning', z: 'normal' });
  });

  it('ends an empty jobnet normally', () => {
    expect(running(net('empty')).statuses('/net')).toEqual({ net: 'normal', empty: 'normal' });
  });

  it('ends a loop of relations as invalid-seq, should one get past the parser', () => {
    const engine = new TestEngine(net('other'));
    const { units } = parseDefinition(net('net', 'a>b>c>a', ...jobs('a b c')), { file: 'loop.def' });
    engine.step({ kind: 'define', definitions: rootGroup(units) });
    engine.register('/net');
    expect(engine.statuses('/net')).toEqual({ net: 'invalid-seq', a: 'unexec', b: 'unexec', c: 'unexec' });
  });

  it.each([['an unrunnable type', unit('a', 'mqsj'), /mqsj/]])(
    'fails %s with the reason',
    (_, definition, reason) => {
      const engine = running('a>b', definition, job('b'));
      expect(engine.statuses('/net')).toEqual({ net: 'abnormal', a: 'fail', b: 'unexec' });
      expect(engine.unit('/net/a')).toMatchObject({
        code: -1,
        reason: { en: expect.stringMatching(reason) },
      });
      expect(engine.launched).toEqual([]);
    },
  );

  it('never runs a job here whose jobnet names another agent', () => {
    expect(running('ex="far"', job('a')).dispatch('/net/a').destination).toEqual({
      kind: 'agent',
      name: 'far',
    });
  });
});

describe('recovery units', () => {
  const guarded = () =>
    running('a>b', 'a>r>r2', 'b>rb', ...jobs('a b'), recovery('r'), recovery('r2'), recovery('rb'));

  it('stay out of a good run without harming it', () => {
    const engine = guarded();
    engine.finish();
    expect(engine.statuses('/net')).toMatchObject({ net: 'normal', r: 'unexec', r2: 'unexec' });
  });

  it.each([
    [1, 'normal'],
    [{ kind: 'killed' }, 'normal'],
    [{ kind: 'failed', reason: verbatim('no') }, 'normal'],
    [{ kind: 'lost', reason: verbatim('reboot') }, 'unexec'],
  ])('after %j end %s, guarding only their direct predecessor', (result, status) => {
    const engine = guarded();
    engine.finish({ a: result });
    expect(engine.statuses('/net')).toMatchObject({
      net: 'abnormal',
      b: 'unexec',
      r: status,
      r2: status,
      rb: 'unexec',
    });
  });

  it('need all of several predecessors to fail', () => {
    const engine = running('a>r', 'b>r', ...jobs('a b'), recovery('r'));
    engine.finish({ a: 1 });
    expect(engine.unit('/net/r').status).toBe('unexec');
  });

  it('may be jobnets', () => {
    const engine = running('a>r', job('a'), unit('r', 'rn', job('fix')));
    engine.finish({ a: 1 });
    expect(engine.statuses('/net')).toEqual({ net: 'abnormal', a: 'abnormal', r: 'normal', fix: 'normal' });
  });
});

describe('holds', () => {
  it('show only once the unit is otherwise ready, and a release lasts one run', () => {
    const engine = running('rg=2', 'a>b', job('a'), job('b', 'ha=y'));
    expect(engine.unit('/net/b').status).toBe('term-wait');
    engine.finish();
    expect(engine.statuses('/net')).toMatchObject({ net: 'running', b: 'holding' });
    engine.changePlan('/net/b', { hold: false });
    engine.finish();
    expect(engine.unit('/net').status).toBe('normal');
    engine.register('/net');
    engine.finish();
    expect(engine.unit('/net/b').status).toBe('holding');
  });

  it.each([
    ['a', 0, 'running'],
    ['a', 4, 'running'],
    ['a', 8, 'holding'],
    ['w', 0, 'running'],
    ['w', 4, 'holding'],
    ['w', 8, 'holding'],
  ])('ha=%s after code %i leaves the next run %s', (hold, code, status) => {
    const engine = running(`ha=${hold}`, job('a', 'wth=0', 'tho=4'));
    engine.finish({ a: code });
    expect(engine.unit('/net', engine.register('/net')).status).toBe(status);
  });
});

describe('a step', () => {
  const many = (count: number) => Array.from({ length: count }, (_, index) => `j${index}`);
  const writes = ({ changes }) =>
    [changes.units, changes.tallies]
      .flatMap((table) => [...table.values()])
      .reduce((sum, rows) => sum + rows.size, 0);

  it.each([
    ['chain', (names: string[]) => [names.join('>')]],
    ['join', (names: string[]) => names.slice(0, -1).map((name) => `${name}>${names.at(-1)}`)],
  ])('writes as little in a large %s as in a small one', (_, link) => {
    const cost = (count: number) =>
      writes(running(...link(many(count)), ...jobs(many(count).join(' '))).end('/net/j0'));
    expect(cost(1000)).toBe(cost(4));
  });

  it('passes a failure down a chain of 10,000 jobs', () => {
    const engine = running(
      many(10_000).join('>'),
      many(10_000)
        .map((name) => job(name))
        .join(''),
    );
    engine.end('/net/j0', 1);
    expect(engine.unit('/net/j9999').status).toBe('unexec');
  });

  it('leaves the state that it was given untouched', () => {
    const engine = running('a>b', job('a', 'etm=5'), job('b'));
    const snapshot = () => structuredClone({ ...engine.state, timerQueue: undefined });
    const before = snapshot();
    const report = {
      kind: 'ended',
      attemptId: engine.dispatch('/net/a').attemptId,
      endedAt: engine.now,
      outcome: { kind: 'exited', code: 0 },
    };
    const first = step(engine.state, { kind: 'report', report }, engine.now);
    expect(snapshot()).toEqual(before);
    expect(step(engine.state, { kind: 'report', report }, engine.now)).toEqual(first);
  });
});
