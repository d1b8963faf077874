import { query } from '../../../../test/support/database.ts';
import { net, shellJob } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { startWebhookReceiver } from '../actions/receivers.fixture.ts';
import { TestManager } from '../manager.fixture.ts';
import { newKeyFile } from './key-file.fixture.ts';
import { keyIdOf, Secrets, secretsIn } from './secrets.ts';

it('gives back what it encrypted, and refuses another key and changed text', () => {
  const file = newKeyFile();
  const secrets = new Secrets(file);
  const secret = secrets.encrypt({ password: '合言葉\0' });
  expect(secrets.decrypt(secret)).toEqual({ password: '合言葉\0' });
  expect(() => new Secrets(newKeyFile()).decrypt(secret)).toThrow(keyIdOf(file.read()[0]));
  const head = secret.slice(0, secret.lastIndexOf(':') + 1);
  const bytes = Buffer.from(secret.slice(head.length), 'base64');
  for (const index of bytes.keys()) {
    const changed = Buffer.from(bytes.map((byte, at) => (at === index ? byte ^ 1 : byte)));
    for (const damaged of [changed, bytes.subarray(0, index)])
      expect(() => secrets.decrypt(head + damaged.toString('base64'))).toThrow('damaged');
  }
});

describe('a webhook', () => {
  let test: TestManager;
  let hook;
  beforeAll(async () => {
    [hook, test] = await Promise.all([startWebhookReceiver(), TestManager.start({ leaseMs: 2000 })]);
    const to = { webhook: `${hook.origin}/hunter2`, headers: { Authorization: 'Bearer hunter3' } };
    await test.call('alerts/add', { to });
    await test.define(net('bad', shellJob('j', 'exit 1')));
  });
  afterAll(() => Promise.all([test.stop(), hook.close()]));

  const SENT = { url: '/hunter2', headers: { authorization: 'Bearer hunter3' } };
  const stored = async () =>
    JSON.stringify(
      await query(
        test.databaseUrl,
        'select configuration from yakan.action_state union all select body from yakan.action_results',
      ),
    );
  const lastResult = async () => (await test.call('actions/results', {})).results.at(-1);

  async function failAndWait() {
    const before = (await lastResult())?.id;
    await test.enter('/bad');
    return waitFor(async () => {
      const result = await lastResult();
      return result?.id !== before && result.status === 'wait' && result.reason && result;
    });
  }

  async function retried() {
    hook.requests.length = 0;
    await test.clock.advance(60_000);
    await waitFor(async () => (await lastResult()).status === 'ended');
    return hook.requests;
  }

  it('is encrypted in the rules and while it waits, also if an older Yakan stored it', async () => {
    hook.answers.push(503);
    await failAndWait();
    expect(await stored()).not.toContain('hunter');

    await test.stopManager();
    const secrets = new Secrets(test.keyFile);
    const asWritten = (json) =>
      JSON.stringify(json, (_key, value) =>
        value?.encrypted ? { ...value, ...secrets.decrypt(value.encrypted), encrypted: undefined } : value,
      );
    const [{ configuration }, { configuration: body }] = JSON.parse(await stored());
    await query(
      test.databaseUrl,
      `update yakan.action_state set configuration = $j$${asWritten(configuration)}$j$`,
    );
    await query(test.databaseUrl, `update yakan.action_results set body = $j$${asWritten(body)}$j$`);
    expect((await stored()).match(/hunter2/g)).toHaveLength(2);

    await test.startManager();
    expect(await stored()).not.toContain('hunter');
    expect(secretsIn(JSON.parse(await stored()))).toHaveLength(2);
    expect(await retried()).toMatchObject([SENT]);
  });

  it('waits for its key, names it, and is sent once the key is there', async () => {
    const right = test.keyFile.read();
    test.keyFile.write(newKeyFile().read());
    expect((await failAndWait()).reason.en).toContain(keyIdOf(right[0]));
    test.keyFile.write(right);
    expect(await retried()).toMatchObject([SENT]);
  });

  it('is sent by a standby that began with a key of its own', async () => {
    const { databaseUrl } = test;
    const standby = await TestManager.start({
      databaseUrl,
      agent: false,
      leaseMs: 2000,
      homeId: 'b',
      agentToken: 'b',
    });
    try {
      await waitFor(() => standby.keyFile.read().length === 2);
      expect(standby.keyFile.read()[0]).toEqual(test.keyFile.read()[0]);
      await test.stopManager();
      await waitFor(async () => (await standby.call('manager/status', {})).role === 'active');
      hook.requests.length = 0;
      expect((await standby.call('alerts/test', {})).tests).toMatchObject([{ arrived: true }]);
      expect(hook.requests).toMatchObject([SENT]);
    } finally {
      await standby.stop();
    }
  });
});
