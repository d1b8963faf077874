import { job, jobs, net, running, TestEngine } from '../engine.fixture.ts';
import { outsideWaits } from './outside-waits.ts';
import { summarizeRun } from './summarize-run.ts';

const NINE = '2027-05-10T09:00:00.000+09:00';

describe('summarizeRun', () => {
  it('gives every member, with null for what has not happened', () => {
    const engine = running(...jobs('a b'), 'a>b');
    engine.end('/net/a', 0);
    const ended = { status: 'normal', code: 0, startedAt: NINE, endedAt: NINE, reason: null };
    const queued = { status: 'queuing', code: null, startedAt: null, endedAt: null, reason: null };
    const usual = { type: 'j', waitsFor: null, delays: [] };
    expect(summarizeRun(engine.view, '@A100')).toEqual({
      ...{ execId: '@A100', path: '/net', type: 'n', status: 'running', executionDate: '2027-05-10' },
      ...{ scheduledAt: NINE, startedAt: NINE, endedAt: null, reason: null, waitsFor: null, delays: [] },
      units: [
        {
          path: '/net/a',
          ...usual,
          ...ended,
          attempts: [{ number: 1, agent: '@SYSTEM', host: null, ...ended }],
        },
        {
          path: '/net/b',
          ...usual,
          ...queued,
          attempts: [{ number: 1, agent: '@SYSTEM', host: null, ...queued }],
        },
      ],
    });
  });

  it('keeps to one unit and its contents', () => {
    const { view } = running(job('a'), net('inner', job('b')));
    expect(summarizeRun(view, '@A100', '/net/inner').units.map(({ path }) => path)).toEqual([
      '/net/inner',
      '/net/inner/b',
    ]);
  });
});

describe('outsideWaits', () => {
  it('is stalled by a hold only once the other branches are done', () => {
    const engine = running(job('held', 'ha=y'), ...jobs('after beside'), 'held>after');
    expect(outsideWaits(engine.view, '@A100')).toEqual({ waiting: ['/net/held'], stalled: false });
    engine.finish();
    expect(outsideWaits(engine.view, '@A100')).toEqual({ waiting: ['/net/held'], stalled: true });
  });

  it('is stalled by a hold on the root', () => {
    expect(outsideWaits(running('ha=y', job('a')).view, '@A100')).toEqual({
      waiting: ['/net'],
      stalled: true,
    });
  });

  it('is not stalled while a retry is to come', () => {
    const engine = running(job('held', 'ha=y'), job('flaky', 'abr=y'));
    engine.end('/net/flaky', 1);
    expect(outsideWaits(engine.view, '@A100')).toEqual({
      waiting: ['/net/held', '/net/flaky'],
      stalled: false,
    });
  });

  it('is not stalled while another jobnet is at work', () => {
    const engine = new TestEngine([net('net', job('waits', 'eun=/other')), net('other', job('a'))]);
    engine.register('/net');
    engine.register('/other');
    expect(outsideWaits(engine.view, '@A100').stalled).toBe(false);
    engine.end('/other/a', 1);
    expect(outsideWaits(engine.view, '@A100').stalled).toBe(true);
  });
});
