import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect, insertEvents, readEvents } from '@yakan/store';
import { sql } from 'kysely';
import { net, shellJob } from '../../../../test/support/definitions.ts';
import { waitFor } from '../../../../test/support/wait-for.ts';
import { TestManager } from '../manager.fixture.ts';
import { startMailReceiver, startWebhookReceiver } from './receivers.fixture.ts';

let test: TestManager;
let db, hook, smtp;
const logged: unknown[] = [];
beforeAll(async () => {
  [hook, smtp] = await Promise.all([startWebhookReceiver(), startMailReceiver()]);
  const log = (...facts) => logged.push(facts);
  test = await TestManager.start({ mail: smtp.settings, logger: { info: log, warn: log, error: log } });
  db = connect(test.databaseUrl);
});
afterAll(async () => {
  await test.stop();
  await Promise.all([db.destroy(), hook.close(), smtp.close()]);
});
beforeEach(() => {
  hook.requests.length = smtp.mails.length = 0;
});

const load = (...texts) =>
  test.call('actions/load', { files: texts.map((text, index) => ({ name: `file${index}`, text })) });
const act = (name, ...lines) => [`act ${name}`, ...lines, 'end-act\n'].join('\n');
const WATCHED = 'cmn\nsta true\nend-cmn\n';
const respond = (label, type, params, more = {}) =>
  JSON.stringify({
    state_watch: true,
    actions: [
      { label, conditions: [{ key: 'B.ID', ope: 'IN', val: '1' }], action: { type, params }, ...more },
    ],
  });
const send = (id, message = '') => test.call('events/send', { events: [{ id: id.toString(16), message }] });
const resultsOf = async (name) => (await test.call('actions/results', { name })).results;
const reached = (name, ...statuses) =>
  waitFor(async () => {
    const results = await resultsOf(name);
    return results.map(({ status }) => status).join() === statuses.join() && results;
  });
const retried = (name, tries) =>
  waitFor(async () =>
    (await resultsOf(name)).find(
      (result) => result.tries === tries && Date.parse(result.nextTryAt) > test.clock.now(),
    ),
  );
const written = (file) =>
  existsSync(join(test.dir, file)) ? readFileSync(join(test.dir, file), 'utf8') : '';
const eventsWith = (id) => readEvents(db, { ids: [id], limit: 100 });

