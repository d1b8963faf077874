// ajsshow as existing scripts call it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { job, net, unit } from '../packages/scheduler/src/engine.fixture.ts';
import { TestService } from './support/service.ts';

const shell = (name: string, command: string, ...keys: string[]) =>
  unit(name, 'j', `te="${command}"`, ...keys);

let service: TestService;
beforeAll(async () => {
  service = await TestService.start({ env: { YAKAN_SERVICES: 'AJSROOT1,SVC', TZ: 'Asia/Tokyo' } });
  const file = join(service.workDir, 'grp.def');
  const nightly = net(
    'net',
    'rg=5',
    shell('job', 'echo 売上'),
    shell('check', 'exit 7'),
    job('report'),
    'job>check>report',
  );
  writeFileSync(file, unit('grp', 'g', nightly, net('idle'), unit('sub', 'g')));
  await service.succeed('ajsdefine', ['-F', 'SVC', file]);
  for (let run = 0; run < 2; run++) await service.succeed('ajsentry', ['-F', 'SVC', '-n', '-w', '/grp/net']);
});
afterAll(() => service.stop());

// prettier-ignore
const LANGUAGES = [
  { LANG: 'C',           normal: 'normal',   abnormal: 'abnormal',     unexec: 'unexec',     none: 'none', noTime: '*** ** **** **:**',   time: String.raw`[A-Z][a-z]{2} [ \d]\d \d{4} \d\d:\d\d` },
  { LANG: 'ja_JP.UTF-8', normal: '正常終了', abnormal: '異常検出終了', unexec: '未実行終了', none: 'なし', noTime: '****/**/** **:**:**', time: String.raw`\d{4}/\d\d/\d\d \d\d:\d\d` },
];

describe.each(LANGUAGES)('with LANG=$LANG', ({ LANG, normal, abnormal, unexec, none, noTime, time }) => {
  async function ajsshow(...args: string[]) {
    const { stdout, stderr, exitCode } = await service.run('ajsshow', ['-F', 'SVC', ...args], {
      env: { LANG },
    });
    expect({ stderr, exitCode }).toEqual({ stderr: '', exitCode: 0 });
    return stdout;
  }

  it('identifies the latest run, and polls it by its number', async () => {
    const number = await ajsshow('-g', '1', '-i', '%ll', '/grp/net');
    expect(number).toMatch(/^\d{11}\n$/);
    expect(await ajsshow('-B', number.trim(), '-i', '%CC', '/grp/net')).toBe(`${abnormal}\n`);
    expect(await ajsshow('-g', '1', '-i', '%##', '/grp/net')).toBe('@A101\n');
    expect(await ajsshow('-g', '1', '-i', '%CC', '/grp/net')).toBe(`${abnormal}\n`);
    expect(await ajsshow('-g', '1', '-i', '%JJ %CC %SS %EE', '/grp/net')).toMatch(
      new RegExp(`^/grp/net ${abnormal} ${time} ${time}\n$`),
    );
  });

  it('finds the job that failed', async () => {
    expect((await ajsshow('-R', '-f', '%J %T %C %R', '/grp/net')).split('\n')).toEqual([
      `/grp/net net ${abnormal} ***`,
      `/grp/net/job job ${normal} 0`,
      `/grp/net/check job ${abnormal} 7`,
      `/grp/net/report job ${unexec} ***`,
      '',
    ]);
    expect(await ajsshow('-g', '1', '-i', '%RR', '/grp/net/check')).toBe('7\n');
  });

  it("names files that hold a job's output, even when there was none", async () => {
    const [, errors] = /^@A101 \d{11} (.*\.err)\n$/.exec(
      await ajsshow('-g', '1', '-i', '%## %ll %rr', '/grp/net/job'),
    );
    expect(readFileSync(errors, 'utf8')).toBe('');
    expect(readFileSync((await ajsshow('-g', '1', '-i', '%so', '/grp/net/job')).trim(), 'utf8')).toBe(
      '売上\n',
    );
  });

  it('gives a row for each registered jobnet', async () => {
    const seconds = expect.stringMatching(new RegExp(`^${time}:\\d\\d$`));
    const row = await ajsshow('-f', '%j^%p^%C^%d^%s^%k^%e', '-E', '/grp/*');
    expect(row.trimEnd().split('^')).toEqual(['net', none, abnormal, none, seconds, noTime, seconds]);
    expect(await ajsshow('-f', '%C', '-RE', '/grp/net')).toBe(`${abnormal}\n`);
  });

  it('lists a run for people', async () => {
    const lines = (await ajsshow('-R', '/grp/net')).trimEnd().split('\n');
    expect(lines).toHaveLength(8);
    expect([lines[0], lines[3]]).toEqual(['AJSPATH=/grp', 'AJSPATH=/grp/net']);
    expect(lines[6]).toMatch(new RegExp(`^check +job +${abnormal} +7 +${time} +${time}$`));
  });
});

it('prints JSON with reasons and attempts, for an execution ID that outranks -B', async () => {
  const json = await service.succeed('ajsshow', ['--json', '-B', '20000101001', 'SVC:/grp/net:@A100']);
  expect(JSON.parse(json).generations).toMatchObject([
    {
      service: 'SVC',
      execId: '@A100',
      number: 2,
      units: [
        { path: '/grp/net', startedAt: expect.stringMatching(/\+09:00$/) },
        { normalEnds: 2 },
        { attempts: [{ status: 'abnormal', code: 7 }] },
        { reason: { en: 'its predecessor /grp/net/check ended abnormal' } },
      ],
    },
  ]);
});

it('reports an unknown unit, prints nothing for an unregistered one, and goes on', async () => {
  const result = await service.run('ajsshow', [
    '-F',
    'SVC',
    '-f',
    '%j',
    '/grp/nothing',
    '/grp/idle',
    '/grp/net',
  ]);
  expect(result).toMatchObject({
    stdout: 'net\n',
    stderr: expect.stringMatching(/^KAVS0161-I .*\/grp\/nothing/),
  });
  expect(result.exitCode).toBeGreaterThan(0);
  expect(result.exitCode % 4).toBe(0);
});
