import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { runCommand, spawnCommand } from './support/commands.ts';
import { createTestFolder } from './support/folders.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const HOSTS = ['db1', 'ap1', 'ap2'];
const homes = createTestFolder();
const homeOf = (host: string) => join(homes, host);
const on = (host: string, args: string[], input?: string) =>
  runCommand('yakan', args, { env: { YAKAN_HOME: homeOf(host) }, input });
const joinAs = (host: string, token: string, address = url) =>
  on(host, ['agent', 'join', address, '--token-stdin'], token);
const agents = new Map<string, ReturnType<typeof spawnCommand>>();
let service: TestService;
let url: string;

// The two jobs of the group end only once both have begun, so they need a host each.
const meet = (own: string, other: string) =>
  `touch ${homes}/${own}; while [ ! -e ${homes}/${other} ] && [ -d ${homes} ]; do sleep 0.05; done; echo ?AJS2ROWS? on $YAKAN_HOME`;
const NET = `unit=net;{ty=n;ex="ap";
  ar=(f=extract,t=pass);ar=(f=pass,t=east);ar=(f=pass,t=west);ar=(f=east,t=report);ar=(f=west,t=report);
  unit=extract;{ty=j;ex="db1";te="echo rows=42; echo careful >&2";}
  unit=pass;{ty=cpj;cty="AJSVAR";sc="$JP1AJS2_JPOEXEPATH$/jpqpinfoset";prm="-o ROWS";env="AJS2SO_RE_ROWS=rows=([0-9]+)";}
  unit=east;{ty=j;te="${meet('east', 'west')}";}
  unit=west;{ty=j;te="${meet('west', 'east')}";}
  unit=report;{ty=j;ex="@SYSTEM";te="true";}
}`;

beforeAll(async () => {
  service = await TestService.create();
  await service.succeed('yakan', ['certificate']);
  await service.succeed('yakan', ['start']);
  [url] = /https:\/\/[\d.:]+/.exec(readFileSync(join(service.home, 'log', 'manager.log'), 'utf8'));
  await Promise.all(
    HOSTS.map(async (host) => {
      const token = await service.succeed('yakan', ['agent', 'token', host]);
      expect(await joinAs(host, token)).toMatchObject({ exitCode: 0 });
      writeFileSync(join(homeOf(host), 'user-mapping'), `*:*:${userInfo().username}\n`, { mode: 0o600 });
      agents.set(host, spawnCommand('yakan', ['agent'], { env: { YAKAN_HOME: homeOf(host) } }));
    }),
  );
  await waitFor(
    async () => (await service.succeed('yakan', ['agent', 'list'])).match(/ connected/g)?.length === 4,
  );
}, 120_000);

afterAll(async () => {
  for (const agent of agents.values()) agent.kill();
  await Promise.all(agents.values());
  await service.stop();
});

it('runs one jobnet across three agents over TLS', async () => {
  const file = 'G,ap,,,"ap1,ap2:8",Ef,"web, batch"\n';
  await service.succeed('ajsagtadd', ['-f', '-'], { input: file });
  await Promise.all(
    ['ap1', 'ap2'].map((name) => service.succeed('ajsagtalt', ['-a', name, '-c', '00:00-00:00=1'])),
  );
  writeFileSync(join(service.workDir, 'net.def'), NET);
  await service.succeed('ajsdefine', ['net.def']);
  await service.succeed('ajsentry', ['-n', '-w', '/net']);

  const shown = await service.succeed('ajsshow', ['-R', '-J', '-f', '%j %C %H', '/net']);
  expect(shown.trim().split('\n').sort()).toEqual([
    'east normal ap1',
    'extract normal db1',
    `pass normal ${hostname()}`,
    `report normal ${hostname()}`,
    'west normal ap2',
  ]);
  expect(await service.succeed('yakan', ['logs', '/net/west'])).toBe(`42 on ${homeOf('ap2')}\n`);
  const errorFile = await service.succeed('ajsshow', ['-i', '%rr', '/net/extract']);
  expect(readFileSync(errorFile.trim(), 'utf8')).toBe('careful\n');
  expect(await service.succeed('ajsagtshow', ['-g', 'ap'])).toMatch(
    /^ap +Effective +0 +ap1:16,ap2:8 +web, batch$/m,
  );
}, 60_000);

it('lets commands inside a job reach the manager from another host', async () => {
  writeFileSync(
    join(service.workDir, 'ask.def'),
    'unit=ask;{ty=n;unit=job;{ty=j;ex="db1";te="ajsname /ask";}}',
  );
  await service.succeed('ajsdefine', ['ask.def']);
  await service.succeed('ajsentry', ['-n', '-w', '/ask']);
  expect(await service.succeed('yakan', ['logs', '/ask/job'])).toBe('/ask\n');
});

