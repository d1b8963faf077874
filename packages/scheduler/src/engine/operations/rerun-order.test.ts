import { rootGroup } from '@yakan/core-model';
import { parseDefinition } from '@yakan/definition-parser';
import { job, net, running, type TestEngine, unit } from '../../engine.fixture.ts';
import { consequencesOf, tryOut } from '../../preview/try-out.ts';

/** Jobs with commands of their own, so that none is taken for another that was renamed. */
const work = (names: string) => names.split(' ').map((name) => unit(name, 'j', `te="${name}"`));
const recovery = (name: string) => unit(name, 'rj', 'te="recover"');

function apply(engine: TestEngine, ...parts: string[]): void {
  const { units } = parseDefinition(net('net', ...parts), { file: 'test.def' });
  engine.step({ kind: 'define', definitions: rootGroup(units), fromNextRun: true });
}

const rerun = (engine: TestEngine) =>
  engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'abnormal-job' });
const mark = (engine: TestEngine, path: string, to: string, goOn = false) =>
  engine.step({ kind: 'change-status', unit: engine.ref(path), to, goOn });
const leaveOut = (engine: TestEngine, path: string) => engine.changePlan(path, { start: { kind: 'cancel' } });
const takeBack = (engine: TestEngine, path: string) => engine.changePlan(path, { start: { kind: 'undo' } });

describe('a rerun of the root', () => {
  it('keeps a failed job in a nested jobnet behind a job that was added before that', () => {
    const engine = running(net('sub', ...work('send')));
    engine.finish({ send: 8 });
    apply(engine, 'verify>sub', ...work('verify'), net('sub', ...work('send')));

    rerun(engine);

    expect(engine.open).toEqual(['/net/verify']);
    engine.finish();
    expect(engine.launched).toEqual(['/net/sub/send', '/net/verify', '/net/sub/send']);
    expect(engine.unit('/net').status).toBe('normal');
  });

  it('is refused while that jobnet is still running', () => {
    const engine = running(net('sub', ...work('send other')));
    engine.end('/net/sub/send', 8);
    apply(engine, 'verify>sub', ...work('verify'), net('sub', ...work('send other')));

    expect(() => rerun(engine)).toThrow('would overtake');
  });

  it('keeps that order through a job that has run, while the root is still running', () => {
    const engine = running('a>send', ...work('a send other'));
    engine.end('/net/a');
    engine.end('/net/send', 8);
    apply(engine, 'verify>a>send', ...work('verify a send other'));

    rerun(engine);

    expect(engine.open).toEqual(['/net/other', '/net/verify']);
    engine.end('/net/verify');
    expect(engine.open).toEqual(['/net/other', '/net/send']);
  });

  it('lets nothing pass a jobnet whose contents are all left out, before the failed job ahead of it has run', () => {
    const engine = running('a>sub>c', ...work('a c'), net('sub', net('inner', ...work('b'))));
    engine.finish({ a: 8 });
    leaveOut(engine, '/net/sub/inner');

    rerun(engine);

    expect(engine.open).toEqual(['/net/a']);
    engine.finish();
    expect(engine.launched).toEqual(['/net/a', '/net/a', '/net/c']);
  });

  it('runs a job that was marked as failed in a jobnet that never started', () => {
    const engine = running(net('sub', 'ha=y', 'a>b', ...work('a b')));
    engine.step({ kind: 'kill', unit: engine.ref('/net') });
    mark(engine, '/net/sub/a', 'abnormal');

    rerun(engine);
    engine.changePlan('/net/sub', { hold: false });
    engine.finish();

    expect(engine.launched).toEqual(['/net/sub/a', '/net/sub/b']);
    expect(engine.unit('/net').status).toBe('normal');
  });

  it('ends a run whose failed job was removed, when another was renamed', () => {
    const engine = running('a>b', ...work('a b'));
    engine.finish({ b: 8 });
    apply(engine, unit('first', 'j', 'te="a"'));

    rerun(engine);

    expect(engine.statuses('/net')).toEqual({ net: 'normal', first: 'normal' });
  });

  it('is confirmed with the added job that it starts', () => {
    const engine = running(...work('send'));
    engine.finish({ send: 8 });
    apply(engine, 'verify>send', ...work('verify send'));
    const { view } = engine;

    const shown = consequencesOf(
      view,
      tryOut(view, { kind: 'rerun', unit: engine.ref('/net'), mode: 'abnormal-job' }),
    );

    expect(shown.filter(({ mark }) => mark === 'starts')).toMatchObject([
      { path: '/net/verify', from: null },
    ]);
  });
});

it('does not repeat the recovery of a failure that stays, when another job is marked to go on', () => {
  const engine = running(
    'sub>undo',
    'x>y',
    net('sub', 'a>b', ...work('a b')),
    recovery('undo'),
    ...work('x y'),
  );
  engine.finish({ a: 8, x: 8 });
  const before = engine.launched.length;

  mark(engine, '/net/x', 'normal', true);
  engine.finish();

  expect(engine.launched.slice(before)).toEqual(['/net/y']);
});

describe('taking back a leaving out', () => {
  it('makes a job owed that was passed over in its turn', () => {
    const engine = running('a>b', ...work('a b'));
    leaveOut(engine, '/net/b');
    engine.finish();

    takeBack(engine, '/net/b');

    expect(engine.statuses('/net')).toEqual({ net: 'abnormal', a: 'normal', b: 'unexec' });
    rerun(engine);
    expect(engine.open).toEqual(['/net/b']);
  });

  it('restores the failure of a job that was left out twice', () => {
    const engine = running(job('a'));
    engine.finish({ a: 8 });
    mark(engine, '/net/a', 'bypass');
    mark(engine, '/net/a', 'bypass');

    takeBack(engine, '/net/a');

    expect(engine.statuses('/net')).toEqual({ net: 'abnormal', a: 'abnormal' });
  });
});

it('confirms a hold in a run that has ended with the status that the job will show', () => {
  const engine = running('ha=y', job('a'));
  engine.passTo('05-13 09:00');
  const { view } = engine;
  const input = {
    kind: 'change-plan',
    ...engine.ref('/net/a'),
    change: { hold: true },
    user: 'tester',
  } as const;

  expect(consequencesOf(view, tryOut(view, input))).toMatchObject([{ to: 'exec-deffer', mark: 'held' }]);
});

it('goes on after the last job of an interrupted jobnet, and starts no recovery', () => {
  const engine = running('sub>undo', 'sub>b', net('sub', ...work('a')), recovery('undo'), ...work('b'));
  engine.step({ kind: 'interrupt', unit: engine.ref('/net') });
  engine.finish();

  engine.step({ kind: 'rerun', unit: engine.ref('/net/sub/a'), mode: 'next' });

  expect(engine.open).toEqual(['/net/b']);
});
