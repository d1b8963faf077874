import { dayOf } from '@yakan/core-model';
import { job, net, running, TestEngine } from '../../engine.fixture.ts';

const daily = (name: string, time: string) => net(name, 'sd=en', `st=${time}`, 'cy=(1,d)', job('a'));
const NOW = { start: { kind: 'move', to: 'now', replace: true, withNested: false } };
const notes = ({ effects }: TestEngine) =>
  effects.flatMap((each) => (each.kind === 'note' ? each.text.en : []));

it('does not run a renamed root jobnet again for the same day', () => {
  const engine = new TestEngine(daily('old', '08:00'));
  engine.plan('/old');
  engine.finish();
  engine.step({ kind: 'leave', path: '/old', scope: 'all' });
  engine.define(daily('new', '08:00'));
  engine.plan('/new');
  expect(engine.history('/new')).toEqual(['05-11 08:00 time-wait']);
});

it('does not bring back a listed run that was started early', () => {
  const engine = new TestEngine(net('net', job('a')));
  const timing = { kind: 'listed', runs: [{ day: dayOf(2027, 5, 10), minutes: 23 * 60 }] };
  engine.register('/net', { timing });
  engine.changePlan('/net', NOW);
  engine.finish();
  engine.step({ kind: 'leave', path: '/net', scope: 'all' });
  expect(() => engine.register('/net', { timing })).toThrow('has no run to register');
});

it.each([
  [NOW, 'was the run of /net for 2027-05-11, and now has the execution date 2027-05-10'],
  [
    { start: { kind: 'cancel' } },
    'This cancelled the run of 2027-05-11; that of 2027-05-10 was cancelled already',
  ],
])("says so when a repeated change takes tomorrow's run", (change, note) => {
  const engine = new TestEngine(daily('net', '23:00'));
  engine.plan('/net');
  for (let times = 0; times < 2; times++) {
    engine.changePlan('/net', change, engine.runs('/net').at(-1).execId);
    engine.finish();
  }
  expect(notes(engine)).toEqual([expect.stringContaining(note)]);
});

it('refuses to rerun a job whose process is still alive, until that is killed', () => {
  const engine = running(job('a'));
  engine.start('/net/a');
  engine.step({ kind: 'change-status', unit: engine.ref('/net/a'), to: 'abnormal' });
  const rerun = () => engine.step({ kind: 'rerun', unit: engine.ref('/net'), mode: 'abnormal-job' });
  expect(rerun).toThrow('its process is still running');
  engine.step({ kind: 'kill', unit: engine.ref('/net/a') });
  engine.finish();
  rerun();
  expect(engine.launched).toEqual(['/net/a', '/net/a']);
});
