import { once } from 'node:events';
import * as fs from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { execa, execaSync, type ResultPromise } from 'execa';
import { sql } from 'kysely';
import { makeCertificates } from '../packages/executor/src/jobs/http/servers.fixture.ts';
import {
  dataPathFor,
  handOver,
  initdbAccount,
  serverAccount,
  withFolder,
} from '../packages/service/src/database/account.ts';
import { createDataFolder, SERVER_ENVIRONMENT } from '../packages/service/src/database/data-folder.ts';
import { programsFor } from '../packages/service/src/database/embedded-database.ts';
import { checkPooler } from '../packages/service/src/doctor/check-database.ts';
import { connect } from '../packages/store/src/connection/connect.ts';
import { parseDatabaseUrl } from '../packages/store/src/connection/database-url.ts';
import { query } from './support/database.ts';
import { createTestFolder } from './support/folders.ts';
import { waitFor } from './support/wait-for.ts';

const dir = createTestFolder();
const servers: ResultPromise[] = [];
const PATH = `${process.env['PATH']}:/usr/sbin`;
const isInstalled = (name: string) =>
  !execaSync('/bin/sh', ['-c', `command -v ${name}`], { env: { PATH }, reject: false }).failed;
let port: number;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

const HBA = `hostssl all tls 127.0.0.1/32 trust
hostnossl all plain 127.0.0.1/32 trust
hostssl all good 127.0.0.1/32 cert
host all scram 127.0.0.1/32 scram-sha-256
host all yakan 127.0.0.1/32 trust`;

/** A server on loopback whose certificate, from a private CA, is for 127.0.0.1 and has been revoked. */
beforeAll(async () => {
  makeCertificates(dir);
  const home = join(dir, 'data');
  const programs = await programsFor(dir);
  await createDataFolder(home, programs, false);
  for (const [from, to] of Object.entries({
    'revoked.pem': 'server.crt',
    'revoked.key': 'server.key',
    'ca.pem': 'ca.pem',
  }))
    fs.copyFileSync(join(dir, from), join(home, to));
  fs.writeFileSync(join(home, 'pg_hba.conf'), HBA);
  fs.writeFileSync(join(dir, 'pgpass'), '*:*:other:*:no\n127.0.0.1:*:*:scram:p@ss\\:+\n', { mode: 0o600 });
  const account = serverAccount();
  handOver(home, account);
  port = await freePort();
  const settings = `port=${port} listen_addresses=127.0.0.1 unix_socket_directories= ssl=on ssl_ca_file=ca.pem ssl_max_protocol_version=TLSv1.2 fsync=off`;
  const args = [...settings.split(' ').flatMap((each) => ['-c', each]), '-D', dataPathFor(account, home)];
  servers.push(
    withFolder(home, (folder) =>
      execa(join(programs, 'postgres'), args, {
        ...account,
        cwd: '/',
        env: SERVER_ENVIRONMENT,
        stdio: ['ignore', 'pipe', 'pipe', folder],
        reject: false,
      }),
    ),
  );
  const roles = ['tls', 'plain', 'good', 'scram'].map(
    (name) => `create role ${name} login password 'p@ss:+';`,
  );
  await waitFor(() => query(urlOf('yakan?sslmode=disable'), 'select').catch(() => undefined));
  for (const role of roles) await query(urlOf('yakan?sslmode=disable'), role);
});
afterAll(async () => {
  for (const server of servers) server.kill('SIGINT');
  await Promise.all(servers);
});

/** From `user?parameters`, where `$` is the folder of the certificates. */
function urlOf(short: string) {
  const [user, parameters = ''] = short.split('?');
  return `postgres://${user}@127.0.0.1:${port}/postgres?${parameters.replaceAll('$', `${dir}/`)}`;
}

const IS_ENCRYPTED = 'select ssl from pg_stat_ssl where pid = pg_backend_pid()';
const BY_NAME = 'host=db.invalid&hostaddr=127.0.0.1';

// The second column is whether the connection is encrypted, or else the words of the refusal.
const CASES = [
  ['yakan', true],
  ['plain', false],
  ['yakan?sslmode=disable', false],
  ['tls?sslmode=disable', /no pg_hba.conf entry/],
  ['yakan?sslmode=allow', false],
  ['tls?sslmode=allow', true],
  ['yakan?sslmode=prefer&sslrootcert=$good.pem', false],
  ['yakan?sslmode=require', true],
  ['yakan?ssl=true', true],
  ['plain?sslmode=require', /no pg_hba.conf entry/],
  ['yakan?sslmode=require&sslrootcert=$good.pem', /issued by CN=ca .*does not pass .*good\.pem/],
  ['yakan?sslmode=verify-ca', /certificate for IP Address:127.0.0.1, issued by CN=ca.*sslrootcert=/],
  [`yakan?sslmode=verify-ca&sslrootcert=$ca.pem&${BY_NAME}`, true],
  ['yakan?sslmode=verify-full', /issued by CN=ca.*sslrootcert=/],
  ['yakan?sslmode=verify-full&sslrootcert=$ca.pem', true],
  [`yakan?sslmode=verify-full&sslrootcert=$ca.pem&${BY_NAME}`, /is for IP Address:127.0.0.1, not db.invalid/],
  ['yakan?sslmode=verify-full&sslrootcert=$missing.pem', /cannot read sslrootcert .*missing\.pem/],
  ['yakan?sslmode=verify-ca&sslrootcert=$ca.pem&sslcrl=$crl.pem', /revoked/],
  ['yakan?sslrootcert=system', /public authorities/],
  ['yakan?sslmode=require&ssl_min_protocol_version=TLSv1.3', /protocol version/],
  ['good?sslmode=require', /client certificate/],
  ['good?sslcert=$good.pem&sslkey=$good.key', true],
  ['good?sslcert=$good.pem&sslkey=$ca.key&sslmode=require', /check .*good\.pem.*ca\.key/],
  ['scram:p%40ss%3A+?channel_binding=require', true],
  ['scram:wrong', /password authentication failed/],
  ['scram?passfile=$pgpass', true],
  ['scram?passfile=$none', /asks for a password/],
  ['scram?passfile=$pgpass&channel_binding=require&sslmode=disable', /channel_binding/],
  ['yakan?channel_binding=require', /channel_binding/],
  ['yakan?target_session_attrs=read-write&options=-c%20default_transaction_read_only%3Don', /read-only/],
  ['yakan?sslmode=required', /value of sslmode/],
  ['yakan?sslrootcerts=x', /parameter sslrootcerts/],
] as const;

