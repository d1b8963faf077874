import { job, jobs, net, running, TestEngine, unit } from '../../engine.fixture.ts';
import { owedUnits } from './owed.ts';

const CANCEL = { start: { kind: 'cancel' } };
const recovery = (name: string) => unit(name, 'rj', 'te="mend"');
/** Jobs that differ in their commands, so that none is taken for another under a new name. */
const distinct = (names: string) => names.split(' ').map((name) => unit(name, 'j', `te="${name}"`));
const waiter = (target: string) => net('w', `eun=${target}`, job('after'));

const ran = (engine: TestEngine) => engine.launched.map((path) => path.split('/').at(-1)).join(' ');
const owed = (engine: TestEngine) => owedUnits(engine.view, '@A100');
const mark = (engine: TestEngine, path: string, to: string) =>
  engine.step({ kind: 'change-status', unit: engine.ref(path), to, user: 'sato' });
const rerun = (engine: TestEngine, path = '/net', mode = 'abnormal-job') =>
  engine.step({ kind: 'rerun', unit: engine.ref(path), mode, user: 'sato' });

/** `/net` has run until `post` failed, and `/w` waits for `target`. */
function failedNight(parts: string[], target = '/net') {
  const engine = new TestEngine([net('net', ...parts), waiter(target)]);
  engine.register('/net');
  engine.register('/w');
  engine.finish({ post: 1 });
  engine.launched.length = 0;
  return engine;
}

