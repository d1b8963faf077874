import { chmodSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { encodeText, type MailBuiltIn } from '@yakan/core-model';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import { parseMailServer } from '@yakan/protocol/mail/mail-server.ts';
import type { MailSettings } from '@yakan/protocol/mail/mail-settings.ts';
import { simpleParser, type ParsedMail } from 'mailparser';
import { SMTPServer, type SMTPServerOptions } from 'smtp-server';
import { job, Site } from '../../agent.fixture.ts';
import { describeAsRoot, usePrograms } from '../../programs.fixture.ts';
import { makeCertificates, Servers } from '../http/servers.fixture.ts';

const programsDir = usePrograms();
let site: Site;
let servers: Servers;
let inbox: { mail: ParsedMail; raw: string; to: string[]; user: unknown; secure: boolean }[];
beforeEach(async () => {
  site = await Site.open();
  servers = new Servers();
  inbox = [];
});
afterEach(async () => {
  await site.close();
  await servers.close();
});

function serve(options: SMTPServerOptions = { disabledCommands: ['STARTTLS'] }) {
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    onAuth: ({ username, password }, _session, done) =>
      password === 'hunter@2' ? done(null, { user: username }) : done(new Error('Wrong password')),
    onRcptTo: ({ address }, _session, done) =>
      done(address.startsWith('gone') ? new Error('No such user') : null),
    async onData(stream, { envelope, user, secure }, done) {
      const raw = await buffer(stream);
      const to = envelope.rcptTo.map(({ address }) => address);
      inbox.push({ mail: await simpleParser(raw), raw: raw.toString(), to, user, secure });
      done();
    },
    ...options,
  });
  return servers.listen(server.on('error', () => undefined).server);
}

const account = (url: string) => ({ smtp: parseMailServer(url, 'smtp'), from: 'batch@example.test' });
const start = (mail: MailSettings) => site.startAgent({ programsDir, mail });
const to = (address: string) => ({ field: 'to', address }) as const;

async function send(keys: Partial<MailBuiltIn> = {}, rest: Partial<ProcessTask> = {}) {
  const builtIn = {
    kind: 'mail-sending-job',
    recipients: [to('ops@example.test')],
    attachments: [],
    ...keys,
  } as const;
  const end = await site.run(job({}, { builtIn, ...rest }));
  return { ...end, code: end.outcome.kind === 'exited' ? end.outcome.code : undefined };
}

const failure = (words: string) => ({
  outcome: { kind: 'failed', reason: { en: expect.stringContaining(words) } },
});
const exit = (code: number, words: string) => ({ code, stderr: expect.stringContaining(words) });

