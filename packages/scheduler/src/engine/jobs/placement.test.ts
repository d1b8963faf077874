import { job, running } from '../../engine.fixture.ts';

const reason = { en: 'gone', ja: 'gone' };

describe('placement', () => {
  it('is recorded on the attempt, and never changed', () => {
    const engine = running(job('a', 'ex="group"'));
    const { attemptId } = engine.dispatch('/net/a');
    for (const host of ['first', 'second'])
      engine.step({ kind: 'place', attemptId, placement: { host, agent: 'member' } });
    expect(engine.dispatch('/net/a').placement).toEqual({ host: 'first', agent: 'member' });
    expect(engine.unit('/net/a').attempts).toMatchObject([{ host: 'first', agent: 'member' }]);
  });

  it('leaves a rerun alone when the abandoned attempt is heard of after all', () => {
    const engine = running(job('a', 'ex="far"'));
    engine.start('/net/a');
    const lost = engine.dispatch('/net/a');
    engine.step({ kind: 'abandon', attemptId: lost.attemptId, reason });
    expect(engine.unit('/net/a')).toMatchObject({ status: 'kill', code: -1, reason });
    expect(engine.dispatch('/net/a').kill).toEqual(reason);

    engine.step({ kind: 'rerun', unit: engine.ref('/net/a'), mode: 'only' });
    engine.end(lost, 0);
    expect(engine.unit('/net/a')).toMatchObject({
      status: 'queuing',
      attempts: [{ status: 'normal', overruled: true }, {}],
    });
  });
});
