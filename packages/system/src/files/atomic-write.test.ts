import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { writeAtomically, writeAtomicallySync } from './atomic-write.ts';

type Write = (draft: string) => void;

it.each([
  ['at once', async (file: string, write: Write) => writeAtomicallySync(file, write)],
  ['in the background', (file: string, write: Write) => writeAtomically(file, async (draft) => write(draft))],
])('a write %s that fails leaves the old file and nothing else', async (_, replace) => {
  const dir = createTestFolder();
  const file = join(dir, 'state');
  await replace(file, (draft) => writeFileSync(draft, 'old'));
  const cutShort = replace(file, (draft) => {
    writeFileSync(draft, 'ne');
    throw new Error('full');
  });
  await expect(cutShort).rejects.toThrow('full');
  expect([readdirSync(dir), readFileSync(file, 'utf8')]).toEqual([['state'], 'old']);
});
