// Needs git and the npm registry, so `npm test` does not run it. `.ci/run` takes the first case, since each of
// the others installs and builds anew.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { execa } from 'execa';
import { CLASSIC_COMMANDS } from '../packages/cli/src/classic/registry.ts';
import { packageRoot } from '../packages/service/src/home/package-root.ts';
import { createTestFolder } from './support/folders.ts';

import.meta.jest.setTimeout(600_000);

const JOBNET = `unit=夜間,,,;
{
  ty=n;
  el=抽出,j,+80+48;
  el=集計,j,+240+48;
  ar=(f=抽出,t=集計);
  unit=抽出,,,; { ty=j; te="echo 41 > $OUT/rows"; }
  unit=集計,,,; { ty=j; te="expr $(cat $OUT/rows) + 1 > $OUT/total"; }
}
`;

/** A user's environment: without what the npm that runs this test adds, above all the checkout's tools. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|YAKAN_|INIT_CWD)/.test(name)),
  ),
  PATH: process.env['PATH']
    ?.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  LC_ALL: 'C.UTF-8',
};
const inFolder = (cwd: string, more = {}) =>
  execa({ cwd, env: { ...env, ...more }, extendEnv: false, all: true });

/** A repository of the working tree as it is now, with nothing installed or built. */
const repository = createTestFolder();

beforeAll(async () => {
  const { stdout } = await inFolder(packageRoot())`git ls-files -z --cached --others --exclude-standard`;
  for (const file of stdout.split('\0').filter((name) => name && existsSync(join(packageRoot(), name)))) {
    cpSync(join(packageRoot(), file), join(repository, file));
  }
  const run = inFolder(repository);
  await run`git init --quiet`;
  await run`git add .`;
  await run`git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit --quiet -m test`;
});

async function packed() {
  const folder = createTestFolder();
  await inFolder(folder)`git clone --quiet ${repository} clone`;
  await inFolder(join(folder, 'clone'))`npm pack --pack-destination ${folder}`;
  return tarballIn(folder);
}

async function packedAsBuilt() {
  const folder = createTestFolder();
  cpSync(repository, folder, { recursive: true });
  cpSync(join(packageRoot(), 'dist'), join(folder, 'dist'), { recursive: true });
  await inFolder(folder)`npm pack --ignore-scripts`;
  return tarballIn(folder);
}

const tarballIn = (folder: string) =>
  join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz'))!,
  );

const fromGit = () => `git+file://${repository}`;

describe.each([
  { name: 'the present build', source: packedAsBuilt, global: true },
  { name: 'npm pack, globally', source: packed, global: true },
  { name: 'git, into a project', source: fromGit, global: false },
  { name: 'git, globally', source: fromGit, global: true },
])('installed from $name', ({ source, global }) => {
  const folder = createTestFolder();
  const bin = join(folder, global ? 'bin' : 'node_modules/.bin');
  const installed = join(folder, global ? 'lib' : '', 'node_modules/yakan');
  const run = inFolder(folder, { OUT: folder, YAKAN_JOB_SHELL: '/bin/sh' });
  let installOutput: string;

  beforeAll(async () => {
    writeFileSync(join(folder, 'package.json'), '{}');
    writeFileSync(join(folder, 'net.def'), JOBNET);
    const where = global ? ['--global', '--prefix', folder] : [];
    installOutput = (await run`npm install --no-audit --no-fund ${where} ${await source()}`).all;
  });

  it('has every command and the licences, and no sources or build tools', async () => {
    expect(installOutput).not.toMatch(/EBADENGINE|deprecated/);
    expect(readdirSync(bin).sort()).toEqual([...Object.keys(CLASSIC_COMMANDS), 'yakan'].sort());
    expect((await run`${join(bin, 'ajsname')} --help`).stdout).toContain('ajsname [-F service]');
    expect(readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8')).toMatch(
      /^commander .*\(MIT\)$/m,
    );
    expect(readdirSync(installed)).toContain('LICENSE');
    expect(readdirSync(installed)).not.toContain('packages');
    expect(readdirSync(dirname(installed))).not.toContain('esbuild');
  });

  it('checks a jobnet', async () => {
    const { stdout } = await run`${join(bin, 'yakan')} check net.def --json`;
    expect(JSON.parse(stdout)).toEqual({ units: 3, relations: 1, diagnostics: [] });
  });

  it('serves the console', async () => {
    const home = join(createTestFolder(), 'home');
    const yakan = (command: string) =>
      inFolder(folder, { YAKAN_HOME: home, YAKAN_PORT: '0' })`${join(bin, 'yakan')} ${command}`;
    await yakan('start');
    try {
      const link = (await yakan('console')).stdout;
      const [, script = ''] = /src="([^"]+)"/.exec(await (await fetch(link)).text()) ?? [];
      expect(await (await fetch(new URL(script, link))).text()).toContain('/console/sign-in');
    } finally {
      await yakan('stop');
    }
    expect(readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8')).toMatch(/^react-dom /m);
  });

  it('runs a jobnet', async () => {
    const { stdout } = await run`${join(bin, 'yakan')} run net.def --json`;
    expect(JSON.parse(stdout)).toMatchObject({ path: '/夜間', status: 'normal' });
    expect(readFileSync(join(folder, 'total'), 'utf8')).toBe('42\n');
  });
});