describe('a unit that has not run', () => {
  const shapes = [
    ['beside the failure', ['post>reconcile', ...jobs('post reconcile')], '/net/post', '/net/reconcile'],
    [
      'in the same nested jobnet',
      [net('sub', 'post>reconcile', ...jobs('post reconcile'))],
      '/net/sub/post',
      '/net/sub/reconcile',
    ],
    [
      'in a jobnet that never started',
      ['post>sub', job('post'), net('sub', job('reconcile'))],
      '/net/post',
      '/net/sub/reconcile',
    ],
  ];

  describe.each(shapes)('%s', (_, parts, post, reconcile) => {
    it.each([
      ['marked normal', (engine) => mark(engine, post, 'normal')],
      ['marked as a warning', (engine) => mark(engine, post, 'warning')],
      ['left out', (engine) => engine.changePlan(post, CANCEL)],
      ['rerun alone', (engine) => rerun(engine, post, 'only')],
    ])('is owed after the failed job is %s, and a rerun runs just that', (_, mend) => {
      const engine = failedNight(parts);
      mend(engine);
      engine.finish();
      expect(engine.unit('/net')).toMatchObject({ status: 'abnormal', unfinished: true });
      expect(owed(engine)).toEqual([reconcile]);
      expect(ran(engine)).not.toMatch(/reconcile|after/);

      engine.launched.length = 0;
      rerun(engine);
      engine.finish();
      expect(ran(engine)).toBe('reconcile after');
      expect(engine.unit('/net').status).toMatch(/^(normal|warning)$/);
      expect(engine.unit('/net').unfinished).toBeUndefined();
    });

    it.each([
      ['a plan change', (engine) => engine.changePlan(reconcile, CANCEL), 'tester'],
      ['a status change', (engine) => mark(engine, reconcile, 'bypass'), 'sato'],
    ])('can be left out by %s, on the record', (_, leaveOut, user) => {
      const engine = failedNight(parts);
      mark(engine, post, 'normal');
      leaveOut(engine);
      expect(engine.unit(reconcile)).toMatchObject({ status: 'bypass', relabelled: { was: 'unexec', user } });
      expect([engine.unit('/net').status, ran(engine)]).toEqual(['normal', 'after']);
    });

    it('is owed again when leaving it out is undone', () => {
      const engine = failedNight(parts);
      engine.changePlan(reconcile, CANCEL);
      engine.changePlan(reconcile, { start: { kind: 'undo' } });
      mark(engine, post, 'normal');
      expect([engine.unit('/net').status, owed(engine), ran(engine)]).toEqual(['abnormal', [reconcile], '']);
    });
  });

  it('runs in the same step where the operator goes on, and another failure stays as it is', () => {
    const engine = new TestEngine(net('net', 'post>reconcile', 'other>z', ...jobs('post reconcile other z')));
    engine.register('/net');
    engine.finish({ post: 1, other: 1 });
    engine.step({ kind: 'change-status', unit: engine.ref('/net/post'), to: 'normal', goOn: true });
    engine.finish();
    expect([ran(engine), owed(engine)]).toEqual(['post other reconcile', ['/net/z']]);
  });

  it('keeps a connector waiting', () => {
    const engine = new TestEngine([
      net('net', 'ncl=y', 'ncn=/w/con', 'post>reconcile', ...jobs('post reconcile')),
      net('w', 'con>after', unit('con', 'nc', 'ncr=/net'), job('after')),
    ]);
    engine.register('/net');
    engine.register('/w');
    engine.finish({ post: 1 });
    mark(engine, '/net/post', 'normal');
    expect(engine.unit('/w/con', '@A101').status).toBe('AB-cont');
    rerun(engine);
    engine.finish();
    expect(ran(engine)).toBe('post reconcile after');
  });

  it('is not owed if it is a recovery unit, was cancelled, or has no run that day', () => {
    const engine = new TestEngine([
      net(
        'net',
        'sd=en',
        'st=22:00',
        'post>cancelled>monthly',
        'post>r1>r2',
        ...jobs('post cancelled'),
        net('monthly', 'sd=2027/05/31', job('close')),
        recovery('r1'),
        recovery('r2'),
      ),
    ]);
    engine.plan('/net');
    engine.changePlan('/net/cancelled', CANCEL);
    engine.passTo('05-10 22:00');
    engine.finish({ post: 1, r1: 1 });
    expect(owed(engine)).toEqual([]);
    mark(engine, '/net/post', 'normal');
    expect(engine.statuses('/net')).toMatchObject({
      net: 'normal',
      cancelled: 'bypass',
      monthly: 'bypass',
      close: 'bypass',
      r2: 'unexec',
    });
  });

  it('is guarded by its recovery unit when it does run', () => {
    const engine = failedNight(['post>reconcile>r', ...jobs('post reconcile'), recovery('r')]);
    mark(engine, '/net/post', 'normal');
    rerun(engine);
    engine.finish({ reconcile: 1 });
    expect(ran(engine)).toBe('reconcile r');
  });

  it('is left out with the jobnet that a rerun steps over', () => {
    const engine = failedNight(['sub>z', net('sub', 'post>reconcile', ...jobs('post reconcile')), job('z')]);
    rerun(engine, '/net/sub', 'next');
    engine.finish();
    expect(engine.statuses('/net')).toMatchObject({ net: 'warning', post: 'warning', reconcile: 'bypass' });
    expect(engine.unit('/net/sub/reconcile').relabelled.user).toBe('sato');
  });

  it('is what a rerun from after the failed jobs runs, where none is left', () => {
    const engine = failedNight(['post>reconcile', ...jobs('post reconcile')]);
    mark(engine, '/net/post', 'normal');
    rerun(engine, '/net', 'abnormal-next');
    expect(ran(engine)).toBe('reconcile');
  });
});

