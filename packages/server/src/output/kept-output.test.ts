import { existsSync, readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { connect, keepingOutputs } from '@yakan/store';
import { net, shellJob, unit } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';

let first: TestManager, second: TestManager;
const runs: Record<string, string> = {};

const search = unit(
  'find',
  'cpj',
  'cty="AJSVAR"',
  'sc="$JP1AJS2_JPOEXEPATH$/jpqpinfoset"',
  'prm="-o TOTAL"',
  'env="AJS2SO_RE_TOTAL=total=(.*)"',
  'ha=y',
);
const read = async (manager, name, stream = 'stdout', offset = 0) => {
  const asked = { execId: runs[name], unit: `/${name}/j`, attempt: 1, stream, offset };
  const { base64, ...piece } = await manager.call('runs/output', asked);
  return { text: Buffer.from(base64, 'base64').toString(), ...piece };
};
const fileOf = (manager, name) =>
  readdirSync(manager.outputDir)
    .map((file) => join(manager.outputDir, file))
    .find((file) => file.endsWith('.std') && readFileSync(file, 'utf8').startsWith(name));
const shownFile = async (manager, name) => {
  const { generations } = await manager.call('runs/show', { unit: `/${name}/j`, details: ['outputs'] });
  return generations[0].units[0].outputs.stdout;
};

beforeAll(async () => {
  first = await TestManager.start();
  for (const name of ['deleted', 'cut', 'kept', 'large', 'gathered', 'dropped']) {
    await first.define(net(name, shellJob('j', name === 'large' ? 'seq 200000' : `echo ${name}`)));
    runs[name] = await first.enter(`/${name}`);
  }
  for (const name of ['found', 'lost']) {
    await first.define(net(name, shellJob('j', `echo ${name} total=7`), search, 'j>find'));
    runs[name] = await first.enter(`/${name}`);
    await waitFor(async () => (await read(first, name).catch(() => ({}))).ended);
  }
  for (const name of ['deleted', 'cut', 'kept', 'large', 'gathered', 'dropped'])
    await first.call('runs/wait', { execId: runs[name] });
});
afterAll(() => Promise.all([first.stop(), second?.stop()]));

it('tells output that is gone or cut from output that never was', async () => {
  rmSync(fileOf(first, 'deleted'));
  truncateSync(fileOf(first, 'cut'), 3);
  await expect(read(first, 'deleted')).rejects.toMatchObject({
    code: 'output-not-found',
    message: expect.stringContaining('it had 8 bytes'),
  });
  expect(existsSync(await shownFile(first, 'deleted'))).toBe(false);
  expect(await read(first, 'deleted', 'stderr')).toMatchObject({ size: 0, truncated: false });
  expect(await read(first, 'cut')).toMatchObject({ text: 'cut', truncated: true });
});

it('deletes no output while a backup is taken', async () => {
  const db = connect(first.databaseUrl);
  const file = fileOf(first, 'cut');
  await keepingOutputs(db, async () => {
    await first.call('registrations/leave', { unit: '/cut' });
    // A stop waits for the housekeeping that is under way.
    await first.stopManager();
    await first.startManager();
    await first.stopManager();
    expect(existsSync(file)).toBe(true);
  });
  await db.destroy();
  await first.startManager();
  await waitFor(() => !existsSync(file));
});

describe('after a takeover', () => {
  beforeAll(async () => {
    await first.stopManager();
    second = await TestManager.start({
      databaseUrl: first.databaseUrl,
      homeId: 'second',
      agentToken: 'second-token',
    });
    first.follow(second);
  });

  it("reads output through the other home's agent, and copies it for those who open the file", async () => {
    expect(await read(second, 'kept')).toMatchObject({ text: 'kept\n', ended: true });
    expect(await read(second, 'large', 'stdout', 1_288_888)).toMatchObject({
      text: '200000\n',
      size: 1_288_895,
    });
    expect(readFileSync(await shownFile(second, 'large'))).toEqual(readFileSync(fileOf(first, '1\n2\n')));
    await expect(read(second, 'deleted')).rejects.toThrow('is gone');
  });

  it('gives a passing-information job its source, and fails it where that is gone', async () => {
    rmSync(fileOf(first, 'lost'));
    const ends = [];
    for (const name of ['found', 'lost']) {
      await second.call('plans/change', {
        unit: `/${name}/find`,
        generation: { execId: runs[name] },
        change: { hold: false },
      });
      await second.call('runs/wait', { execId: runs[name] });
      ends.push(
        (await second.call('runs/get', { unit: `/${name}` })).run.units.find(({ path }) =>
          path.endsWith('/find'),
        ),
      );
    }
    expect(ends).toMatchObject([
      { status: 'normal' },
      { status: 'fail', reason: { en: expect.stringContaining('is gone') } },
    ]);
  });

  it('deletes in the other home what retention lets go, and gathers the rest for a backup', async () => {
    const file = fileOf(first, 'dropped');
    await second.call('registrations/leave', { unit: '/dropped' });
    await waitFor(() => !existsSync(file));
    await second.call('manager/gather-output', {});
    expect(fileOf(second, 'gathered')).toBeDefined();
  });
});
