import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeText, shellWords } from '../packages/core-model/src/index.ts';
import { startMailReceiver, startWebhookReceiver } from '../packages/server/src/actions/receivers.fixture.ts';
import { commandScript } from '../packages/service/src/home/package-root.ts';
import { net, shellJob } from './support/definitions.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

let service: TestService;
let hook, smtp;
beforeAll(async () => {
  [hook, smtp] = await Promise.all([startWebhookReceiver(), startMailReceiver()]);
  const YAKAN_SMTP_URL = `smtp://127.0.0.1:${smtp.settings.smtp.port}`;
  service = await TestService.start({ env: { YAKAN_SMTP_URL, YAKAN_MAIL_FROM: smtp.settings.from } });
});
afterAll(() => Promise.all([service.stop(), hook.close(), smtp.close()]));

const write = (name, data) => writeFileSync(join(service.workDir, name), data);
const yakan = (...args) => service.succeed('yakan', args);

it('sets up alerts in one step, and acts on a failed job by a Shift_JIS definition file', async () => {
  hook.answers.push(404);
  const add = await service.run('yakan', ['alert', 'add', '--webhook', '-', '--header', 'X-Key: k'], {
    input: `${hook.origin}/secret\n`,
  });
  expect(add).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('HTTP status 404') });
  expect(await yakan('alert', 'add', '--mail', 'ops@example.test')).toContain(
    'accepted for ops@example.test',
  );

  const told = join(service.workDir, 'told');
  write(
    'actdef.conf',
    encodeText(`act 通知\neid 4107\ndet 60\ncmd echo "$EVOBNAM" > ${told}\nend-act`, 'cp932'),
  );
  write('bad.conf', 'act a\neid x\nend-act');
  await yakan('actions', 'load', 'actdef.conf');
  for (const verb of ['load', 'check'])
    expect(await service.run('yakan', ['actions', verb, 'bad.conf'])).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('bad.conf:2: eid'),
    });
  expect(await yakan('actions', 'list')).toMatch(/actdef.conf +0 +通知 +command @SYSTEM: echo/);

  write('night.def', net('night', shellJob('load', 'echo no space >&2; exit 8')));
  await service.succeed('ajsdefine', ['night.def']);
  await service.succeed('ajsentry', ['-n', '/night']);
  await waitFor(async () => (await yakan('actions', 'results')).match(/ ended /g)?.length === 3);
  expect(readFileSync(told, 'utf8')).toBe('AJSROOT1:/night/load\n');
  expect(hook.requests[1]).toMatchObject({
    url: '/secret',
    headers: { 'x-key': 'k' },
    body: { code: '8', stderr: 'no space' },
  });
  expect(smtp.mails[1].subject).toBe('[Yakan] AJSROOT1:/night: load failed with code 8');

  write(
    'loop.conf',
    `act loop\neid 1\ncmd ${shellWords([process.execPath, commandScript('jevsend')])} -i 1\nend-act`,
  );
  await yakan('actions', 'load', 'loop.conf');
  await service.succeed('jevsend', ['-i', '1', '-e', 'YAKAN_ACTION_DEPTH=8']);
  expect((await waitFor(() => hook.requests[2])).body.text).toContain('loop was cut off');

  await yakan('alert', 'remove', 'mail-1');
  expect(JSON.parse(await yakan('alert', 'list', '--json')).alerts).toEqual([
    { name: 'webhook-1', type: 'webhook', target: hook.origin },
  ]);
  const converted = await service.run('yakan', ['actions', 'convert', 'actdef.conf']);
  expect(JSON.parse(converted.stdout).actions).toMatchObject([{ label: '通知' }]);
  expect(converted.stderr).toContain('actdef.conf:1: 通知: the suppression time (det)');
});
