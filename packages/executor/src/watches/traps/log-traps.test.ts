import { appendFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { LogTrap } from '@yakan/core-model';
import { Site, until } from '../../agent.fixture.ts';
import { logTrap } from '../watches.fixture.ts';

let site: Site;
beforeEach(async () => {
  site = await Site.open();
  site.write('log');
});
afterEach(() => site.close());

const trap = (name: string, pattern = '.', file = 'log') => logTrap(name, site.path(file), {}, pattern);

const append = (text: string) => appendFileSync(site.path('log'), text);
const events = () => [...site.manager.events.values()];
const messages = (count: number) =>
  until(() => events().length >= count && events().map(({ message }) => message));

it('keeps its ID and its place across a restart, and sends what the manager missed', async () => {
  append('before\n');
  const first = await site.startAgent();
  const id = await first.logTraps.start(trap('app'));
  await first.stop({ killJobs: true });
  append('a\n');
  site.manager.refusesReports = true;
  const second = await site.startAgent();
  await until(() =>
    readdirSync(join(site.spoolDir, 'log-traps')).some(
      (file) =>
        file.endsWith('.json') &&
        site.read(join(site.spoolDir, 'log-traps', file))?.includes('"message":"a"'),
    ),
  );
  await second.stop({ killJobs: false });
  append('b\n');
  site.manager.refusesReports = false;
  const { logTraps } = await site.startAgent();

  expect(await messages(2)).toEqual(['a', 'b']);
  expect(await logTraps.list()).toMatchObject([{ id }]);
  expect(events()[0]).toMatchObject({
    id: 0x111,
    attributes: {
      SEVERITY: 'Error',
      OBJECT_NAME: site.path('log'),
      PRODUCT_NAME: '/HITACHI/JP1/UX_LOGTRAP/sales',
      JP1_TRAP_NAME: 'app',
    },
  });
  expect(events()[0]?.attributes).not.toHaveProperty('JP1_TRAP_ID');
});

it('delivers the last events of a trap that was stopped while the manager was away', async () => {
  site.manager.refusesReports = true;
  const agent = await site.startAgent();
  const id = await agent.logTraps.start(trap('app'));
  append('a\n');
  await agent.logTraps.stop(id, true);
  await agent.stop({ killJobs: false });
  append('after the stop\n');
  site.manager.refusesReports = false;
  const { logTraps } = await site.startAgent();
  expect(await logTraps.list()).toEqual([]);
  await until(() => readdirSync(join(site.spoolDir, 'log-traps')).length === 0);
  expect(await messages(1)).toEqual(['a']);
});

it('refuses a name that is in use and a log that is missing', async () => {
  const { logTraps } = await site.startAgent();
  await logTraps.start(trap('app'));
  await expect(logTraps.start(trap('app'))).rejects.toMatchObject({ code: 'trap-exists' });
  await expect(logTraps.start(trap('other', '.', 'absent'))).rejects.toThrow(site.path('absent'));
  expect(await logTraps.list()).toHaveLength(1);
});

it('follows the startup file, but drops no trap while that has a fault', async () => {
  async function names(traps: LogTrap[], hasFaults = false) {
    const agent = await site.startAgent({ startupTraps: { traps, hasFaults } });
    const listed = await agent.logTraps.list();
    await agent.stop({ killJobs: false });
    return listed.map(({ trap: { name } }) => name).sort();
  }
  expect(await names([trap('a', 'old'), trap('b', 'never')])).toEqual(['a', 'b']);
  expect(await names([trap('a', 'old')], true)).toEqual(['a', 'b']);
  expect(await names([trap('a', 'old')])).toEqual(['a']);
  append('old\nnew\n');
  await site.startAgent({ startupTraps: { traps: [trap('a', 'new')], hasFaults: false } });
  expect(await messages(1)).toEqual(['new']);
});

it('tells the manager while its log is away, and of a loss until the manager has that', async () => {
  append('read\n');
  let agent = await site.startAgent();
  const id = await agent.logTraps.start(trap('app'));
  await agent.stop({ killJobs: false });
  renameSync(site.home, `${site.home}.away`);
  agent = await site.startAgent();
  expect(await until(() => site.manager.polls.at(-1)?.blind?.[0])).toMatchObject({
    watch: { kind: 'trap', name: 'app' },
    reason: { en: `cannot watch ${site.path('log')}: the log is not there` },
  });

  renameSync(`${site.home}.away`, site.home);
  rmSync(site.path('log'));
  append('new\n');
  site.manager.refusesReports = true;
  await agent.logTraps.stop(id, true);
  await until(() => site.manager.polls.at(-1)?.blind?.length === 0);
  await agent.stop({ killJobs: false });
  site.manager.refusesReports = false;
  await site.startAgent();
  await until(() => readdirSync(join(site.spoolDir, 'log-traps')).length === 0);
  expect(await messages(1)).toEqual(['new']);
  expect(site.manager.losses).toMatchObject([
    {
      watch: { name: 'app' },
      losses: [{ reason: { en: expect.stringContaining('deleted or moved away') } }],
    },
  ]);
});
