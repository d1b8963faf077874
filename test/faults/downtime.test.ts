import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TestManager } from '../../packages/server/src/manager.fixture.ts';
import { net, shellJob } from '../support/definitions.ts';
import { waitFor } from '../support/wait-for.ts';

const HOURLY = Array.from({ length: 24 }, (_, hour) => [
  `sd=${hour + 1},2027/05/11`,
  `st=${hour + 1},${hour}:00`,
  `cy=${hour + 1},(1,d)`,
]).flat();
const NIGHTLY = ['sd=2027/05/11', 'st=02:00', 'cy=(1,d)'];

/** The service is down from Monday 10 May to Monday 17 May, 09:30. Each has the May dates that must run, and the number skipped. */
const CASES = [
  { name: 'default', keys: NIGHTLY, ran: [16, 17], skipped: 5 },
  { name: 'unlimited', keys: [...NIGHTLY, 'cd=un'], ran: [11, 12, 13, 14, 15, 16, 17], skipped: 0 },
  { name: 'no-catch-up', keys: NIGHTLY, entry: { skipIfMissed: true }, ran: [], skipped: 7 },
  { name: 'hourly', keys: HOURLY, ran: [16, 17], skipped: 6 * 24 + 10 - 2 },
  {
    name: 'fixed',
    keys: NIGHTLY,
    entry: { timing: { kind: 'fixed', period: { from: '2027-05-11', to: '2027-05-17' } } },
    ran: [16, 17],
    skipped: 5,
  },
];

it('catches up after a week by the rules, one run at a time, and accounts for every run', async () => {
  const manager = await TestManager.start({ now: '2027-05-10T23:30:00+09:00', maxJobs: 2 });
  const marks = () => {
    const file = join(manager.dir, 'marks');
    return existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n') : [];
  };
  const logOf = async (name: string, occasion: string) => {
    const { entries } = await manager.call('history/scheduler-log', { unit: `/${name}` });
    return entries.filter((entry) => entry.path === `/${name}` && entry.occasion === occasion);
  };
  try {
    for (const { name, keys, entry } of CASES) {
      const mark = (what: string) => `echo ${what} ${name} $AJSEXECID >>$DIR/marks`;
      await manager.define(net(name, ...keys, shellJob('job', `${mark('start')}; ${mark('end')}`)));
      await manager.enter(`/${name}`, { timing: { kind: 'planned' }, ...entry });
    }
    await manager.stopManager();
    manager.clock.set('2027-05-17T09:30:00+09:00');
    await manager.startManager();
    // Once more, in the middle of catching up.
    await waitFor(() => marks().length);
    await manager.stopManager();
    await manager.startManager();

    for (const { name, ran, skipped } of CASES) {
      await waitFor(async () => (await logOf(name, 'jobnet-normal')).length >= ran.length);
      const started = await logOf(name, 'jobnet-started');
      expect([name, started.map(({ executionDate }) => executionDate)]).toEqual([
        name,
        ran.map((day) => `2027-05-${day}`),
      ]);
      expect(marks().filter((line) => line.includes(` ${name} `))).toEqual(
        started.flatMap(({ execId }) => [`start ${name} ${execId}`, `end ${name} ${execId}`]),
      );
      const explained = (await logOf(name, 'jobnet-skipped')).filter(({ reason }) => reason);
      expect([name, explained.length]).toEqual([name, skipped]);
    }
    let running = 0;
    expect(
      Math.max(...marks().map((line) => (running += line.startsWith('start') ? 1 : -1))),
    ).toBeLessThanOrEqual(2);
    expect(manager.errors).toEqual([]);
  } finally {
    await manager.stop();
  }
});
