import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { commandScript } from '../packages/service/src/home/package-root.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

/** Root maps jobs to a user who cannot read the home, provided that one can run this installation. */
const asNobody = spawnSync(process.execPath, [commandScript('yakan'), '--version'], { uid: 65534, cwd: '/' });
const OS_USER = asNobody.status === 0 ? 'nobody' : userInfo().username;

let service: TestService;
let operator: { env: { YAKAN_TOKEN: string } };

async function define(text: string) {
  writeFileSync(join(service.workDir, 'test.def'), text);
  await service.succeed('ajsdefine', ['-f', 'test.def']);
}

beforeAll(async () => {
  service = await TestService.start();
  const add = ['user', 'add', 'ope', '--level', 'JP1_AJS_Operator', '--group', 'SALES', '--password-stdin'];
  await service.succeed('yakan', add, { input: '合言葉 1\n' });
  const token = await service.succeed('yakan', ['login', 'ope', '--password-stdin'], { input: '合言葉 1' });
  operator = { env: { YAKAN_TOKEN: token.trim() } };
  await define('unit=sales,,,SALES;{ty=n;}unit=pay,,,HR;{ty=n;}');
});
afterAll(() => service.stop());

it('refuses with KAVS0113-E what the level does not allow, until it is granted', async () => {
  await service.succeed('ajsentry', ['-n', '-w', '/sales'], operator);
  const refused = await service.run('ajsentry', ['/pay'], operator);
  expect(refused).toMatchObject({
    exitCode: 28,
    stderr: expect.stringMatching(/^KAVS0113-E .*resource group HR/),
  });

  await service.succeed('yakan', ['user', 'grant', 'ope', '--level', 'JP1_AJS_Guest']);
  expect(await service.succeed('ajsname', ['/pay'], operator)).toBe('/pay\n');
  expect(await service.succeed('yakan', ['user', 'list'])).toMatch(
    /ope +JP1_AJS_Guest +\*\nope +JP1_AJS_Operator +SALES\n/,
  );
});

it('makes and revokes a token', async () => {
  const { id, token } = JSON.parse(
    await service.succeed('yakan', ['token', 'create', 'ope', '--expires', '2d', '--json']),
  );
  expect(await service.succeed('yakan', ['token', 'list'], { env: { YAKAN_TOKEN: token } })).toContain(id);
  await service.succeed('yakan', ['token', 'revoke', id]);
  expect((await service.run('ajsname', ['/sales'], { env: { YAKAN_TOKEN: token } })).exitCode).toBe(28);
});

it("runs commands inside a job as the job's user, and shows it no secret of the service", async () => {
  await service.succeed('yakan', ['mapping', 'add', 'ope', OS_USER]);
  const script = 'id -un; ajsname /sales; ajsdelete /sales 2>&1; env';
  await define(`unit=net,,,;{ty=n;el=job,j,+0+0;unit=job,,,;{ty=j;wkp="/";te="${script}";}}`);
  await service.succeed('ajsentry', ['-n', '-w', '/net'], operator);

  const output = await service.succeed('yakan', ['logs', '/net/job']);
  expect(output).toMatch(new RegExp(`^${OS_USER}\n/sales\nKAVS0113-E The user ope `));
  expect(output).not.toContain(readFileSync(join(service.home, 'token'), 'utf8').trim());
  expect(output).not.toMatch(/YAKAN_TOKEN|YAKAN_DATABASE_URL/);
});

it('lets a running job find a manager that has come back on another port', async () => {
  const script = 'touch began; until [ -e go ]; do sleep 0.05; done; ajsname /sales';
  await define(`unit=long;{ty=n;unit=job;{ty=j;wkp="${service.workDir}";te="${script}";}}`);
  await service.succeed('ajsentry', ['-n', '/long']);
  await waitFor(() => existsSync(join(service.workDir, 'began')));
  await service.stop();
  await service.succeed('yakan', ['start']);
  writeFileSync(join(service.workDir, 'go'), '');
  await service.succeed('yakan', ['watch', '/long']);
  expect(await service.succeed('yakan', ['logs', '/long/job'])).toBe('/sales\n');
});

it("changes a user's own password with the present one", async () => {
  await service.succeed('yakan', ['user', 'passwd', 'ope', '--password-stdin'], {
    ...operator,
    input: '合言葉 1\nthe next one\n',
  });
  const old = await service.run('yakan', ['login', 'ope', '--password-stdin'], { input: '合言葉 1\n' });
  expect(old).toMatchObject({ exitCode: 1, stdout: '', stderr: expect.stringContaining('is wrong') });
});

it('runs a remote jobnet through a peer, here the same manager as another user', async () => {
  await service.succeed('yakan', ['user', 'add', 'far', '--level', 'JP1_AJS_Manager', '--password-stdin'], {
    input: 'far-password',
  });
  await service.succeed('yakan', ['mapping', 'add', 'far', userInfo().username]);
  const add = ['peer', 'add', 'osaka', (await service.status()).url ?? '', '--token-stdin'];
  expect((await service.run('yakan', add, { input: 'wrong' })).stderr).toContain(
    'does not accept this token',
  );
  const token = await service.succeed('yakan', ['token', 'create', 'far']);
  await service.succeed('yakan', add, { input: token });
  expect(statSync(join(service.home, 'peers.json')).mode & 0o777).toBe(0o600);
  expect(await service.succeed('yakan', ['peer', 'list', '--json'])).not.toContain(token.trim());

  await define('unit=away,,,;{ty=rm;rh="OSAKA";el=job,j,+0+0;unit=job,,,;{ty=j;te="echo $JP1_USERNAME";}}');
  await service.succeed('ajsentry', ['-n', '-w', '/away']);
  expect(await service.succeed('ajsshow', ['-R', '-f', '%J %C', '/away'])).toBe(
    '/away normal\n/away/job normal\n',
  );
  expect(await service.succeed('yakan', ['logs', '/away/job'])).toBe('far\n');
});

it('rehearses the contents of a remote jobnet', async () => {
  const far = 'unit=far,,,;{ty=rm;rh="kobe";el=job,j,+0+0;unit=job,,,;{ty=j;te="true";}}';
  writeFileSync(join(service.workDir, 'far.def'), `unit=net,,,;{ty=n;sd=2027/05/10;el=far,rm,+0+0;${far}}`);
  const period = ['--from', '2027-05-10', '--to', '2027-05-10'];
  const { stdout } = await service.run('yakan', [
    'rehearse',
    'far.def',
    ...period,
    '--fail',
    '/net/far/job=8',
    '--json',
  ]);
  expect(JSON.parse(stdout).runs[0].units).toMatchObject([
    { path: '/net/far', status: 'abnormal' },
    { path: '/net/far/job', code: 8 },
  ]);
});
