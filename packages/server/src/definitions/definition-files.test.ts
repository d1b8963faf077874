import { rootGroup } from '@yakan/core-model';
import { job, unit, valid } from '../../../definition-parser/src/definition.fixture.ts';
import { readFilesAhead } from './definition-files.ts';

const readAhead = (definitions, text) =>
  readFilesAhead({ read: async (query) => query({ definitions, rules: {} } as never) }, '/', [
    { name: 'a.def', text },
  ]);

it('lets other work go on while it reads a large file', async () => {
  const jobs = Array.from({ length: 2000 }, (_, index) => job(`j${index}`));
  const order: string[] = [];
  setImmediate(() => order.push('other work'));
  const readFor = await readAhead(rootGroup(), unit('net', 'n', '', ...jobs));
  order.push('read');
  expect(order).toEqual(['other work', 'read']);
  expect(readFor(rootGroup()).unitCount).toBe(2001);
});

it('reads again only if a unit that the files name has changed meanwhile', async () => {
  const named = valid(unit('named', 'n'));
  const readFor = await readAhead(rootGroup([named]), unit('net', 'n', 'ejn=named;'));
  const ahead = readFor(rootGroup([named]));
  expect(ahead.diagnostics).toEqual([]);
  expect(readFor(rootGroup([named, valid(unit('other', 'n'))]))).toBe(ahead);
  expect(readFor(rootGroup()).diagnostics).toMatchObject([
    { message: { en: expect.stringContaining('named') } },
  ]);
});
