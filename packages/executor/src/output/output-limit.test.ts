import { job, Site, until, waitFor } from '../agent.fixture.ts';

let site: Site;
beforeEach(async () => {
  site = await Site.open();
});
afterEach(() => site.close());

const cutWith = (code: number) => ({
  kind: 'exited',
  code,
  reason: { en: expect.stringContaining('first 8 bytes') },
});

it('keeps a stream that just fits whole, and cuts each stream by itself', async () => {
  await site.startAgent({ maxOutputBytes: 8 });
  expect((await site.run(job('printf 12345678'))).outcome).toEqual({ kind: 'exited', code: 0 });
  expect(await site.run(job('printf 123456789; echo oops >&2; exit 3'))).toMatchObject({
    outcome: cutWith(3),
    stdout: '12345678',
    stderr: 'oops\n',
  });
});

it("never cuts the user's own file", async () => {
  await site.startAgent({ maxOutputBytes: 8 });
  const run = await site.run(job({ text: 'printf 0123456789abc', stdout: { path: 'out', append: false } }));
  expect(run).toMatchObject({ outcome: cutWith(0), stdout: '01234567' });
  expect(site.read('out')).toBe('0123456789abc');
});

it('cuts while the job runs, and leaves no gap under a later agent with a higher limit', async () => {
  const agent = await site.startAgent({ maxOutputBytes: 8 });
  site.manager.assign('a', job(`printf 0123456789; ${waitFor('go')}; printf later`));
  await until(() => site.kept('a') === '01234567');
  await agent.stop({ killJobs: false });
  await site.startAgent({ maxOutputBytes: 100 });
  site.write('go');
  expect((await site.manager.ended('a')).outcome).toMatchObject(cutWith(0));
  expect(site.kept('a')).toBe('01234567');
});

it('passes on a value only from a line that was kept whole', async () => {
  await site.startAgent({ maxOutputBytes: 8 });
  const { id: source } = await site.run(job('echo a=1; echo b=2345'));
  const search = async (pattern: string) =>
    (await site.run({ kind: 'extraction', source, extractions: [{ macro: 'AJS2X', pattern }] })).outcome;
  expect(await search('a=(.*)')).toMatchObject({ code: 0, macros: { AJS2X: '1' } });
  expect(await search('b=(.*)')).toMatchObject({
    kind: 'failed',
    reason: { en: expect.stringContaining('YAKAN_MAX_OUTPUT_MB') },
  });
});
