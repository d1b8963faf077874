import { dayOf } from '@yakan/core-model';
import { job, net, TestEngine } from '../../engine.fixture.ts';

export const may = (day: number) => dayOf(2027, 5, day);
export const nightly = (time: string, ...keys: string[]) =>
  net('net', 'sd=2027/05/01', `st=${time}`, 'cy=(1,d)', 'rg=30', ...keys, job('a'));
export const finish = { finish: true };

export function planned(definition: string, request = {}, rules = {}) {
  const engine = new TestEngine(definition, rules);
  engine.plan(
    [...engine.state.definitions.children].some(({ name }) => name === 'g') ? '/g/net' : '/net',
    request,
  );
  return engine;
}

export const skips = (engine: TestEngine) =>
  engine.log.filter(({ occasion }) => occasion === 'jobnet-skipped').map(({ reason }) => reason.en);