describe('a mail sending job', () => {
  beforeEach(async () => start(account(`smtp://${await serve()}`)));

  it('refuses more than 1,000 attachments before it reads any', async () => {
    site.write('list', '/absent\n'.repeat(10_000));
    expect(await send({ attachmentListFile: 'list' })).toMatchObject(exit(2, 'more than the 1000'));
    expect(inbox).toEqual([]);
  });

  it('sends Japanese text and attachments, and hides blind copies', async () => {
    site.write('本文', encodeText('夜間バッチが\r\n終了しました。', 'shift_jis'));
    site.write('売上.csv', Buffer.from([0, 255, 10]));
    site.write('list', `${site.write('second', '2')}\r\n\r\n`);
    const end = await send({
      recipients: [
        to('a@example.test'),
        { field: 'cc', address: 'b@example.test' },
        { field: 'bcc', address: 'hidden@example.test' },
      ],
      subject: '日次処理の結果',
      bodyFile: '本文',
      attachments: ['売上.csv'],
      attachmentListFile: 'list',
    });
    expect(end).toMatchObject({
      code: 0,
      stderr: '',
      stdout: expect.stringMatching(/^Message-ID=<.+>\nResponse=250 /),
    });
    expect(inbox).toMatchObject([
      {
        to: ['a@example.test', 'b@example.test', 'hidden@example.test'],
        raw: expect.not.stringContaining('hidden@example.test'),
        mail: {
          from: { text: 'batch@example.test' },
          cc: { text: 'b@example.test' },
          subject: '日次処理の結果',
          text: '夜間バッチが\n終了しました。',
          attachments: [
            { filename: '売上.csv', content: Buffer.from([0, 255, 10]) },
            { filename: 'second', content: Buffer.from('2') },
          ],
        },
      },
    ]);
  });

  it('keeps macro values as data', async () => {
    const macros = { AJS2X: 'x\r\nBcc: other@example.test', AJS2TO: 'a@example.test, other@example.test' };
    await send({ subject: '?AJS2X?', body: '?AJS2X?\r\n.\r\nQUIT' }, { macros });
    for (const name of Object.keys(macros))
      expect(await send({ recipients: [to(`?${name}?`)] }, { macros })).toMatchObject(
        failure('is not one address'),
      );
    const mail = { subject: 'x Bcc: other@example.test', text: 'x\nBcc: other@example.test\n.\nQUIT\n' };
    expect(inbox).toMatchObject([{ to: ['ops@example.test'], mail }]);
  });

  it('sends nothing if a file is missing', async () => {
    expect(await send({ attachments: ['none'] })).toMatchObject(
      exit(2, `mlatf: ${site.path('none')}: no such file`),
    );
    expect(inbox).toEqual([]);
  });

  it('tells which recipients were refused, in the words of the server', async () => {
    const gone = to('gone@example.test');
    expect(await send({ recipients: [gone] })).toMatchObject(exit(5, '550 No such user'));
    expect(await send({ recipients: [gone, to('a@example.test')] })).toMatchObject(
      exit(6, 'gone@example.test: 550 No such user'),
    );
    expect(inbox).toMatchObject([{ to: ['a@example.test'] }]);
  });
});

it('logs in over TLS by profile, and never gives the password to a server that it cannot trust', async () => {
  const { good, misnamed } = makeCertificates(site.home);
  const login = 'ann:hunter%402';
  const profiles = {
    STARTTLS: account(`smtp://${login}@${await serve(good)}`),
    IMPLICIT: account(`smtps://${login}@${await serve({ ...good, secure: true })}`),
    WRONG: account(`smtp://ann:hunter3@${await serve(good)}`),
    MISNAMED: account(`smtp://${login}@${await serve(misnamed)}`),
    PLAIN: account(`smtp://${login}@${await serve()}`),
  };
  await start({ profiles, ca: site.read('ca.pem') });
  const ends = await Promise.all([...Object.keys(profiles), 'other'].map((profile) => send({ profile })));
  expect(ends).toMatchObject([
    { code: 0 },
    { code: 0 },
    exit(4, '535 Wrong password'),
    exit(3, 'does not match certificate'),
    exit(3, 'STARTTLS'),
    failure('YAKAN_SMTP_URL_OTHER'),
  ]);
  expect(inbox).toMatchObject([0, 1].map(() => ({ user: 'ann', secure: true })));
  expect(JSON.stringify([ends, site.log])).not.toContain('hunter');
});

it('keeps the mail settings out of the environment of jobs', async () => {
  const secrets = { YAKAN_SMTP_URL: 'hunter', YAKAN_IMAP_URL_ORDERS: 'hunter', OTHER: 'kept' };
  await site.startAgent({ environment: { ...site.settings.environment, ...secrets } });
  expect((await site.run(job('env | grep -e hunter -e kept'))).stdout).toBe('OTHER=kept\n');
});

describeAsRoot('a mail sending job of another OS user', () => {
  it('attaches only what that user may read', async () => {
    await start(account(`smtp://${await serve()}`));
    chmodSync(site.root, 0o711);
    const attach = (mode: number) =>
      send({ attachments: [site.write(String(mode), 'x', mode)] }, { osUser: 'daemon' });
    expect(await attach(0o600)).toMatchObject(exit(2, 'EACCES'));
    expect(await attach(0o644)).toMatchObject({ code: 0 });
  });
});
