import { once } from 'node:events';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import type { Socket } from 'node:net';
import type { Watch } from '@yakan/protocol/agent/watches.ts';
import { parseMailServer } from '@yakan/protocol/mail/mail-server.ts';
import fc from 'fast-check';
import hoodiecrow from 'hoodiecrow-imap';
import { Site, until } from '../../agent.fixture.ts';
import { makeCertificates } from '../../jobs/http/servers.fixture.ts';
import { fired, Looker, watchTask } from '../watches.fixture.ts';

/** A real IMAP server on loopback, which can go away and come back. */
class PostOffice {
  port = 0;
  readonly sockets: Socket[] = [];
  private readonly imap;

  constructor(options = {}) {
    this.imap = hoodiecrow({ plugins: ['UIDPLUS'], users: { ann: { password: 'hunter2' } }, ...options });
    this.imap.server.on('connection', (socket: Socket) => this.sockets.push(socket));
  }

  get inbox() {
    return this.imap.getMailbox('INBOX');
  }

  async open() {
    await once(this.imap.server.listen(this.port, '127.0.0.1'), 'listening');
    this.port = this.imap.server.address().port;
    return this;
  }

  async close() {
    for (const socket of this.sockets) socket.destroy();
    await new Promise((resolve) => this.imap.close(resolve));
  }

  settings(url = 'imap://ann:hunter2@HOST?starttls=off') {
    return { imap: parseMailServer(url.replace('HOST', `127.0.0.1:${this.port}`), 'imap') };
  }

  deliver(
    subject: string,
    { from = 'Ann <ann@example.test>', rest = '\nbody', flags = [] as string[] } = {},
  ) {
    const raw = `From: ${from}\nSubject: ${subject}\n${rest}\n`.replaceAll('\n', '\r\n');
    this.imap.appendMessage('INBOX', flags, '10-May-2027 12:00:00 +0000', raw);
  }
}

let site: Site;
let office: PostOffice;
let lookers: Looker[];
beforeEach(async () => {
  site = await Site.open();
  office = await new PostOffice().open();
  lookers = [];
});
afterEach(async () => {
  for (const looker of lookers) await looker.close();
  await site.close();
  await office.close();
});

type Keys = Partial<Extract<Watch, { kind: 'mail-reception-job' }>>;
const DEFAULTS = { platform: 'unix', senders: [], subjects: ['order'], bodies: [], keepsMail: true } as const;
const mailTask = (keys: Keys = {}, repeats = true) =>
  watchTask({ kind: 'mail-reception-job', ...DEFAULTS, ...keys }, { repeats });

function watch(keys: Keys = {}, mail = office.settings()) {
  const looker = new Looker(site, mailTask(keys), {}, mail);
  lookers.push(looker);
  return looker;
}

const subjects = async (looker: Looker) => (await looker.look()).map((facts) => facts.MLRCVSUBJECT);

const attached = (...names: string[]) =>
  [
    'Content-Type: multipart/mixed; boundary=b\n\n--b\n\nsee attached',
    ...names.map(
      (name, at) =>
        `--b\nContent-Type: text/csv\nContent-Disposition: attachment; filename*=utf-8''${encodeURIComponent(name)}\n\nfile ${at}`,
    ),
    '--b--',
  ].join('\n');

