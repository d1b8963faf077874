import { job, Site } from '../agent.fixture.ts';

let site: Site;
beforeAll(async () => {
  site = await Site.open();
  await site.startAgent();
});
afterAll(() => site.close());

async function search(source: string, patterns: Record<string, string>) {
  const extractions = Object.entries(patterns).map(([macro, pattern]) => ({ macro, pattern }));
  return (await site.run({ kind: 'extraction', source, extractions })).outcome;
}

async function printed(output: string | Uint8Array) {
  site.write('output', output);
  return (await site.run(job('cat output'))).id;
}

it('takes the first group of the first matching line, or else the whole match', async () => {
  const source = await printed('start\r\n件数=12 (3)\r\n件数=99\nlast');
  expect(await search(source, { AJS2N: '^件数=([0-9]+) \\((.)\\)$', AJS2W: 'la.t' })).toEqual({
    kind: 'exited',
    code: 0,
    macros: { AJS2N: '12', AJS2W: 'last' },
  });
});

it('reads CP932', async () => {
  const source = await printed(Buffer.from('8c8f90943d955c0a', 'hex'));
  expect(await search(source, { AJS2N: '件数=(.*)' })).toMatchObject({ macros: { AJS2N: '表' } });
});

it('cuts an endless line, and reads those that straddle a chunk', async () => {
  const source = await printed(`${'あ'.repeat(65_535)}\n件数=1\n`);
  expect(await search(source, { AJS2A: '^(ああ)', AJS2N: '^件数=(.)$' })).toMatchObject({
    macros: { AJS2A: 'ああ', AJS2N: '1' },
  });
});

it('gives an empty value and code 1 where nothing matches, even with a pattern that would backtrack', async () => {
  const noMatch = { kind: 'exited', code: 1, reason: { en: expect.stringContaining('?AJS2N?') } };
  const source = await printed(`${'a'.repeat(100)}!`);
  expect(await search(source, { AJS2N: '^(a+)+$', AJS2B: '!' })).toMatchObject({
    ...noMatch,
    macros: { AJS2N: '', AJS2B: '!' },
  });
  expect(await search('printed-nothing', { AJS2N: '.' })).toMatchObject(noMatch);
});

it('fails on a bad pattern', async () => {
  expect(await search('any', { AJS2N: '(' })).toMatchObject({
    kind: 'failed',
    reason: { en: expect.stringContaining('?AJS2N?') },
  });
});

it('fails on a value that is too long to pass on', async () => {
  expect(await search(await printed('a'.repeat(5000)), { AJS2N: '.*' })).toMatchObject({
    kind: 'failed',
    reason: { en: expect.stringContaining('4085 bytes') },
  });
});