it('keeps the key and the credentials to their owner, and the certificate from being replaced by accident', async () => {
  for (const file of [join(service.home, 'manager.key'), join(homeOf('db1'), 'agent', 'membership.json')])
    expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(await service.run('yakan', ['certificate'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('--replace'),
  });
});

it('shows a token only to the certificate that it names, and takes it once', async () => {
  const token = await service.succeed('yakan', ['agent', 'token', 'extra']);
  const refusal = (words: string) => ({ exitCode: 1, stderr: expect.stringContaining(words) });
  expect(await joinAs('extra', token.replace(/\w{64}$/m, '0'.repeat(64)))).toMatchObject(
    refusal('was not sent'),
  );
  expect(await joinAs('extra', token.replace(/\.\w{64}$/m, ''))).toMatchObject(
    refusal('self-signed certificate'),
  );
  expect(await joinAs('extra', token)).toMatchObject({ exitCode: 0 });
  expect(await joinAs('again', token)).toMatchObject(refusal('has been used'));
});

it('lets commands reach the manager over TLS once they trust its certificate', async () => {
  const env = {
    YAKAN_HOME: homeOf('desk'),
    YAKAN_URL: url,
    YAKAN_TOKEN: readFileSync(join(service.home, 'token'), 'utf8').trim(),
  };
  expect((await runCommand('ajsagtshow', ['-n'], { env })).stderr).toContain('YAKAN_CA_FILE');
  const trusting = { ...env, YAKAN_CA_FILE: join(service.home, 'manager.crt') };
  expect((await runCommand('ajsagtshow', ['-n'], { env: trusting })).stdout).toContain('@SYSTEM\n');
});

it('adds from a file up to a faulty line, or with -i past it', async () => {
  const input =
    '# agents\nA,one,db1,"08:00-20:00=2,20:00-08:00=9",,Hd,\nA,two,,08:15-09:00=1\nX,three\nA,four\n';
  const stopped = await service.run('ajsagtadd', ['-f', '-'], { input });
  expect(stopped.stderr).toMatch(/^[^\n]*-:3: .*half hour[^\n]*\n$/);
  const wentOn = await service.run('ajsagtadd', ['-f', '-', '-i'], { input });
  expect(wentOn.stderr.match(/-:\d/g)).toEqual(['-:2', '-:3', '-:4']);
  await service.succeed('ajsagtdel', ['-a', 'four']);
  expect(JSON.parse(await service.succeed('ajsagtshow', ['-a', 'one', '--json'])).agents).toMatchObject([
    {
      host: 'db1',
      restriction: 'hold',
      connected: true,
      bands: [{ from: '08:00', maxJobs: 2 }, { to: '08:00' }],
    },
  ]);
});

it("ends an agent that is revoked, and one that is signalled, as its host's health checks tell", async () => {
  await service.succeed('yakan', ['agent', 'revoke', 'ap1']);
  expect(await agents.get('ap1')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('no longer accepts'),
  });
  const health = () =>
    Promise.all(
      ['jajs_spmd_status', 'jbs_spmd_status', 'jevstat'].map(
        async (name) => (await runCommand(name, [], { env: { YAKAN_HOME: homeOf('ap2') } })).exitCode,
      ),
    );
  expect(await health()).toEqual([0, 0, 0]);
  agents.get('ap2').kill();
  expect(await agents.get('ap2')).toMatchObject({ exitCode: 0 });
  expect(await health()).toEqual([8, 8, 8]);
});

it('stands the local agent in for every named one when yakan run is told to', async () => {
  const input = 'unit=net;{ty=n;ex="far";unit=a;{ty=j;te="true";}}';
  expect(await runCommand('yakan', ['run', '-', '--local-agents'], { input })).toMatchObject({ exitCode: 0 });
}, 60_000);

it('broadcasts to the members of a pool, and prints the output of each', async () => {
  const token = await service.succeed('yakan', ['pool', 'token', 'web']);
  const members = ['web1', 'web2'];
  await Promise.all(
    members.map(async (host) => {
      expect(await joinAs(host, token)).toMatchObject({ exitCode: 0 });
      writeFileSync(join(homeOf(host), 'user-mapping'), `*:*:${userInfo().username}\n`, { mode: 0o600 });
      agents.set(host, spawnCommand('yakan', ['agent'], { env: { YAKAN_HOME: homeOf(host) } }));
    }),
  );
  const job = 'unit=all;{ty=fxj;da="web";fxg=sync;sc="printenv";prm="YAKAN_HOME";}';
  writeFileSync(join(service.workDir, 'pool.def'), `unit=pool;{ty=n;${job}}`);
  await service.succeed('ajsdefine', ['pool.def']);
  await service.succeed('ajsentry', ['-n', '/pool']);
  const lines = (await service.succeed('yakan', ['logs', '-f', '/pool'])).trim().split('\n');
  const heading = expect.stringMatching(/^==> \/pool\/all web\/.* \(attempt \d\) <==$/);
  expect([lines[0], lines[2]]).toEqual([heading, heading]);
  expect([lines[1], ...lines.slice(3)].sort()).toEqual(members.map(homeOf));

  expect(await on('web1', ['agent', 'leave'])).toMatchObject({ exitCode: 0 });
  expect(await service.succeed('yakan', ['pool', 'list'])).toMatch(/^web +1 +1 +10 +valid$/m);
}, 60_000);
