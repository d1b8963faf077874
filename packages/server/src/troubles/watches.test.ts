import { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { DAY_MS } from '@yakan/core-model';
import { net, shellJob, unit } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { logTrap } from '../../../executor/src/watches/watches.fixture.ts';
import { TestHost } from '../agents/hosts.fixture.ts';
import { TestManager } from '../manager.fixture.ts';

let test: TestManager;
let host: TestHost;
beforeAll(async () => {
  test = await TestManager.start();
  host = await TestHost.join(test, 'far');
  await host.start();
});
afterAll(async () => {
  await host.stop();
  await test.stop();
});

const found = async (kind: string, token = 'command-token') =>
  (await test.callWith(token, 'troubles/list', {})).troubles.filter((trouble) => trouble.kind === kind);
const events = async (id: string) => {
  const filter = { include: [[{ key: 'B.ID', ope: 'IN', val: [id] }]] };
  return (await test.call('events/search', { filter })).events;
};

it('tells once of a job, a start condition and a trap that are blind, and of what they lose', async () => {
  const [share, log] = [`${test.dir}/share`, `${test.dir}/share/log`];
  mkdirSync(share);
  writeFileSync(log, 'old\n');
  const file = unit('file', 'flwj', `flwf="${share}/never"`, 'flwi=1');
  const line = unit('line', 'lfwj', `lffnm="${log}"`, 'lftpd="new"', 'lfsiv=1', 'ex="far"');
  await test.define(net('waits', line));
  await test.define(
    net('feed', 'sd=en', 'st=9:00', 'wc=un', 'wt=un', unit('.CONDITION', 'rc', file), shellJob('j', ':')),
  );
  const execId = await test.enter('/waits');
  await test.enter('/feed', { timing: { kind: 'planned' } });
  await host.logTraps.start(logTrap('app', log, { intervalSeconds: 1 }));
  await waitFor(async () => (await test.call('manager/status', {})).runningJobs === 2);

  renameSync(share, `${share}.away`);
  await waitFor(async () => (await found('watch-blind')).length === 3);
  const told = (troubles) => troubles.map(({ path, host, reason }) => `${path ?? host}: ${reason.en}`).sort();
  expect(told(await found('watch-blind'))).toEqual([
    `/feed/.CONDITION/file: cannot watch ${share}/: the folder is not there`,
    `/waits/line: cannot watch ${log}: the log is not there`,
    `far: the log file trap app: cannot watch ${log}: the log is not there`,
  ]);
  await host.vanish();
  await test.stopManager();
  await test.startManager();
  expect(await found('watch-blind')).toHaveLength(3);
  expect(await events('41F6')).toHaveLength(3);

  rmSync(`${share}.away/log`);
  appendFileSync(`${share}.away/log`, 'new\n');
  renameSync(`${share}.away`, share);
  await host.start();
  await test.call('runs/wait', { execId });
  await waitFor(async () => (await found('watch-blind')).length + 2 === (await found('watch-loss')).length);
  expect(told(await found('watch-loss'))).toEqual([
    expect.stringMatching(/^\/waits\/line: records of .*log may be missed/),
    expect.stringMatching(/^far: the log file trap app: records of .*log may be missed/),
  ]);
  expect(await events('41F7')).toHaveLength(2);
  test.clock.advance(DAY_MS);
  expect(await found('watch-loss')).toEqual([]);
});
