// What all the classic commands share, seen through ajsname.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { decodeText, encodeText } from '../packages/core-model/src/index.ts';
import { commandScript } from '../packages/service/src/home/package-root.ts';
import { runCommand } from './support/commands.ts';
import { createTestFolder } from './support/folders.ts';
import { TestService } from './support/service.ts';

const YAKAN_HOME = createTestFolder();
const ajsname = (args: string[], env = {}) => runCommand('ajsname', args, { env: { YAKAN_HOME, ...env } });

it('prints its help in the language of the locale', async () => {
  expect(await ajsname(['--help'], { LANG: 'ja_JP.UTF-8' })).toEqual({
    stdout: expect.stringMatching(/^ユニットの完全名[^]*ajsname \[-F service\]/),
    stderr: '',
    exitCode: 0,
  });
});

it('refuses a wrong command line with a message ID and a multiple of 4', async () => {
  expect(await ajsname(['-Z', '/'])).toEqual({
    stdout: '',
    stderr: 'KAVS9901-E Unknown option: -Z\nhint: Run `ajsname --help` for the usage.\n',
    exitCode: 4,
  });
});

it('goes on after a bad operand, but says only once that the service is not running', async () => {
  const { stdout, stderr, exitCode } = await ajsname(['', '/a', '/b'], { JP1_HOSTNAME: '' });
  expect(stderr.match(/^KAVS\S+/gm)).toEqual(['KAVS9901-E', 'KAVS9913-E']);
  expect(stderr).toContain('`yakan start`');
  expect({ stdout, exitCode }).toEqual({ stdout: '', exitCode: 32 });
});

it("does not do another host's work here", async () => {
  expect(await ajsname(['/'], { JP1_HOSTNAME: 'other-host' })).toMatchObject({
    stderr: expect.stringContaining('JP1_HOSTNAME names the host other-host'),
    exitCode: 4,
  });
});

describe('with a service', () => {
  let service: TestService;
  beforeAll(async () => {
    service = await TestService.start({ env: { YAKAN_SERVICES: 'AJSROOT1,AJSROOT2' } });
  });
  afterAll(() => service.stop());

  it('reports a missing unit and still serves the other operands', async () => {
    const { stdout, stderr, exitCode } = await service.run('ajsname', ['--json', '/none', '/']);
    expect(JSON.parse(stdout)).toEqual({ units: [{ path: '/', type: 'g' }] });
    expect({ stderr, exitCode }).toEqual({
      stderr: 'KAVS0161-I The unit /none does not exist.\n',
      exitCode: 16,
    });
  });

  it.each([
    ['ja_JP.SJIS', 'cp932'],
    ['ja_JP.eucJP', 'euc-jp'],
  ] as const)('serves a script that is written in the encoding of %s', async (LANG, encoding) => {
    await service.run('ajsdefine', ['-f'], { input: 'unit=集計表,,,;{ty=g;}' });
    const script = join(createTestFolder(), 'script');
    writeFileSync(script, encodeText(`"$@" '/集計表'; "$@" /なし 2>&1`, encoding));
    const { stdout } = await execa('/bin/sh', [script, process.execPath, commandScript('ajsname')], {
      env: { LANG, LC_ALL: '', LC_CTYPE: '', LC_MESSAGES: '', YAKAN_HOME: service.home },
      encoding: 'buffer',
      reject: false,
    });
    expect(decodeText(stdout, encoding).text).toMatch(/^\/集計表\nKAVS0161-I ユニット \/なし /);
  });

  it('sends the service of AJSCONF, unless the operand names one', async () => {
    expect(await service.run('ajsname', ['/', 'AJSROOT2:/'], { env: { AJSCONF: 'NONE' } })).toEqual({
      stdout: '/\n',
      stderr: expect.stringMatching(/^KAVS9906-E .*NONE/),
      exitCode: 16,
    });
  });
});
