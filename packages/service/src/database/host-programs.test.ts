import { chmodSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { installedBinaries } from './binaries.ts';
import { MAJOR_VERSION } from './data-folder.ts';
import { hostPrograms } from './host-programs.ts';

// Outside the run's closed folder, since root asks as another user.
const top = realpathSync(mkdtempSync(join(tmpdir(), 'yakan-programs-')));
chmodSync(top, 0o755);
afterAll(() => rmSync(top, { recursive: true }));

function install(name: string, version: string, programs = ['postgres', 'initdb'], mode = 0o755) {
  const folder = join(top, name);
  mkdirSync(folder);
  for (const program of programs)
    writeFileSync(join(folder, program), `#!/bin/sh\necho '${program} (PostgreSQL) ${version}'\n`, { mode });
  return folder;
}

const usable = install('usable', '18.1 (Debian 18.1-1)');

it('takes the first PostgreSQL on PATH that can open a home', async () => {
  const unusable = [
    join(top, 'missing'),
    install('older', '17.6'),
    install('newer', '19.0'),
    install('beta', '18beta1'),
    install('server-alone', '18.1', ['postgres']),
    install('not-executable', '18.1', undefined, 0o644),
    relative('.', install('relative', '18.1')),
  ];
  expect(await hostPrograms([...unusable, usable, install('later', '18.2')].join(':'))).toBe(usable);
});

it('follows a link to the folder that holds both programs', async () => {
  const links = install('links', '', []);
  symlinkSync(join(usable, 'postgres'), join(links, 'postgres'));
  expect(await hostPrograms(links)).toBe(usable);
});

it('wants the major version that Yakan brings', () => {
  expect(installedBinaries().version.split('.')[0]).toBe(MAJOR_VERSION);
});
