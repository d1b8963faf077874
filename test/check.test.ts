import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type CommandOptions, runCommand, spawnCommand } from './support/commands.ts';
import { createTestFolder } from './support/folders.ts';

const GOOD = `unit=net,,,;
{
  ty=n;
  el=a,j,+80+48;
  el=b,j,+240+48;
  ar=(f=a,t=b);
  unit=a,,,; { ty=j; te="true"; }
  unit=b,,,; { ty=j; te="true"; }
}
`;
const TWO_ERRORS = 'unit=夜間,,,;\n{\n\tty=n;\n\tcm="月次ﾊﾞｯﾁ"; cy=(0,x);\n\tst=99:00;\n}\n';
const manyWarnings = (count: number) =>
  Array.from({ length: count }, (_, index) => `unit=g${index},,,; { ty=g; zz=1; }\n`).join('');

function folderWith(files: Record<string, string | Uint8Array>) {
  const cwd = createTestFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return cwd;
}

const check = (args: string[], options: CommandOptions) => runCommand('yakan', ['check', ...args], options);

async function checkJson(args: string[], options: CommandOptions) {
  const { stdout, stderr, exitCode } = await check([...args, '--json'], options);
  expect(stderr).toBe('');
  return { exitCode, ...JSON.parse(stdout) };
}

it('counts the units and relations of a sound file, with no service', async () => {
  const cwd = folderWith({ 'a.def': GOOD });
  expect(await checkJson(['a.def'], { cwd })).toEqual({
    exitCode: 0,
    units: 3,
    relations: 1,
    diagnostics: [],
  });
  expect(await check(['-'], { input: GOOD })).toEqual({
    stdout: '3 units, 1 relation: 0 errors, 0 warnings\n',
    stderr: '',
    exitCode: 0,
  });
});

it('reports every fault with its place', async () => {
  expect(await checkJson(['a.def'], { cwd: folderWith({ 'a.def': TWO_ERRORS }) })).toMatchObject({
    exitCode: 1,
    diagnostics: [
      {
        file: 'a.def',
        line: 4,
        column: 15,
        severity: 'error',
        code: 'bad-cycle',
        message: expect.any(String),
      },
      { file: 'a.def', line: 5, column: 2, severity: 'error', code: 'bad-time', sourceLine: '\tst=99:00;' },
    ],
  });
});

it('puts the caret under the fault, after a tab and Japanese text', async () => {
  const { stdout } = await check(['a.def'], { cwd: folderWith({ 'a.def': TWO_ERRORS }) });
  expect(stdout.split('\n').slice(0, 4)).toEqual([
    expect.stringMatching(/^a\.def:4:15: error: .* \[bad-cycle\]$/),
    '  4 |     cm="月次ﾊﾞｯﾁ"; cy=(0,x);',
    `    | ${' '.repeat(19)}^`,
    expect.stringMatching(/^ {2}hint: /),
  ]);
  expect(stdout).toMatch(/\n1 unit, 0 relations: 2 errors, 0 warnings\n$/);
});

it('speaks Japanese, and exits 0 for a warning', async () => {
  const { stdout, exitCode } = await check(['-'], { input: manyWarnings(1), env: { LANG: 'ja_JP.UTF-8' } });
  expect(stdout).toMatch(/^-:1:\d+: 警告: .*\[unknown-key\]\n[^]*エラー 0 件、警告 1 件\n$/);
  expect(exitCode).toBe(0);
});

it('names what it cannot read and goes on with the other files', async () => {
  const cwd = folderWith({ 'a.def': GOOD });
  mkdirSync(join(cwd, 'defs'));
  expect(await checkJson(['none.def', 'defs', 'a.def'], { cwd })).toMatchObject({
    exitCode: 1,
    units: 3,
    diagnostics: [
      {
        file: 'none.def',
        code: 'unreadable-file',
        message: 'Cannot read none.def: no such file or directory (ENOENT)',
      },
      {
        file: 'defs',
        code: 'unreadable-file',
        message: 'Cannot read defs: it is a folder, not a file (EISDIR)',
      },
    ],
  });
});

it('refuses a file that never ends', async () => {
  expect(await checkJson(['/dev/zero'], {})).toMatchObject({
    exitCode: 1,
    diagnostics: [{ code: 'file-too-large' }],
  });
});

it('finds a top-level unit that two files define', async () => {
  const cwd = folderWith({ 'a.def': GOOD, 'b.def': GOOD });
  expect(await checkJson(['a.def', 'b.def'], { cwd })).toMatchObject({
    exitCode: 1,
    diagnostics: [{ file: 'b.def', line: 1, code: 'duplicate-unit' }],
  });
});

it('takes the encoding by any of its usual names', async () => {
  const input = Buffer.from('unit=\x96\xe9\x8a\xd4,,,; { ty=g; zz=1; }', 'latin1');
  const { diagnostics } = await checkJson(['-', '--encoding', 'Shift_JIS'], { input });
  expect(diagnostics).toMatchObject([{ sourceLine: expect.stringContaining('夜間') }]);
  expect(await check(['-', '--encoding', 'latin9'], { input })).toMatchObject({
    exitCode: 1,
    stdout: '',
    stderr: expect.stringContaining('sjis'),
  });
});

it('writes megabytes to a pipe without cutting them off', async () => {
  const { diagnostics } = await checkJson(['-'], { input: manyWarnings(10_000) });
  expect(diagnostics).toHaveLength(10_000);
});

it('ends quietly when its reader has gone', async () => {
  const child = spawnCommand('yakan', ['check', '-'], { input: manyWarnings(10_000) });
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await child).toMatchObject({ stderr: '', exitCode: 0 });
});

it('reads patterns in the dialect of the settings, and does without settings that are faulty', async () => {
  const input = 'unit=n,,,;{ty=n;el=e,evwj,+0+0;unit=e,,,;{ty=evwj;evwms="(code";}}';
  const cwd = folderWith({ config: 'YAKAN_REGEXP=extended\n' });
  const { diagnostics } = await checkJson(['-'], { input, env: { YAKAN_HOME: cwd } });
  expect(diagnostics).toMatchObject([{ code: 'bad-pattern' }]);
  expect(await check(['-'], { input, env: { YAKAN_REGEXP: 'perl' } })).toMatchObject({
    stdout: expect.stringContaining('0 warnings'),
    stderr: expect.stringContaining('YAKAN_REGEXP=perl is not valid'),
    exitCode: 0,
  });
});
