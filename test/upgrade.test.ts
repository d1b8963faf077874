import * as fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { execa } from 'execa';
import { packageRoot } from '../packages/service/src/home/package-root.ts';
import { query } from './support/database.ts';
import { createTestFolder } from './support/folders.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const STORED = join(packageRoot(), 'test/stored-homes');
const versions = fs.readdirSync(STORED).filter((name) => /^\d{4}$/.test(name));

let service: TestService;
beforeEach(async () => {
  service = await TestService.create({ env: { TZ: 'Asia/Tokyo', YAKAN_HISTORY_DAYS: '36500' } });
});
afterEach(() => service.stop());

const show = async (format, ...args) => (await service.succeed('ajsshow', ['-f', format, ...args])).trim();

async function expectNightDoneOnce() {
  await waitFor(async () => (await show('%C', '/bank/night')) === 'warning');
  expect(await show('%R', '/bank/night/slow')).toBe('4');
  expect(fs.readFileSync(join(service.home, 'marks'), 'utf8')).toBe('first\nslow\nlast osaka\n');
}

it.each(versions)('opens the stored home of version %s, and runs its batch on', async (version) => {
  await query(service.env.YAKAN_DATABASE_URL, fs.readFileSync(join(STORED, version, 'database.sql'), 'utf8'));
  fs.cpSync(join(STORED, version, 'home'), service.home, { recursive: true });
  await service.succeed('yakan', ['start']);
  await expectNightDoneOnce();

  const [printed, ended, output, planned, events, log] = await Promise.all([
    service.succeed('ajsprint', ['-a', '/bank']),
    show('%C %R', '/bank/ended/report'),
    service.succeed('yakan', ['logs', '/bank/ended/report']),
    service.succeed('yakan', ['why', '/bank/planned', '--date', '2036-01-07']),
    service.succeed('yakan', ['events']),
    service.succeed('ajslogprint'),
    service.succeed('yakan', ['token', 'create', 'sato']),
  ]);
  expect(printed).toBe(fs.readFileSync(join(STORED, 'units.def'), 'utf8'));
  expect(ended).toBe('warning 3');
  expect(output).toContain('締め処理');
  // Sunday is closed, so the run is put off to Monday.
  expect(planned).toMatch(/waits until 2036.01.07 22:00/);
  expect(events).toContain('保存されたイベント');
  expect(log).toContain('/bank/ended');

  const { runs } = JSON.parse(await service.succeed('yakan', ['history', '/bank', '--jobs', '--json']));
  const results = ({ path, status, jobs }) => [path, status, jobs.map(({ attempts }) => attempts[0].code)];
  expect(runs.map(results)).toEqual([
    ['/bank/ended', 'warning', [3]],
    ['/bank/night', 'warning', [0, 4, 0]],
  ]);
});

it.each(versions)('restores the stored backup of version %s', async (version) => {
  const file = join(service.workDir, 'backup');
  fs.writeFileSync(file, gzipSync(fs.readFileSync(join(STORED, version, 'backup.jsonl'))));
  await service.succeed('yakan', ['restore', file]);
  expect(await query(service.env.YAKAN_DATABASE_URL, 'select path from registrations order by 1')).toEqual(
    ['/bank/ended', '/bank/night', '/bank/planned'].map((path) => ({ path })),
  );
  expect(await query(service.env.YAKAN_DATABASE_URL, 'select status from ledger_runs order by id')).toEqual(
    ['warning', 'running'].map((status) => ({ status })),
  );
});

it('loses no job when the program is replaced in mid-batch by one with a newer schema', async () => {
  const installed = join(createTestFolder(), 'yakan');
  const install = () => {
    fs.rmSync(installed, { recursive: true, force: true });
    for (const name of ['package.json', 'dist', 'migrations'])
      fs.cpSync(join(packageRoot(), name), join(installed, name), { recursive: true });
  };
  const env = { ...service.env, YAKAN_JOB_SHELL: '/bin/sh' };
  const yakan = (...args) => execa(process.execPath, [join(installed, 'dist/yakan.js'), ...args], { env });
  install();
  await yakan('start');
  await service.succeed('ajsdefine', [join(STORED, 'units.def')]);
  await service.succeed('ajsentry', ['-n', '-c', 'AJS2SITE:osaka', '/bank/night']);
  await waitFor(async () => (await show('%C', '/bank/night/slow')) === 'running');

  install();
  const next = String(fs.readdirSync(join(installed, 'migrations')).length + 1).padStart(4, '0');
  fs.writeFileSync(
    join(installed, 'migrations', `${next}_later.sql`),
    'alter table runs add column later text',
  );
  await yakan('stop');
  await yakan('start');
  fs.writeFileSync(join(service.home, 'go'), '');
  await expectNightDoneOnce();
  expect(await query(service.env.YAKAN_DATABASE_URL, 'select later from runs')).toEqual([{ later: null }]);
});
