import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { runCommand } from './support/commands.ts';
import { createTestFolder } from './support/folders.ts';

const link = (prefix: string, args: string[] = [], env = {}) =>
  runCommand('yakan', ['link', '--prefix', prefix, ...args], { env });

it('makes commands that work with no PATH and remember the home', async () => {
  const prefix = createTestFolder();
  const home = join(prefix, "it's $HOME");
  expect(await link(prefix)).toMatchObject({ exitCode: 0 });
  expect(await link(prefix, [], { YAKAN_HOME: home })).toMatchObject({ exitCode: 0 });

  const ajsname = (env: Record<string, string>) =>
    execa(join(prefix, 'jp1ajs2/bin/ajsname'), ['/a b'], {
      env: { PATH: '/none', ...env },
      extendEnv: false,
      reject: false,
    });
  expect((await ajsname({})).stderr).toContain(`KAVS9913-E Yakan is not running in ${home}.`);
  expect((await ajsname({ YAKAN_HOME: prefix })).stderr).toContain(`not running in ${prefix}.`);
});

it.each([
  ['file', (file: string) => writeFileSync(file, '#!/bin/sh\necho real\n')],
  ['dangling link', (file: string) => symlinkSync('/none', file)],
])("links nothing when another's %s is in the way", async (_, create) => {
  const prefix = createTestFolder();
  const bin = join(prefix, 'jp1ajs2/bin');
  mkdirSync(bin, { recursive: true });
  create(join(bin, 'ajsname'));
  expect(await link(prefix)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining(join(bin, 'ajsname')),
  });
  expect(readdirSync(bin)).toEqual(['ajsname']);
});

it('removes its own links and nothing else', async () => {
  const prefix = createTestFolder();
  const bin = join(prefix, 'jp1ajs2/bin');
  await link(prefix);
  writeFileSync(join(bin, 'site-tool'), 'mine');
  expect(await link(prefix, ['--remove'])).toMatchObject({ exitCode: 0 });
  expect(readdirSync(bin)).toEqual(['site-tool']);
  expect(readFileSync(join(bin, 'site-tool'), 'utf8')).toBe('mine');
});
