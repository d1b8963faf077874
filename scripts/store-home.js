// node scripts/store-home.js [PACKAGE_DIR]
// Runs a small batch on a built Yakan, stops it half-way, and keeps its home as text in test/stored-homes/NNNN.
// It uses the commands and plain SQL only, so what it keeps owes nothing to today's storage code.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import pg from 'pg';

const root = resolve(process.argv[2] ?? join(import.meta.dirname, '..'));
const stored = join(import.meta.dirname, '../test/stored-homes');
const migrations = fs.readdirSync(join(root, 'migrations')).sort();
const target = join(stored, migrations.at(-1).slice(0, 4));
if (fs.existsSync(target)) throw new Error(`${target} exists, and a stored home is never made again.`);

const home = fs.mkdtempSync(join(tmpdir(), 'stored-home-'));
const env = {
  PATH: '/usr/bin:/bin',
  HOME: home,
  YAKAN_HOME: home,
  YAKAN_PORT: '0',
  YAKAN_JOB_SHELL: '/bin/sh',
};
const run = (name, args, input = '') =>
  execFileSync(process.execPath, [join(root, 'dist', `${name}.js`), ...args], {
    env,
    input,
    encoding: 'utf8',
  });

async function until(condition) {
  while (!condition()) await sleep(100);
}

async function dump() {
  const client = new pg.Client({ host: join(home, 'database/data'), user: 'yakan', database: 'postgres' });
  await client.connect();
  const column = async (text) =>
    (await client.query({ text, rowMode: 'array' })).rows.map(([value]) => value);
  const lines = [
    'create schema yakan;',
    'create table migrations (version integer primary key, name text not null, applied_at timestamptz not null default now());',
    ...migrations.map((file) => fs.readFileSync(join(root, 'migrations', file), 'utf8')),
    'set session_replication_role = replica;',
  ];
  for (const table of await column("select tablename from pg_tables where schemaname = 'yakan' order by 1")) {
    const names = await column(
      `select quote_ident(attname) from pg_attribute where attrelid = 'yakan.${table}'::regclass and attnum > 0 and not attisdropped order by attnum`,
    );
    const values = names.map((name) => `quote_nullable(${name})`).join();
    const rows = await column(`select concat_ws(', ', ${values}) from yakan.${table}`);
    lines.push(`delete from ${table};`);
    lines.push(...rows.map((row) => `insert into ${table} overriding system value values (${row});`));
  }
  const sequences = await column(
    "select format('select setval(%L, %s);', sequencename, last_value) from pg_sequences where schemaname = 'yakan' and last_value is not null",
  );
  await client.end();
  return `${[...lines, ...sequences].join('\n')}\n`;
}

fs.writeFileSync(
  join(home, 'config'),
  'TZ=Asia/Tokyo\nYAKAN_LOG_DAYS=36500\nYAKAN_EVENT_DAYS=36500\nYAKAN_HISTORY_DAYS=36500\n',
);
try {
  run('yakan', ['start']);
  run('ajsdefine', [join(stored, 'units.def')]);
  run(
    'yakan',
    ['user', 'add', 'sato', '--level', 'JP1_AJS_Operator', '--password-stdin'],
    'stored-password\n',
  );
  run('jevsend', ['-i', '1234', '-m', '保存されたイベント']);
  run('ajsentry', ['-s', '/bank/planned']);
  run('ajsentry', ['-n', '/bank/ended']);
  run('ajsentry', ['-n', '-c', 'AJS2SITE:osaka', '/bank/night']);
  const status = (path) => run('ajsshow', ['-f', '%C', path]).trim();
  await until(() => status('/bank/ended') === 'warning' && status('/bank/night/slow') === 'running');

  // The job ends with no agent to report it, so its exit code is only in the spool.
  const { processes } = JSON.parse(run('yakan', ['status', '--json']));
  for (const { role, pid } of processes) if (role !== 'database') process.kill(pid, 'SIGKILL');
  const attempts = join(home, 'spool/attempts');
  const records = () =>
    fs
      .readdirSync(attempts)
      .map((name) => fs.readFileSync(join(attempts, name)))
      .join();
  const before = records();
  fs.writeFileSync(join(home, 'go'), '');
  await until(() => records() !== before);

  const database = await dump();
  const hasBackup = /^\s+backup\b/m.test(run('yakan', ['--help']));
  if (hasBackup) run('yakan', ['backup', join(home, 'backup')]);
  for (const name of ['config', 'home-id', 'marks', 'jobinf', 'spool/attempts', 'spool/claims']) {
    if (fs.existsSync(join(home, name)))
      fs.cpSync(join(home, name), join(target, 'home', name), { recursive: true });
  }
  fs.writeFileSync(join(target, 'database.sql'), database);
  if (hasBackup)
    fs.writeFileSync(join(target, 'backup.jsonl'), gunzipSync(fs.readFileSync(join(home, 'backup'))));
  process.stdout.write(`${target}\n`);
} finally {
  fs.writeFileSync(join(home, 'go'), '');
  run('yakan', ['stop']);
  fs.rmSync(home, { recursive: true });
}