describe('a command', () => {
  it('gets the values of later events as data, and its exit code is kept', async () => {
    await send(1, 'before the rule');
    await load(act('data', 'eid 1', `cmd printf '%s|' "$EVMSG" '$EVMSG' >> data; exit 3`));
    const message = `a"; touch x; '$(touch x)\`touch x\` *`;
    await send(1, message);
    expect(await reached('data', 'ended')).toMatchObject([
      { type: 'command', target: '@SYSTEM', user: 'tester', code: 3 },
    ]);
    expect([written('data'), existsSync(join(test.dir, 'x'))]).toEqual([`${message}|${message}|`, false]);
  });

  it('keeps its AND condition and suppression over a restart, and sees what came meanwhile', async () => {
    await load(
      act('and', 'eid 1', 'det 60', 'cmd echo $EVMSG >> and') +
        act('', 'prm &', 'eid 2') +
        act('mark', 'eid 3', 'cmd :'),
    );
    await send(1, 'first');
    await send(3);
    await reached('mark', 'ended');
    await test.stopManager();
    const at = test.clock.now();
    await insertEvents(db, [
      { id: 2, issuedAt: at, arrivedAt: at, source: { host: 'h' }, message: '', attributes: {} },
    ]);
    await test.startManager();
    await reached('and', 'ended');
    await test.stopManager();
    await test.startManager();
    await send(1, 'second');
    await send(2);
    await reached('and', 'ended', 'suppressed');
    expect(written('and')).toBe('first\n');
  });

  it('does not start again when the manager died before recording its submission', async () => {
    await load(act('once', 'eid 1', 'cmd echo ran >> once'));
    await sql`
      create function refuse() returns trigger language plpgsql as 'begin raise exception ''refused''; end';
      create trigger refuse before update on action_results for each row when (new.status = 'running') execute function refuse()`.execute(
      db,
    );
    await send(1);
    await waitFor(() => written('once'));
    await test.stopManager();
    await sql`drop trigger refuse on action_results`.execute(db);
    await test.startManager();
    const [{ tries }] = await reached('once', 'ended');
    expect([tries > 1, written('once')]).toEqual([true, 'ran\n']);
  });

  it('that fails or is late is made known as actnotice.conf says', async () => {
    await load(
      WATCHED +
        act('lost', 'eid 1', 'hst nowhere', 'cmd :') +
        act('slow', 'eid 2', 'ret 5', 'cmd until [ -f go ]; do sleep 0.05; done'),
      '[STATE_WATCH]\nCOMMAND=echo $ACTSTAT $EVID $ACTHOST > state\n[End]\n[DELAY_WATCH]\nEVENT=false\nCOMMAND=touch go\n[End]',
    );
    await send(1);
    expect(await reached('lost', 'fail')).toMatchObject([
      { reason: { en: expect.stringContaining('nowhere') } },
    ]);
    await reached('STATE_WATCH', 'ended');
    expect(written('state')).toBe('fail 00000001:00000000 nowhere\n');
    expect(await eventsWith(0x2011)).toMatchObject([{ attributes: { OBJECT_NAME: 'lost' } }]);

    await send(2);
    await reached('slow', 'running');
    test.clock.advance(5000);
    expect(await reached('slow', 'ended')).toMatchObject([{ delayed: true }]);
    expect(await eventsWith(0x2010)).toEqual([]);
    await load('[STATE_WATCH]\n[End]');
  });

  it('that sends its own event is cut off and reported', async () => {
    writeFileSync(
      join(test.dir, 'send.cjs'),
      `const headers = { authorization: 'Bearer ' + process.env.YAKAN_JOB_TOKEN, 'content-type': 'application/json' };
      require('http').request('${test.url}/api/v1/events/send', { method: 'POST', headers, agent: false }).end('{"events":[{"id":"1"}]}');`,
    );
    await load(act('loop', 'eid 1', `cmd "${process.execPath}" send.cjs`));
    await send(1);
    await reached('loop', ...Array(10).fill('ended'), 'cut-off');
    expect(await eventsWith(0x20f0)).toMatchObject([
      { message: expect.stringContaining('"loop" was cut off') },
    ]);
  });

  it('that starts a jobnet which fails and so calls it again is cut off', async () => {
    await test.define(net('round', shellJob('j', 'exit 1')));
    const body = JSON.stringify({ unit: '/round', timing: { kind: 'immediate' } });
    writeFileSync(
      join(test.dir, 'enter.cjs'),
      `const headers = { authorization: 'Bearer ' + process.env.YAKAN_JOB_TOKEN, 'content-type': 'application/json' };
      require('http').request('${test.url}/api/v1/registrations/enter', { method: 'POST', headers, agent: false }).end('${body}');`,
    );
    await load(act('round', 'eid 4107', `cmd "${process.execPath}" enter.cjs`));
    await test.enter('/round');
    const results = await reached('round', ...Array(10).fill('ended'), 'cut-off');
    expect(results.at(-1).reason.en).toContain('10 actions in a row');
  });

  it('runs for each event of a flood, with no more than 50 in the queue of its agent', async () => {
    await load(act('each', 'eid 1', 'cmd until [ -f open ]; do sleep 0.05; done; echo $EVMSG >> each'));
    const messages = Array.from({ length: 60 }, (_, n) => `n${n}`);
    await test.call('events/send', { events: messages.map((message) => ({ id: '1', message })) });
    const count = async (status) =>
      (await test.call('actions/results', { name: 'each', status, limit: 1000 })).results.length;
    await waitFor(async () => (await count('running')) === 50 && (await count('wait')) === 10);
    writeFileSync(join(test.dir, 'open'), '');
    await waitFor(async () => (await count('ended')) === 60);
    expect(written('each').trimEnd().split('\n').sort()).toEqual(messages.sort());
  });
});

