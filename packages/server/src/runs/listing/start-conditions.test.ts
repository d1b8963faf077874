import { SHOWN_DETAILS } from '@yakan/core-model';
import { job, net, TestEngine, unit } from '../../../../scheduler/src/engine.fixture.ts';
import { listingOf } from './listing.fixture.ts';

const files = ['f', 'g'].map((name) => unit(name, 'flwj', `flwf="/in/${name}"`));
const condition = unit('.CONDITION', 'rc', 'cond=or', ...files);
let engine: TestEngine;
let sequence = 0;
beforeEach(() => {
  engine = new TestEngine(net('net', 'sd=en', 'st=10:00', 'wc=un', 'wt=60', 'rg=9', condition, job('a')));
  engine.plan('/net');
  engine.passTo('05-10 10:00');
});

function trigger(code: number) {
  const { attemptId } = engine.dispatch('/net/.CONDITION/f');
  engine.step({ kind: 'report', report: { kind: 'fired', attemptId, sequence: ++sequence, facts: {} } });
  engine.end('/net/a', code);
}

const shown = (request) =>
  listingOf(engine, { details: [...SHOWN_DETAILS], ...request }).generations.map(({ units }) =>
    units.map(({ status }) => status).join(' '),
  );
const ALL = { kind: 'latest', count: 'all' };

it('shows the start condition and its event jobs in each generation', () => {
  trigger(0);
  expect(shown({ unit: '/net/.CONDITION', select: { recursive: true }, generations: ALL })).toEqual([
    'condition-wait running running',
    'normal normal bypass',
    'monitoring running running',
  ]);
  expect(shown({ unit: '/net/.CONDITION/f' })).toEqual(['running']);
  expect(shown({ unit: '/net', select: { recursive: true }, generations: { ...ALL, count: 1 } })).toEqual([
    'condition-wait condition-wait running running term-wait',
  ]);
  engine.passTo('05-10 11:00');
  expect(shown({ unit: '/net/.CONDITION/f', generations: ALL })).toEqual(['normal', 'normal']);
});

it('lets no generation that merely waits hide a triggered run that failed', () => {
  const everyRoot = { unit: '/', select: { recursive: true, only: 'root-jobnets' } };
  trigger(1);
  expect(shown({ unit: '/net' })).toEqual(['abnormal']);
  expect(shown({ unit: '/net', generations: { ...ALL, count: 1 } })).toEqual(['condition-wait']);
  trigger(0);
  expect(shown({ unit: '/net' })).toEqual(['condition-wait']);
  expect(shown(everyRoot)).toEqual(['condition-wait', 'abnormal']);
  engine.passTo('05-10 11:00');
  expect(shown(everyRoot)).toEqual(['normal', 'abnormal']);
});
