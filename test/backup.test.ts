import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { startWebhookReceiver } from '../packages/server/src/actions/receivers.fixture.ts';
import { query } from './support/database.ts';
import { net, shellJob } from './support/definitions.ts';
import { createTestFolder } from './support/folders.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const MAIL = 'YAKAN_SMTP_URL=smtp://ops:hunter2@mail.example.test\n';
const dir = createTestFolder();
const [marks, go, backup] = ['marks', 'go', 'night.backup'].map((name) => join(dir, name));
/** The job outlasts several tests, so it has no time limit. The folder goes when jest ends. */
const untilGo = `until [ -e ${go} ] || [ ! -d ${dir} ]; do sleep 0.2; done`;
const marked = () => (existsSync(marks) ? readFileSync(marks, 'utf8').trim().split('\n') : []);
const mark = (name, then = 'true') => shellJob(name, `echo ${name} >> ${marks}; ${then}`);
const shown = (service, path) =>
  service.succeed('ajsshow', ['-f', '%C', '-R', path]).then((text) => text.trim().split('\n'));
const tablesOf = (service) =>
  query(service.env.YAKAN_DATABASE_URL, "select from pg_tables where schemaname = 'yakan'");

let original: TestService;
let hook;
const others: TestService[] = [];
async function newHome(options?) {
  others.push(await TestService.create(options));
  return others.at(-1);
}

beforeAll(async () => {
  original = await TestService.create();
  mkdirSync(original.home);
  writeFileSync(
    join(original.home, 'config'),
    `YAKAN_DATABASE_URL=${original.env.YAKAN_DATABASE_URL}\nYAKAN_VAR_SITE=大阪\n${MAIL}`,
  );
  await original.succeed('yakan', ['start']);
  const night = [mark('first', 'printf "a\\0b\\377"'), mark('slow', `${untilGo}; echo late`), mark('last')];
  writeFileSync(
    join(dir, 'units.def'),
    net('night', ...night, 'ar=(f=first,t=slow,seq)', 'ar=(f=slow,t=last,seq)') + net('other', mark('other')),
  );
  await original.succeed('ajsdefine', [join(dir, 'units.def')]);
  await original.succeed('ajsentry', ['-n', '/night']);
  await waitFor(async () => (await shown(original, '/night/slow'))[0] === 'running');
  hook = await startWebhookReceiver();
  await original.succeed('yakan', ['alert', 'add', '--webhook', `${hook.origin}/hunter2`]);
  await original.succeed('yakan', ['backup', backup]);
});
afterAll(() => {
  writeFileSync(go, '');
  return Promise.all([hook.close(), ...[original, ...others].map((service) => service.stop())]);
});

it('writes a private file, and leaves nothing of one that fails', async () => {
  expect(statSync(backup).mode & 0o777).toBe(0o600);
  const failed = await original.run('yakan', ['backup', dir]);
  expect(failed).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(`Cannot write ${dir}`) });
  expect(readdirSync(dir).sort()).toEqual(['marks', 'night.backup', 'units.def']);
});

it('says so when output is missing, in a backup and when it is asked for', async () => {
  const file = (await original.succeed('ajsshow', ['-i', '%so', '/night/first'])).trim();
  renameSync(file, `${file}.away`);
  const [saved, logs] = await Promise.all([
    original.run('yakan', ['backup', '--json', join(original.workDir, 'partial.backup')]),
    original.run('yakan', ['logs', '/night']),
  ]);
  renameSync(`${file}.away`, file);
  expect(JSON.parse(saved.stdout)).toMatchObject({ missingOutputs: 1 });
  expect(saved.stderr).toContain('1 output files');
  expect(logs).toMatchObject({
    exitCode: 1,
    stdout: expect.stringContaining('/night/slow'),
    stderr: expect.stringContaining('is gone: it had 4 bytes'),
  });
});

it('restores under no running manager, of this home or another', async () => {
  const neighbour = await newHome({ env: { YAKAN_DATABASE_URL: original.env.YAKAN_DATABASE_URL } });
  for (const service of [original, neighbour]) {
    expect(await service.run('yakan', ['restore', '--replace', backup])).toMatchObject({
      exitCode: 1,
      stderr: expect.stringMatching(/is running.*nothing was restored/),
    });
  }
});

it('refuses a file that is cut, damaged, newer or foreign, and changes nothing', async () => {
  const bytes = readFileSync(backup);
  const text = gunzipSync(bytes).toString();
  const body = text.slice(0, text.lastIndexOf('{"kind":"end"'));
  const sealed = (lines) =>
    gzipSync(`${lines}{"kind":"end","sha256":"${createHash('sha256').update(lines).digest('hex')}"}\n`);
  const target = await newHome();
  for (const [content, complaint] of [
    [bytes.subarray(0, -4), 'cut short'],
    [gzipSync(body), 'cut short'],
    [gzipSync(text.replace('/night', '/light')), 'damaged'],
    [sealed(body.replace(/"schemaVersion":\d+/, '"schemaVersion":9999')), 'newer Yakan'],
    [sealed(body.replace('"format":1', '"format":2')), 'newer Yakan'],
    ['unit=a,,,;', 'did not write it'],
    // These fail late, when most rows are in.
    [sealed(body.replace('"name":"users"', '"name":"people"')), 'The table "people"'],
    [sealed(`${body}{"kind":"file","path":"snmp/../../stray"}\n`), 'no file of a home'],
  ]) {
    writeFileSync(join(target.workDir, 'bad'), content);
    expect(await target.run('yakan', ['restore', 'bad'])).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining(complaint),
    });
  }
  expect(await tablesOf(target)).toEqual([]);
  expect(existsSync(join(target.home, 'token'))).toBe(false);
});

