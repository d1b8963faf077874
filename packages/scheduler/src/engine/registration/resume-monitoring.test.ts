import { at, job, net, TestEngine, unit } from '../../engine.fixture.ts';

const condition = unit('.CONDITION', 'rc', unit('tick', 'tmwj', 'tmitv=60'));
const nightly = ['sd=en', 'cy=(1,d)', 'st=22:00'];

function registered(time: string, rules: string[], resumeMonitoring = true) {
  const engine = new TestEngine(net('net', ...rules, 'wc=un', condition, job('a')));
  engine.now = at(time);
  engine.plan('/net', { skipPast: true, resumeMonitoring });
  return engine;
}

it.each([
  ['before midnight', '05-10 23:30', [...nightly, 'wt=30:00'], 6],
  ['after midnight', '05-11 02:30', [...nightly, 'wt=30:00'], 3],
  ['counted in minutes', '05-11 02:30', [...nightly, 'wt=480'], 3],
  ['without an end, begun years ago', '05-11 02:30', ['sd=2015/04/01', 'st=08:00', 'wt=un'], 18],
  ['that is over', '05-11 06:30', [...nightly, 'wt=30:00'], 0],
])('takes up what is left of a monitoring %s', (_, time, rules, runs) => {
  const engine = registered(time, rules);
  engine.passTo('05-11 21:00', { finish: true });
  expect(engine.launched).toHaveLength(runs);
});

it('monitors each night once, and only says so of the first unless asked', () => {
  const starts = ({ log }: TestEngine) =>
    log.filter(({ occasion }) => occasion === 'monitoring-started').map((entry) => entry.at);
  const [asked, plain] = [true, false].map((isAsked) =>
    registered('05-10 23:30', [...nightly, 'wt=30:00'], isAsked),
  );
  expect(plain.effects).toContainEqual(
    expect.objectContaining({
      text: expect.objectContaining({ en: expect.stringContaining('is not monitored') }),
    }),
  );
  for (const engine of [asked, plain]) engine.passTo('05-11 23:00', { finish: true });
  expect(starts(asked)).toEqual([at('05-10 23:30'), at('05-11 22:00')]);
  expect(starts(plain)).toEqual([at('05-11 22:00')]);
});