describe('a webhook', () => {
  const params = () => ({
    url: `${hook.origin}/hunter2?m=\${event:EVMSG:}`,
    headers: { authorization: 'Bearer hunter2' },
    body: { text: '${event:EVMSG:}' },
  });

  it('is tried again with back-off and one ID, over a restart, and shows no secret', async () => {
    const listing = await load(respond('retry', 'restapi', params()));
    hook.answers.push(503, 'hang', 429);
    await send(1, '"a" & b');
    const waitAfter = async (tries) =>
      Date.parse((await retried('retry', tries)).nextTryAt) - test.clock.now();
    expect(await waitAfter(1)).toBe(2000);
    test.clock.advance(2000);
    await waitFor(() => hook.requests.length === 2);
    test.clock.advance(30_000);
    expect(await waitAfter(2)).toBe(4000);
    await test.stopManager();
    test.clock.advance(4000);
    await test.startManager();
    expect(await waitAfter(3)).toBe(8000);
    test.clock.advance(8000);

    const [result] = await reached('retry', 'ended');
    expect(result).toMatchObject({ target: hook.origin, code: 200, reason: null });
    const headers = { 'idempotency-key': result.idempotencyId, authorization: 'Bearer hunter2' };
    expect(hook.requests).toMatchObject(
      Array(4).fill({ url: '/hunter2?m=%22a%22%20%26%20b', headers, body: { text: '"a" & b' } }),
    );
    const audit = await test.call('history/audit', { operation: 'actions/load' });
    expect(audit.records.at(-1)).toMatchObject({ user: 'tester', details: { files: ['file0'] } });
    expect(JSON.stringify([listing, result, audit, logged])).not.toContain('hunter2');
  });

  it('is given up at a refusal, or after 30 tries', async () => {
    await load(respond('refused', 'restapi', params()));
    hook.answers.push(404, ...Array(30).fill(500));
    await send(1);
    await reached('refused', 'error');
    await send(1);
    for (let tries = 1; tries < 30; tries++) test.clock.set((await retried('refused', tries)).nextTryAt);
    expect(await reached('refused', 'error', 'error')).toMatchObject([
      { code: 404, tries: 1 },
      { code: 500, tries: 30 },
    ]);
  });

  it('that makes no valid request fails, and is not tried again', async () => {
    await load(respond('invalid', 'restapi', { url: hook.origin.replace('//', '//user:100%@') }));
    await send(1);
    expect(await reached('invalid', 'fail')).toMatchObject([{ target: hook.origin, tries: 1 }]);
  });

  it('stays in force when a faulty file is loaded, and its results are paged', async () => {
    await load(respond('kept', 'restapi', params()));
    await expect(load(act('new', 'eid 1'), act('bad', 'eid 1', 'det 0'))).rejects.toThrow('file1:3: det:');
    for (const message of ['1', '2', '3']) await send(1, message);
    const all = await reached('kept', 'ended', 'ended', 'ended');
    expect(hook.requests.map(({ body }) => body.text)).toEqual(['1', '2', '3']);
    const last = await test.call('actions/results', { name: 'kept', limit: 2 });
    const first = await test.call('actions/results', { name: 'kept', limit: 2, before: last.earlier });
    expect([[...first.results, ...last.results], first.earlier]).toEqual([all, null]);
  });
});

it('sends a mail again, with one Message-ID, after a passing refusal or a stop', async () => {
  await load(
    respond('mail', 'mail', {
      to: ['ops@example.test'],
      subject: '件名 ${event:EVMSG:}',
      body: '${event:EVID:}',
    }),
  );
  smtp.refusals.push(451, 'hang', undefined, 550);
  await send(1, 'a\r\nBcc: other@example.test');
  test.clock.set((await retried('mail', 1)).nextTryAt);
  await waitFor(() => smtp.mails.length === 2);
  await test.stopManager();
  await test.startManager();
  const [{ idempotencyId }] = await reached('mail', 'ended');
  const mail = {
    messageId: `<${idempotencyId}@yakan.invalid>`,
    subject: '件名 a  Bcc: other@example.test',
    text: '1:0\n',
  };
  expect(smtp.mails).toMatchObject([mail, mail, mail]);
  await send(1);
  expect((await reached('mail', 'ended', 'error'))[1].code).toBe(550);
});

it('issues an event in each state that responseactionnotice.conf names, but not for what those events cause', async () => {
  const states = (...autoactionevent) =>
    JSON.stringify({ meta: { version: '1' }, eventnotice: { autoactionevent } });
  await load(
    act('told', 'eid 7A', 'cmd :') +
      act('again', 'eid 20F2', 'cmd :') +
      act('lost', 'eid 7B', 'hst nowhere', 'cmd :'),
  );
  const loaded = await load(states('SENDED', 'ENDED', 'ERROR', 'CANCEL'));
  expect(loaded.warnings).toMatchObject([{ message: { en: expect.stringContaining('CANCEL') } }]);
  await send(0x7a);
  await reached('again', 'ended', 'ended');
  await send(0x7b);
  await reached('again', 'ended', 'ended', 'ended', 'ended');
  expect(
    (await eventsWith(0x20f2)).map(({ attributes }) => `${attributes.OBJECT_NAME} ${attributes.OCCURRENCE}`),
  ).toEqual(['told SENDED', 'told ENDED', 'lost SENDED', 'lost ERROR']);
  expect((await load(states())).toldStates).toEqual([]);
});
