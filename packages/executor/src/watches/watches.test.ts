import { chmodSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Site, until } from '../agent.fixture.ts';
import { describeAsRoot, usePrograms } from '../programs.fixture.ts';
import { fileWatch, fired, logWatch, watchTask } from './watches.fixture.ts';

let site: Site;
beforeEach(async () => {
  site = await Site.open();
});
afterEach(() => site.close());

const spooled = () => readdirSync(join(site.spoolDir, 'watches'));
const firings = (id: string) => [
  ...new Set(fired(site, id).map(({ sequence, facts }) => `${sequence} ${basename(facts.FLFNAME ?? '')}`)),
];

describe('a watch', () => {
  it('takes no slot, ends at its own file among many, and leaves nothing behind', async () => {
    site.manager.limit(0);
    await site.startAgent();
    const ids = Array.from({ length: 40 }, (_, index) => `w${index}`);
    for (const id of ids) site.manager.assign(id, watchTask(fileWatch(site.path(id)), { repeats: false }));
    for (const id of ids) await site.manager.started(id);
    site.write('w7');
    expect((await site.manager.ended('w7')).outcome).toMatchObject({
      kind: 'exited',
      code: 0,
      facts: { FLFNAME: site.path('w7') },
    });

    for (const id of ids) site.manager.kill(id);
    for (const id of ids.filter((id) => id !== 'w7'))
      expect((await site.manager.ended(id)).outcome).toEqual({ kind: 'killed' });
    await until(() => spooled().length === 0);
  });

  it('fires once and in order for files that came while the manager or the agent was away', async () => {
    const agent = await site.startAgent();
    site.manager.assign('w', watchTask(fileWatch(site.path('*.csv'))));
    await site.manager.started('w');
    site.write('a.csv');
    await until(() => firings('w').length === 1);

    site.manager.refusesReports = true;
    site.write('b.csv');
    await until(() => site.read(join(site.spoolDir, 'watches/w.json'))?.includes('b.csv'));
    rmSync(site.path('b.csv'));
    await agent.stop({ killJobs: true });
    site.write('c.csv');
    site.manager.refusesReports = false;
    await site.startAgent();

    await until(() => firings('w').length >= 3);
    expect(firings('w')).toEqual(['1 a.csv', '2 b.csv', '3 c.csv']);
    expect(site.manager.ends('w')).toEqual([]);
  });

  it('holds back a flood of records while the manager is away, and then sends each in order', async () => {
    site.manager.refusesReports = true;
    const lines = Array.from({ length: 9000 }, (_, index) => `line ${index}`);
    const agent = await site.startAgent();
    site.manager.assign(
      'w',
      watchTask(logWatch([site.write('log', `${lines.join('\n')}\n`)], { readsFromTop: true })),
    );
    await until(() => site.read(join(site.spoolDir, 'watches/w.json'))?.includes('"line 0"'));
    await agent.stop({ killJobs: false });
    expect(site.read(join(site.spoolDir, 'watches/w.json'))).not.toContain('"line 5000"');
    site.manager.refusesReports = false;
    await site.startAgent();
    await until(() => site.manager.reports.length > lines.length);
    expect(fired(site, 'w').map(({ sequence, facts }) => [sequence, facts.LFDATA])).toEqual(
      lines.map((line, index) => [index + 1, line]),
    );
  });

  it('holds back records while too many runs wait, and says so if it is stopped meanwhile', async () => {
    site.manager.full = ['w'];
    const lines = Array.from({ length: 1000 }, (_, index) => `${index}`.padEnd(400));
    await site.startAgent();
    const log = site.write('log', `${lines.join('\n')}\n`);
    site.manager.assign('w', watchTask(logWatch([log], { readsFromTop: true })));
    const sequences = () => fired(site, 'w').map(({ sequence }) => sequence);
    await until(() => new Set(sequences()).size < sequences().length);
    site.manager.kill('w');
    await site.manager.ended('w');
    expect(Math.max(...sequences())).toBeLessThan(lines.length);
    expect(site.manager.losses).toMatchObject([
      { watch: { id: 'w' }, losses: [{ reason: { en: expect.stringContaining('waiting for room') } }] },
    ]);
  });

  it('keeps its end until the manager has it', async () => {
    site.manager.refusesReports = true;
    const agent = await site.startAgent();
    site.manager.assign(
      'w',
      watchTask(fileWatch(site.write('a'), { acceptsExisting: true }), { repeats: false }),
    );
    await until(() => site.read(join(site.spoolDir, 'watches/w.json'))?.includes('"end"'));
    await agent.stop({ killJobs: false });
    rmSync(site.path('a'));
    site.manager.refusesReports = false;
    await site.startAgent();
    expect((await site.manager.ended('w')).outcome).toMatchObject({ code: 0, facts: { FLCOND: 'c' } });
  });

  it('is reported lost, and not begun afresh, if its record is damaged', async () => {
    mkdirSync(join(site.spoolDir, 'watches'), { recursive: true });
    site.write(join(site.spoolDir, 'watches/w.json'), '{"task"');
    await site.startAgent();
    expect((await site.manager.ended('w')).outcome.kind).toBe('lost');
  });

  it("ends with JP1's code and the cause if it cannot begin", async () => {
    await site.startAgent();
    symlinkSync('loop', site.path('loop'));
    const end = async (file?: string) => (await site.run(watchTask(fileWatch(file)))).outcome;
    expect(await end()).toMatchObject({ code: 91 });
    expect(await end('in/a')).toMatchObject({
      code: 90,
      reason: { en: 'flwf: in/a is not the full path of a file' },
    });
    expect(await end(site.path('*/a'))).toMatchObject({ code: 90 });
    expect(await end(site.path('loop'))).toMatchObject({
      code: 55,
      reason: { en: expect.stringContaining('ELOOP') },
    });
  });

  it('is refused for a JP1 user without a mapping', async () => {
    await site.startAgent();
    const user = { name: 'guest', host: 'manager1', isServiceOwner: false };
    const { outcome } = await site.run(watchTask(fileWatch(site.path('a')), { user }));
    expect(outcome).toMatchObject({
      kind: 'failed',
      reason: { en: expect.stringContaining('no user mapping') },
    });
  });
});

describeAsRoot('a watch of a mapped user', () => {
  const programsDir = usePrograms();

  it('sees only what that user may', async () => {
    writeFileSync(site.mappingFile, 'guest:*:nobody\n', { mode: 0o600 });
    for (const folder of [site.root, site.home]) chmodSync(folder, 0o755);
    mkdirSync(site.path('closed'), { mode: 0o700 });
    await site.startAgent({ programsDir });
    const user = { name: 'guest', host: 'manager1', isServiceOwner: false };
    const end = async (name: string) =>
      (
        await site.run(
          watchTask(fileWatch(site.write(name), { acceptsExisting: true }), { user, repeats: false }),
        )
      ).outcome;
    const secret = logWatch([site.write('secret', 'password\n', 0o600)], { readsFromTop: true });
    expect((await site.run(watchTask(secret, { user }))).outcome).toMatchObject({ code: 55 });
    const log = logWatch([site.write('log', '売上\n')], { readsFromTop: true });
    expect((await site.run(watchTask(log, { user, repeats: false }))).outcome).toMatchObject({
      facts: { LFDATA: '売上' },
    });
    expect(await end('open')).toMatchObject({ code: 0 });
    expect(await end('closed/a')).toMatchObject({
      code: 55,
      reason: { en: expect.stringContaining('EACCES') },
    });
  });
});
