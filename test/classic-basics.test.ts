// What all the classic commands share, seen through ajsname.
import { runCommand } from './support/commands.ts';
import { createTestFolder } from './support/folders.ts';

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