describe('a mail reception job', () => {
  it('needs every key to hold, and one line of each', async () => {
    office.deliver('order 1', { from: 'joann@example.test', rest: '\nurgent' });
    office.deliver('hello', { rest: '\nurgent' });
    office.deliver('order 3');
    office.deliver('Re: order 4', { from: 'ANN@example.test', rest: '\nvery urgent' });
    office.deliver('order 5', { rest: attached('a.csv') });
    const looker = watch({ senders: ['bob@example.test', 'ann@example.test'], bodies: ['urgent', 'file 0'] });
    expect(await subjects(looker)).toEqual(['Re: order 4', 'order 5']);
    expect(office.inbox.messages.map(({ flags }) => flags.includes('\\Seen'))).toEqual([
      false,
      false,
      false,
      true,
      true,
    ]);
  });

  it('takes earlier mail only if it is unread, so the next run does not take it again', async () => {
    office.deliver('order read', { flags: ['\\Seen'] });
    office.deliver('order unread');
    const looker = watch();
    expect(await subjects(looker)).toEqual(['order unread']);
    office.deliver('order read at once', { flags: ['\\Seen'] });
    expect(await subjects(looker)).toEqual(['order read at once']);
    expect(await subjects(watch())).toEqual([]);
  });

  it('reads ISO-2022-JP, and writes the body and the lists', async () => {
    const subject = `=?ISO-2022-JP?B?${btoa('\x1b$B<uCm\x1b(B')}?=`;
    const rest = 'Content-Type: text/plain; charset=ISO-2022-JP\n\n\x1b$BLk4V\x1b(B';
    office.deliver(subject, { rest });
    office.deliver(subject, { rest });
    const files = { bodyFile: site.path('body'), mailListFile: site.path('mails') };
    const facts = { MLRCVADDRESS: 'ann@example.test', MLRCVSUBJECT: '受注', MLRCVBODY: files.bodyFile };
    expect(await watch({ subjects: ['受注'], bodies: ['夜間'], ...files }).look()).toMatchObject([
      facts,
      facts,
    ]);
    expect(site.read('body')).toBe('夜間\n');
    expect(site.read('mails')).toMatch(
      /^(SENDER:ann@example.test\nDATE:2027\/05\/1\d \d\d:\d\d:00\nSUBJECT:受注\n){2}$/,
    );
  });

  it('keeps attachments inside their folder, whatever their names', async () => {
    mkdirSync(site.path('in'));
    symlinkSync(site.write('precious', 'kept'), site.path('in/link'));
    const long = `${'長'.repeat(100)}.csv`;
    office.deliver('order', {
      rest: attached('売上.csv', '../売上.csv', '..\\..\\x', '..', '.profile', 'a\nb', 'link', long),
    });
    const [facts] = await watch({
      attachmentFolder: site.path('in/'),
      attachmentListFile: site.path('list'),
    }).look();
    const names = ['売上.csv', '売上-2.csv', 'x', '_.', '_profile', 'a_b', 'link', `_${long.slice(-60)}`];
    const paths = names.map((name) => site.path(`in/${name}`));
    expect(paths.map((path) => site.read(path))).toEqual(names.map((_, at) => `file ${at}`));
    expect(site.read('list')?.split('\n')).toEqual([
      'From: ann@example.test',
      expect.stringMatching(/^Date: 2027/),
      'Files: 8',
      ...paths,
      '',
    ]);
    expect(facts).toMatchObject({ MLRCVATTACHFILE02: paths[1], MLRCVATTACHLIST: site.path('list') });
    expect([readdirSync(site.home).sort(), site.read('precious')]).toEqual([
      ['in', 'list', 'precious'],
      'kept',
    ]);
  });

  it('deletes a mail with mlsav=n, but not before its files are written', async () => {
    office.deliver('other');
    office.deliver('order');
    const looker = watch({ keepsMail: false, bodyFile: site.path('later/body') });
    await expect(looker.look()).rejects.toMatchObject({
      returnCode: 55,
      message: expect.stringContaining('mlstx'),
    });
    mkdirSync(site.path('later'));
    expect(await subjects(looker)).toEqual(['order']);
    expect(office.inbox.messages).toMatchObject([{ uid: 1 }]);
  });

  it('starts afresh when the server renumbers the mailbox', async () => {
    for (const subject of ['order 1', 'order 2']) office.deliver(subject);
    const looker = watch();
    await looker.look();
    Object.assign(office.inbox, { uidvalidity: 99, uidnext: 1, messages: [] });
    office.deliver('order 2', { flags: ['\\Seen'] });
    office.deliver('order 3');
    expect(await subjects(looker)).toEqual(['order 3']);
  });

  it('rides out an outage, and backs off', async () => {
    const looker = watch();
    await looker.look();
    await office.close();
    office.deliver('order');
    for (let look = 0; look < 10; look++) expect(await subjects(looker)).toEqual([]);
    expect(site.log.filter((line) => line.includes('is away'))).toHaveLength(2);
    await looker.restart();
    expect(await subjects(looker)).toEqual([]);
    await office.open();
    expect(await subjects(looker)).toEqual(['order']);
  });

  it('shares one connection, and fires each watch for one mail', async () => {
    const mail = office.settings();
    const all = Array.from({ length: 5 }, () => watch({}, mail));
    await Promise.all(all.map(subjects));
    office.deliver('order');
    for (const looker of all) expect(await subjects(looker)).toEqual(['order']);
    expect(office.sockets).toHaveLength(1);
  });

  it.each([
    ['imap://ann:hunter3@HOST?starttls=off', /login failed/i],
    ['imap://ann:hunter2@HOST/Nowhere?starttls=off', /mailbox/i],
    ['imap://ann:hunter2@HOST', /STARTTLS/],
  ])('fails for %s', async (url, words) => {
    const fault = { returnCode: 50, message: expect.stringMatching(words) };
    await expect(watch({}, office.settings(url)).look()).rejects.toMatchObject(fault);
  });

  it('verifies the certificate of the server', async () => {
    await office.close();
    office = await new PostOffice({
      secureConnection: true,
      credentials: makeCertificates(site.home).good,
    }).open();
    office.deliver('order');
    const secure = () => office.settings('imaps://ann:hunter2@HOST');
    await expect(watch({}, secure()).look()).rejects.toThrow(/certificate/);
    expect(await subjects(watch({}, { ...secure(), ca: site.read('ca.pem') }))).toEqual(['order']);
  });

  it('fires once for a mail that came while the agent was down', async () => {
    office.deliver('order 1');
    const agent = await site.startAgent({ mail: office.settings() });
    site.manager.assign('w', mailTask());
    await until(() => fired(site, 'w').length > 0);
    await agent.stop({ killJobs: false });
    office.deliver('order 2', { flags: ['\\Seen'] });
    await site.startAgent({ mail: office.settings() });
    await until(() => fired(site, 'w').some(({ sequence }) => sequence === 2));
    const events = new Set(
      fired(site, 'w').map(({ sequence, facts }) => `${sequence}: ${facts.MLRCVSUBJECT}`),
    );
    expect([...events]).toEqual(['1: order 1', '2: order 2']);
  });

  it('takes one mail only, outside a start condition', async () => {
    for (const subject of ['order 1', 'order 2']) office.deliver(subject);
    await site.startAgent({ mail: office.settings() });
    for (const MLRCVSUBJECT of ['order 1', 'order 2'])
      expect((await site.run(mailTask({}, false))).outcome).toMatchObject({
        code: 0,
        facts: { MLRCVSUBJECT },
      });
  });
});

