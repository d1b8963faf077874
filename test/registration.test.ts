import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { net, unit } from '../packages/scheduler/src/engine.fixture.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const SILENT = { stdout: '', stderr: '', exitCode: 0 };
const command = (text: string, ...keys: string[]) => unit('job', 'j', `te="${text}"`, ...keys);
const daily = (name: string, ...parts: string[]) =>
  net(name, 'sd=2090/01/01', 'cy=(1,d)', 'st=25:30', ...parts);

let service: TestService;
const file = (name: string) => join(service.workDir, name);
const run = (line: string) => service.run(line.split(' ')[0], line.split(' ').slice(1));
const output = (line: string) => service.succeed(line.split(' ')[0], line.split(' ').slice(1));
const define = (text: string, ...options: string[]) => service.succeed('ajsdefine', options, { input: text });

beforeAll(async () => {
  service = await TestService.start({ env: { YAKAN_SERVICES: 'AJSROOT1,AJSROOT2' } });
});
afterAll(() => service.stop());

describe('ajsentry -n, as scripts call it', () => {
  it('waits in silence, and leaves the result to ajsshow', async () => {
    await define(unit('grp', 'g', net('2024-05-01#001', command('true'))), '-F', 'AJSROOT2');
    expect(await run('ajsentry -F AJSROOT2 -n -w /grp/2024-05-01#001')).toEqual(SILENT);
    const shown = await service.succeed('ajsshow', [
      '-F',
      'AJSROOT2',
      '-f',
      '%C %E %J',
      '-E',
      '/grp/2024-05-01#001',
    ]);
    expect(shown).toMatch(/^normal .* \/grp\/2024-05-01#001\n$/);
  });

  it("exits 0 whatever the jobnet's result, unless asked for it", async () => {
    await define(net('exits', command('exit ?AJS2CODE?', 'jd=cod', 'wth=0', 'tho=4')));
    expect(await run('ajsentry -F AJSROOT1 -n -w -c AJS2CODE:9 /exits')).toEqual(SILENT);
    for (const [code, exitCode] of [
      [4, 1],
      [9, 2],
    ]) {
      expect(await run(`ajsentry -n -w --print-id --exit-status -c AJS2CODE:${code} /exits`)).toEqual({
        stdout: expect.stringMatching(/^@A\d+\n$/),
        stderr: '',
        exitCode,
      });
    }
  });

  it('returns at once without -w, and is cancelled only when it has ended', async () => {
    await define(net('gated', command(`until test -e ${file('go')}; do sleep 0.05; done`)));
    expect(await run('ajsentry -F AJSROOT1 -n /gated')).toEqual(SILENT);
    const whileRunning = await run('ajsleave -F AJSROOT1 -T /gated');
    writeFileSync(file('go'), '');
    expect(whileRunning).toMatchObject({ stderr: expect.stringContaining('is running'), exitCode: 20 });
    await waitFor(async () => (await output('ajsshow -g 1 -f %C /gated')) === 'normal\n');
    expect(await run('ajsleave -F AJSROOT1 -T /gated')).toEqual(SILENT);
    expect(await output('ajsname -E /gated')).toBe('');
  });

  it('tells its failures apart by their message IDs', async () => {
    await define(daily('planned', command('true')));
    expect(await run('ajsentry /planned')).toEqual(SILENT);
    const { stderr, exitCode } = await run('ajsentry -F AJSROOT1 -n -T /missing /planned');
    expect(stderr).toMatch(/^KAVS0161-I .*\/missing[^]*^KAVS0681-E \/planned/m);
    expect(exitCode).toBe(20);
    expect((await run('ajsentry -n -m M30 /planned')).stderr).toContain('needs -k');
  });

  it('ends its wait with 3 when the generation is deleted', async () => {
    await define(net('held', command('true')));
    const waiting = service.spawn('ajsentry', ['-n', '-w', '-h', '/held']);
    await waitFor(() => output('ajsname -E /held'));
    await output('ajsleave /held');
    expect(await waiting).toMatchObject({ stderr: expect.stringContaining('was deleted'), exitCode: 3 });
  });
});

it('says why a planned jobnet will never run', async () => {
  await define(net('never', 'sd=2020/01/01', command('true')));
  expect(await run('ajsentry -f /never')).toEqual({
    stdout: '',
    stderr: expect.stringMatching(/has no run to come: .*rule 1/),
    exitCode: 0,
  });
});

it('takes a schedule through a file, and a registration through another', async () => {
  const monthly = net('monthly', 'sd=2090/01/02', 'st=27:00', 'ln=1', command('true', 'ha=y'));
  await define(daily('夜間', monthly));
  const plan = await output('ajsschedule -b 2090/1/1 -e 2090/1/2 /夜間');
  const second = [
    'PLAN=夜間,209001022530;',
    '{',
    'PLAN=monthly,209001022700;',
    '{',
    'JOB=job,h;',
    '}',
    '}',
  ].join(' ');
  expect(plan.replace(/\s+/g, ' ')).toBe(
    `PLAN=夜間,209001012530; { PLAN=monthly; { JOB=job,h; } } ${second} `,
  );
  writeFileSync(file('plan.txt'), plan);
  expect(await run('ajsentry -p plan.txt -c AJS2A:x:y /夜間')).toEqual(SILENT);
  expect(await run('ajsleave -B 20900101 /夜間')).toEqual(SILENT);

  expect(await run('ajsrgexport -o saved.txt /夜間')).toEqual(SILENT);
  const saved = readFileSync(file('saved.txt'), 'utf8').replace(/^#.*\n/gm, '');
  expect(saved).toBe(`{\nUNIT=/夜間\nMETHOD=fixed\nTZ=UTC\nMACRO=AJS2A:"x:y"\n${second}\n}\n`);
  await output('ajsleave /夜間');
  expect(await run('ajsrgimport -u /other -u /夜間 -i saved.txt')).toMatchObject({
    stderr: expect.stringMatching(/^KAVS4823-E .*\/other/),
    exitCode: 16,
  });
  expect(await output('ajsrgexport /夜間')).toContain(saved);
});

describe('ajscalendar', () => {
  it('reads files as Windows saves them, and changes nothing when a line is bad', async () => {
    await define(unit('cal', 'g', 'stt=06:00', 'op=su'));
    writeFileSync(file('closed.txt'), '\ufeff2090/5/3\r\n\u30002090/05/fr:1\r\n');
    writeFileSync(file('bad.txt'), Buffer.from('2090/6/1\n\xff\xff\xff\n', 'latin1'));
    expect(await run('ajscalendar -lt none -ld mon:2 -md next -cl sun -cf closed.txt /cal')).toEqual(SILENT);
    expect(await run('ajscalendar -c -of bad.txt /cal')).toMatchObject({
      stderr: expect.stringContaining('bad.txt:2:'),
      exitCode: 8,
    });
    expect((await run('ajscalendar -c -df - /cal')).stderr).toContain('lists no day');
    const lines = (await output('ajsprint -a /cal')).match(/(?<=\t).*(?=;)/g);
    expect(lines).toEqual(['ty=g', 'cl=su', 'cl=2090/05/03', 'cl=2090/05/05', 'sdd=mo:2', 'md=ne']);

    const printed = await output('ajsprint -d /cal');
    await service.succeed('ajscalendar', ['-c', '-df', '-', '/cal'], { input: printed });
    expect(await output('ajsprint -d /cal')).toBe(printed);
  });
});

describe('yakan holidays', () => {
  it("loads Japan's holidays around a date that was opened, and warns that they have run out", async () => {
    await define(unit('bank', 'g', 'op=2020/05/04'));
    const loaded = await run('yakan holidays japan /bank --from 2020 --to 2020');
    expect(loaded.stdout).toBe(
      '/bank: 17 newly closed, 0 already closed, 1 kept open (2020-01-01 - 2020-11-23)\n',
    );
    expect(loaded.stderr).toContain('2020-05-04 (Greenery Day) stays open');

    const stderr = expect.stringContaining('/bank ended on 2020-11-23');
    expect(await run('yakan holidays /bank')).toEqual({
      stdout: expect.stringMatching(/\/bank +17 +1 +2020-11-23/),
      stderr,
      exitCode: 0,
    });
    expect(await run('yakan status')).toMatchObject({ stderr, exitCode: 0 });
  });

  it('reads a Shift_JIS list and an iCalendar file', async () => {
    // "月日,名称", then New Year's Day (元日) of 1955 and 2090.
    const sjis =
      '\x8c\x8e\x93\xfa,\x96\xbc\x8f\xcc\r\n1955/1/1,\x8c\xb3\x93\xfa\r\n2090/1/1,\x8c\xb3\x93\xfa\r\n';
    writeFileSync(file('list.csv'), Buffer.from(sjis, 'latin1'));
    const rehearsed = await run('yakan holidays import / list.csv --dry-run --json');
    expect(JSON.parse(rehearsed.stdout).days).toEqual([
      { date: '2090-01-01', outcome: 'added', name: '元日' },
    ]);
    expect(rehearsed.stderr).toContain('left out: 1');

    const event = 'BEGIN:VEVENT DTSTART;VALUE=DATE:20901230 DTEND;VALUE=DATE:20910101 END:VEVENT';
    writeFileSync(file('list.ics'), `BEGIN:VCALENDAR ${event} END:VCALENDAR`.replaceAll(' ', '\r\n'));
    await output('yakan holidays import / list.ics');
    expect(JSON.parse(await output('yakan holidays --json')).calendars[0]).toMatchObject({
      group: '/',
      closed: ['2090-12-30', '2090-12-31'],
    });
  });
});

describe('ajsentry -w', () => {
  it('rides out a restart of the manager', async () => {
    const mark = file('running');
    await define(net('restarted', command(`touch ${mark}; while test -e ${mark}; do sleep 0.05; done`)));
    const waiting = service.spawn('ajsentry', ['-n', '-w', '--exit-status', '/restarted']);
    await waitFor(() => existsSync(mark));
    await service.stop();
    rmSync(mark);
    await output('yakan start');
    expect(await waiting).toMatchObject(SILENT);
  });

  it('ends with 1 when the scheduler service is stopped', async () => {
    await define(net('stopped', command('true')), '-F', 'AJSROOT2');
    const waiting = service.spawn('ajsentry', ['-n', '-w', '-h', 'AJSROOT2:/stopped']);
    await waitFor(() => output('ajsname -E AJSROOT2:/stopped'));
    await output('ajsstop -F AJSROOT2 -n');
    expect(await waiting).toMatchObject({
      stderr: expect.stringContaining('service was stopped'),
      exitCode: 1,
    });
  });
});

it("plans in the caller's TZ, and says when a run is added or a time has passed", async () => {
  await define(daily('zoned', command('true')));
  const under = (TZ: string, line: string) =>
    service.run(line.split(' ')[0], line.split(' ').slice(1), { env: { TZ } });
  expect((await under('Mars', 'ajsentry /zoned')).stderr).toContain('TZ=Mars');
  expect(await under('IST-5:30', 'ajsentry /zoned')).toMatchObject({
    exitCode: 0,
    stderr: expect.stringContaining('by the clock of IST-5:30'),
  });
  expect((await under(':/usr/share/zoneinfo/UTC', 'ajsshow -f %P/%Z /zoned')).stdout).toBe(
    'Jan  1 2090 20:00/UTC\n',
  );
  expect((await under('IST-5:30', 'ajsplan -d 2020/1/1 /zoned')).stderr).toContain('has passed');
  expect(await under('IST-5:30', 'ajsplan -t 03:00 /zoned')).toMatchObject({
    exitCode: 0,
    stdout: '',
    stderr: expect.stringMatching(/added at 2090-01-01 03:00 .* 2090-01-02 01:30 .* stays/),
  });
});
