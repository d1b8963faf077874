import { chmodSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { BUNDLED_MAJOR, installedBinaries } from './binaries.ts';
import { hostPrograms, packageFolders } from './host-programs.ts';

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

const usable = install('usable', '14.1 (Debian 14.1-1)');
const later = install('later', '18.2');

it('takes the first PostgreSQL that is supported for a new home', async () => {
  const unusable = [
    join(top, 'missing'),
    install('older', '13.6'),
    install('beta', '18beta1'),
    install('server-alone', '18.1', ['postgres']),
    install('not-executable', '18.1', undefined, 0o644),
    relative('.', install('relative', '18.1')),
  ];
  expect(await hostPrograms(undefined, [...unusable, usable, later])).toBe(usable);
});

it('takes only its own major version for a home that exists', async () => {
  expect(await hostPrograms(18, [usable, later])).toBe(later);
  expect(await hostPrograms(15, [usable, later])).toBeUndefined();
});

it("looks into the packages' folders, the newest first", () => {
  const folders = ['lib/postgresql/17', 'lib/postgresql/15', 'lib/postgresql/9', 'pgsql-16'];
  for (const folder of folders) mkdirSync(join(top, folder), { recursive: true });
  expect(packageFolders(top)).toEqual(folders.map((folder) => join(top, folder, 'bin')));
});

it('follows a link to the folder that holds both programs', async () => {
  const links = install('links', '', []);
  symlinkSync(join(usable, 'postgres'), join(links, 'postgres'));
  expect(await hostPrograms(undefined, [links])).toBe(usable);
});

it('knows the major version that Yakan brings', () => {
  expect(installedBinaries().version.split('.')[0]).toBe(String(BUNDLED_MAJOR));
});