describe('leaving a job out before a rerun', () => {
  const chain = ['post>b>c>d', ...jobs('post b c d')];
  const ways = [
    ['a plan change', (engine, path) => engine.changePlan(path, CANCEL)],
    ['a status change', (engine, path) => mark(engine, path, 'bypass')],
  ];

  describe.each(ways)('by %s', (_, leaveOut) => {
    it.each([
      ['/net', 'abnormal-job', 'post b d after'],
      ['/net', 'abnormal-jobnet', 'post b d after'],
      ['/net', 'abnormal-next', 'b d after'],
      ['/net', 'top', 'post b d after'],
      ['/net/post', 'from', 'post b d after'],
      ['/net/c', 'from', 'c d'],
    ])('holds for a rerun of %s by %s, which runs %s', (path, mode, expected) => {
      const engine = failedNight(chain);
      leaveOut(engine, '/net/c');
      rerun(engine, path, mode);
      engine.finish();
      expect(ran(engine)).toBe(expected);
    });

    it('lets neither its successor nor a wait for it overtake what is owed before it', () => {
      const engine = failedNight(chain, '/net/c');
      leaveOut(engine, '/net/c');
      mark(engine, '/net/post', 'normal');
      rerun(engine);
      expect(ran(engine)).toBe('b');
      engine.end('/net/b', 1);
      expect([ran(engine), owed(engine)]).toEqual(['b', ['/net/d']]);
      rerun(engine);
      engine.end('/net/b');
      expect(engine.open.sort()).toEqual(['/net/d', '/w/after']);
    });
  });

  it.each([
    ['marked as done', (engine) => mark(engine, '/net/c', 'normal'), 'b d after'],
    ['run by itself', (engine) => rerun(engine, '/net/c', 'only'), 'c b d after'],
  ])('does not run again a job that was %s, and keeps the order through it', (_, settle, expected) => {
    const engine = failedNight(chain);
    mark(engine, '/net/post', 'normal');
    settle(engine);
    engine.finish();
    rerun(engine);
    expect(engine.open).toEqual(['/net/b']);
    engine.finish();
    expect(ran(engine)).toBe(expected);
  });

  it('takes a whole nested jobnet', () => {
    const engine = failedNight(['post>sub>z', ...jobs('post z'), net('sub', 'x>y', ...jobs('x y'))]);
    engine.changePlan('/net/sub', CANCEL);
    expect(owed(engine)).toEqual(['/net/z']);
    rerun(engine);
    engine.finish();
    expect(ran(engine)).toBe('post z after');
  });

  it('takes the dependent of a judgment along, and gives it back', () => {
    const judgment = unit('if', 'jdj', 'ej=eq', 'ejc=0');
    const engine = failedNight(['post>if>z', 'if?then', judgment, ...jobs('post then z')]);
    engine.changePlan('/net/if', CANCEL);
    expect(owed(engine)).toEqual(['/net/z']);
    engine.changePlan('/net/if', { start: { kind: 'undo' } });
    expect(owed(engine)).toEqual(['/net/if', '/net/then', '/net/z']);
  });

  it('can be a hold instead', () => {
    const engine = failedNight(chain);
    engine.changePlan('/net/c', { hold: true });
    rerun(engine);
    engine.finish();
    expect([ran(engine), engine.unit('/net/c').status]).toEqual(['post b', 'holding']);
  });

  it('is refused for a job that has ended well in a run that is going on', () => {
    const engine = running('a>b', ...jobs('a b'));
    engine.end('/net/a');
    expect(() => engine.changePlan('/net/a', CANCEL)).toThrow('nothing to leave out');
  });
});

describe('a recovery unit that ran', () => {
  const guarded = () =>
    failedNight(['post>z', 'post>r1>r2', ...jobs('post z'), recovery('r1'), unit('r2', 'rn', job('page'))]);

  it.each(['next', 'from'])('keeps its result through a rerun by %s, and does not run again', (mode) => {
    const engine = guarded();
    rerun(engine, '/net/post', mode);
    engine.finish();
    expect(ran(engine)).not.toMatch(/r1|page/);
    expect(engine.statuses('/net')).toMatchObject({
      z: 'normal',
      r1: 'normal',
      r2: 'normal',
      page: 'normal',
    });
    expect(engine.unit('/net/r1')).toMatchObject({ code: 0, endedAt: engine.now });
  });

  it('runs again after a second failure', () => {
    const engine = guarded();
    rerun(engine);
    engine.finish({ post: 1 });
    expect(ran(engine)).toBe('post r1 page');
  });
});

