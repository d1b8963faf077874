import { job, net, TestEngine, unit } from '../../../../scheduler/src/engine.fixture.ts';
import { isWatchFull } from './full-watch.ts';

it('gives an event its run however many are waiting, and slows only the watch that they came from', () => {
  const files = ['f', 'g'].map((name) => unit(name, 'flwj', `flwf="/in/${name}"`));
  const condition = unit('.CONDITION', 'rc', 'cond=or', ...files);
  const engine = new TestEngine(net('net', 'sd=en', 'st=10:00', 'wc=un', 'wt=un', condition, job('a')));
  engine.plan('/net');
  engine.passTo('05-10 10:00');
  const [f, g] = ['f', 'g'].map((name) => engine.dispatch(`/net/.CONDITION/${name}`));
  const fire = (sequence: number) =>
    engine.step({ kind: 'report', report: { kind: 'fired', attemptId: f.attemptId, sequence, facts: {} } });
  const queued = () =>
    engine.view.runsOf('/net').filter((run) => run.condition?.isMet && run.root.status === 'condition-wait');
  fire(1);
  fire(2);
  // Copies take a fraction of the time that so many steps would.
  const { runs, runsByJobnet } = engine.state;
  const [waiting] = queued();
  for (let count = 1; count < 7678; count++) {
    runs.set(`@X${count}`, { ...waiting, execId: `@X${count}` });
    runsByJobnet.get('/net').set(`@X${count}`, `@X${count}`);
  }

  const fullness = [3, 4, 5, 6].map((sequence) => (fire(sequence), isWatchFull(engine.view, f)));
  expect(fullness).toEqual([false, true, true, true]);
  expect(isWatchFull(engine.view, g)).toBe(false);
  expect(queued()).toHaveLength(7682);
  expect(engine.view.run(f.execId).root.status).toBe('monitoring');
});