it.each(CASES)('connects as %s: %s', async (short, expected) => {
  const outcome = await query(urlOf(short), IS_ENCRYPTED).then(
    ([{ ssl }]) => ssl,
    (error) => `${error.message} ${error.hint.en}`,
  );
  expect(outcome).toEqual(typeof expected === 'boolean' ? expected : expect.stringMatching(expected));
});

const hasPsql = isInstalled('psql');
if (!hasPsql) process.stderr.write('Left out, since psql is not installed: the comparison with it\n');

(hasPsql ? it : it.skip)('agrees with psql on all of those', async () => {
  const ask = async (short: string) => {
    const { stdout } = await execa('psql', ['-XwAtc', IS_ENCRYPTED, urlOf(short).replace(/\?$/, '')], {
      reject: false,
    });
    return [short, stdout];
  };
  // Before version 16, psql takes `system` for the name of a file.
  const cases = CASES.filter(([short]) => !short.includes('system'));
  const answers = [];
  for (const [short] of cases) answers.push(await ask(short));
  expect(answers).toEqual(
    cases.map(([short, expected]) => [short, expected === true ? 't' : expected === false ? 'f' : '']),
  );
});

it('goes on to the next host', async () => {
  const url = urlOf('tls').replace('@', `@127.0.0.1:${await freePort()},`);
  expect(await query(url, IS_ENCRYPTED)).toEqual([{ ssl: true }]);
});

it('takes from the environment what the URL leaves out, and never repeats a password', () => {
  const env = { PGSSLMODE: 'require', PGPORT: '6432', PGUSER: 'other' };
  expect(parseDatabaseUrl('postgresql://me:a?b@[::1]', env)).toMatchObject({
    hosts: [{ address: '::1', port: 6432 }],
    parameters: { user: 'me', password: 'a?b', dbname: 'me', sslmode: 'require' },
  });
  for (const password of ['hunter/2', 'hunter%2'])
    expect(() => parseDatabaseUrl(`postgres://me:${password}@db/jobs`, {})).toThrow(
      /^(?!.*hunter)YAKAN_DATABASE_URL/,
    );
});

const hasPooler = isInstalled('pgbouncer') || process.env['TEST_REQUIRES_PGBOUNCER'];
if (!hasPooler) process.stderr.write('Left out, since PgBouncer is not installed: the check for a pooler\n');

(hasPooler ? it : it.skip)('warns of PgBouncer in transaction mode, and not in session mode', async () => {
  const [folder, listenPort] = [createTestFolder(), await freePort()];
  const target = `host=127.0.0.1 port=${port} dbname=postgres user=yakan`;
  const lines = [
    '[databases]',
    ...['session', 'transaction'].map((mode) => `${mode} = ${target} pool_mode=${mode}`),
    '[pgbouncer]',
    ...['listen_addr = 127.0.0.1', `listen_port = ${listenPort}`, 'unix_socket_dir =', 'auth_type = any'],
  ];
  fs.writeFileSync(join(folder, 'ini'), `${lines.join('\n')}\n`);
  const account = initdbAccount();
  handOver(folder, account);
  servers.unshift(execa('pgbouncer', ['ini'], { ...account, cwd: folder, env: { PATH }, reject: false }));
  const through = (name: string) => `postgres://yakan@127.0.0.1:${listenPort}/${name}`;
  await waitFor(() => query(through('session'), 'select').catch(() => undefined));
  expect(await checkPooler(urlOf('yakan'))).toBeUndefined();
  expect(await checkPooler(through('session'))).toBeUndefined();
  // As when a manager is at work through the same pooler.
  const busy = connect(through('transaction'));
  let isDone = false;
  const traffic = [1, 2, 3].map(async () => {
    while (!isDone) await sql`select pg_sleep(0.001)`.execute(busy);
  });
  const findings = [];
  for (let tries = 0; tries < 10; tries++) findings.push(await checkPooler(through('transaction')));
  isDone = true;
  await Promise.all(traffic).finally(() => busy.destroy());
  expect(findings).toMatchObject(Array(10).fill({ level: 'warning', check: 'database' }));
  await expect(query(`${through('session')}?sslmode=require`, 'select')).rejects.toThrow(
    'does not support SSL',
  );
});