describe('an edit between a failure and its rerun', () => {
  function edited(before: string[], after: string[]) {
    const engine = failedNight(before);
    engine.define([net('net', ...after), waiter('/net')], { fromNextRun: true });
    return engine;
  }
  const before = ['load>post', ...distinct('load post')];
  const verified = ['load>verify>post', ...distinct('load verify post')];

  it.each([
    ['adds a job before the failed one', verified, 'verify post after'],
    ['adds a jobnet beside', [...before, net('sub', ...distinct('verify'))], 'post verify after'],
    [
      'renames the failed job',
      ['load>send', ...distinct('load'), unit('send', 'j', 'te="post"')],
      'send after',
    ],
    ['replaces the failed job', ['load>send', ...distinct('load send')], 'send after'],
    ['removes the failed job', distinct('load'), 'after'],
    [
      'renames a job that has run',
      ['read>post', unit('read', 'j', 'te="load"', 'etm=9'), ...distinct('post')],
      'post after',
    ],
    [
      'moves a job that has run',
      ['sub>post', net('sub', ...distinct('load')), ...distinct('post')],
      'post after',
    ],
  ])('that %s has the rerun run what is owed', (_, after, expected) => {
    const engine = edited(before, after);
    rerun(engine);
    engine.finish();
    expect([ran(engine), engine.unit('/net').status]).toEqual([expected, 'normal']);
  });

  it.each([
    ['marked normal', (engine) => mark(engine, '/net/post', 'normal')],
    ['left out', (engine) => engine.changePlan('/net/post', CANCEL)],
  ])('owes an added job at once, and still when the failed one is %s', (_, mend) => {
    const engine = edited(before, ['load>post>verify', ...distinct('load post verify')]);
    expect(owed(engine)).toEqual(['/net/verify']);
    mend(engine);
    expect([engine.unit('/net').status, owed(engine), ran(engine)]).toEqual([
      'abnormal',
      ['/net/verify'],
      '',
    ]);
  });

  it('owes a job that is added to a nested jobnet which had ended', () => {
    const night = (...inside: string[]) => ['sub>post', net('sub', ...inside), ...distinct('post')];
    const engine = edited(night(...distinct('load')), night('load>verify', ...distinct('load verify')));
    rerun(engine);
    engine.finish();
    expect(ran(engine)).toBe('verify post after');
  });

  it('keeps the attempts of a renamed job, and takes either name', () => {
    for (const name of ['/net/post', '/net/send']) {
      const engine = edited(before, ['load>send', ...distinct('load'), unit('send', 'j', 'te="post"')]);
      rerun(engine, name, 'from');
      engine.finish();
      expect(engine.unit('/net/send').attempts).toMatchObject([{ code: 1 }, { code: 0 }]);
    }
  });

  it('lets no rerun start behind an added job until that is left out', () => {
    const engine = edited(before, verified);
    expect(() => rerun(engine, '/net/post', 'from')).toThrow('/net/verify was added before it');
    engine.changePlan('/net/verify', CANCEL);
    rerun(engine, '/net/post', 'from');
    engine.finish();
    expect(ran(engine)).toBe('post after');
  });

  it('is refused while a job that it renames is running', () => {
    const engine = running(...distinct('post long'));
    engine.end('/net/post', 1);
    engine.define(net('net', ...distinct('post'), unit('slow', 'j', 'te="long"')), { fromNextRun: true });
    expect(() => rerun(engine)).toThrow('/net/long (@A100) is queuing: an edit has removed or renamed it');
  });

  it.each([
    ['run', 'abnormal', ['/net/sub/verify']],
    ['cancel', 'normal', []],
  ])('under suspension, added to an ended jobnet with %s, leaves the run %s', (added, status, expected) => {
    const night = (names: string) => net('net', net('sub', ...distinct(names)), ...distinct('long'));
    const engine = new TestEngine(night('load'));
    engine.register('/net');
    engine.end('/net/sub/load');
    engine.step({ kind: 'suspend', path: '/net', evenIfRunning: true });
    engine.define(night('load verify'));
    engine.step({ kind: 'resume', path: '/net', added });
    engine.finish();
    expect([engine.unit('/net').status, owed(engine)]).toEqual([status, expected]);
  });
});