it('moves to an embedded database and back with --resume, and the running batch goes on', async () => {
  await original.stop();
  const refused = await original.run('yakan', ['restore', '--resume', backup]);
  expect(refused.stderr).toContain('a manager was running');

  const url = original.env.YAKAN_DATABASE_URL;
  await query(url, "insert into yakan.homes (id, services, body) values ('standby', '{AJSROOT1}', '{}')");
  await original.succeed('yakan', ['backup', 'shared']);
  await query(url, "delete from yakan.homes where id = 'standby'");
  const shared = await original.run('yakan', ['restore', '--resume', '--replace', 'shared']);
  expect(shared).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('other homes') });

  await original.succeed('yakan', ['backup', 'out']);
  const config = join(original.home, 'config');
  const external = readFileSync(config);
  const env = { YAKAN_DATABASE_URL: undefined };
  writeFileSync(config, '');
  expect(await original.succeed('yakan', ['restore', '--resume', 'out'], { env })).toContain(
    'config.from-backup',
  );
  await original.succeed('yakan', ['backup', 'back'], { env });
  expect((await original.status()).processes).toEqual([]);

  writeFileSync(config, external);
  expect((await original.run('yakan', ['restore', '--resume', 'back'])).stderr).toContain('--replace');
  await original.succeed('yakan', ['restore', '--resume', '--replace', 'back']);
  await original.succeed('yakan', ['start']);
  writeFileSync(go, '');
  await waitFor(async () => (await shown(original, '/night/slow'))[0] === 'normal');
  expect(marked()).toEqual(['first', 'slow']);
  await original.succeed('ajsalter', ['-s', 'none']);
  await waitFor(async () => (await shown(original, '/night'))[0] === 'normal');
  expect(marked()).toEqual(['first', 'slow', 'last']);
  await original.stop();
  expect((await original.run('yakan', ['restore', '--resume', 'back'])).stderr).toContain(
    'has started since',
  );
});

it('restores into a new home, which stays suppressed and repeats nothing of the night', async () => {
  const target = await newHome();
  expect(await target.succeed('yakan', ['restore', backup])).toContain('ajsalter -F AJSROOT1 -s none');
  expect(readFileSync(join(target.home, 'config'), 'utf8')).toMatch(
    /^# YAKAN_DATABASE_URL=.*\nYAKAN_VAR_SITE=大阪\nYAKAN_SMTP_URL=.*hunter2.*\n$/,
  );
  expect(readFileSync(join(target.home, 'token'))).toEqual(readFileSync(join(original.home, 'token')));
  const output = readdirSync(join(target.home, 'jobinf')).map((name) =>
    readFileSync(join(target.home, 'jobinf', name), 'latin1'),
  );
  expect(output).toContain('a\0b\xff');

  await target.succeed('yakan', ['start']);
  await target.succeed('ajsstop', ['-w']);
  await target.succeed('ajsstart');
  await target.succeed('ajsentry', ['-n', '/other']);
  expect(await shown(target, '/other')).toEqual(['time-wait', 'term-wait']);
  await target.succeed('ajsalter', ['-s', 'none']);
  await waitFor(async () => (await shown(target, '/other'))[0] === 'normal');
  expect(await shown(target, '/night')).toEqual(['interrupt', 'normal', 'unknown', 'unexec']);
  expect(marked()).toEqual(['first', 'slow', 'last', 'other']);
  expect(await target.succeed('yakan', ['audit'])).toContain('manager/restore');
});

it('holds no secret that can be read, and restores without its key, which can be added later', async () => {
  const fileOf = ({ home }, name) => readFileSync(join(home, name), 'utf8');
  const text = gunzipSync(readFileSync(backup))
    .toString()
    .replace(/"base64":"(.*?)"/g, (_, bytes) => Buffer.from(bytes, 'base64').toString());
  expect(text).toContain('大阪');
  const lastLines = ['token', 'agent-token', 'secret-key'].map((name) =>
    fileOf(original, name).trim().split('\n').at(-1),
  );
  for (const secret of ['hunter2', ...lastLines]) expect(text).not.toContain(secret);

  const copy = join(original.workDir, 'kept-key');
  renameSync(join(original.home, 'secret-key'), copy);
  const target = await newHome();
  expect(await target.succeed('yakan', ['restore', backup])).toMatch(
    /yakan key add.*stay encrypted: token, agent-token, YAKAN_DATABASE_URL, YAKAN_SMTP_URL, webhook-1\./,
  );
  expect(await target.run('yakan', ['start'])).toMatchObject({
    exitCode: 0,
    stderr: expect.stringMatching(/lacks the key \w{12}: webhook-1/),
  });
  const secretFindings = async () =>
    JSON.parse((await target.run('yakan', ['doctor', '--json'])).stdout).findings.filter(
      ({ check, level }) => check === 'secrets' && level !== 'ok',
    );
  expect(await secretFindings()).toMatchObject([
    { level: 'error', advice: expect.stringContaining('key add') },
  ]);

  await target.succeed('yakan', ['key', 'add', copy]);
  expect(fileOf(target, 'config')).toMatch(new RegExp(`^# YAKAN_DATABASE_URL=.*\n.*\n${MAIL}$`));
  expect(fileOf(target, 'token.from-backup')).toBe(fileOf(original, 'token'));
  chmodSync(join(target.home, 'config'), 0o644);
  expect(await secretFindings()).toMatchObject([
    { level: 'warning', message: expect.stringMatching(/config holds a password .*\(YAKAN_SMTP_URL\)/) },
  ]);
});