it('passes over a mail with 10,000 attachments, says so, and takes the next', async () => {
  office.deliver('order 1', { rest: attached(...Array(10_000).fill('a')) });
  office.deliver('order 2');
  const looker = watch();
  expect(await subjects(looker)).toEqual(['order 2']);
  expect(looker.losses).toEqual([expect.stringMatching(/UID 1 is passed over.*more than 1,000 parts/)]);
});

it('fires once for each mail that is its own, whatever the mix of deliveries, crashes and outages', async () => {
  const step = fc.constantFrom('order', 'order', 'other', 'look', 'crash', 'outage');
  const sent: string[] = [];
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 8, size: 'max' }), async (steps) => {
      const looker = watch();
      const [found, from] = [await subjects(looker), sent.length];
      for (const each of steps) {
        if (each === 'look') found.push(...(await subjects(looker)));
        else if (each === 'crash') await looker.crashInLook();
        else if (each === 'outage') {
          await office.close();
          found.push(...(await subjects(looker)));
          expect(looker.blind).toEqual([expect.stringContaining('cannot read mail at')]);
          await office.open();
          await looker.restart();
        } else {
          office.deliver(`${each} ${sent.length}`);
          if (each === 'order') sent.push(`order ${sent.length}`);
        }
      }
      expect([...found, ...(await subjects(looker))]).toEqual(sent.slice(from));
      expect(looker.blind).toEqual([]);
      await lookers.pop().close();
    }),
    { seed: 15, numRuns: 4 },
  );
});
