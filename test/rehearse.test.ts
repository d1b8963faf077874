import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ICAL from 'ical.js';
import { displayWidth } from '../packages/system/src/text/display-width.ts';
import { runCommand } from './support/commands.ts';
import { TestService } from './support/service.ts';

const job = (name: string, keys = '') => `unit=${name},,,; { ty=j; te="true"; ${keys} }`;
const ACCOUNTS = `unit=accounts,,,; { ty=g; cl=sa; cl=su; cl=2027/05/03; cl=2027/05/04; cl=2027/05/05;
  unit=nightly,,,; { ty=n; cm="日次, 締め; END:VEVENT"; sd=2027/01/01; st=22:00; cy=(1,d); sh=ca; ey=25:00;
    ar=(f=extract,t=load,seq); ar=(f=extract,t=集計,seq); ar=(f=load,t=report,seq); ar=(f=集計,t=report,seq);
    ${['extract', 'load', '集計', 'report'].map((name) => job(name)).join(' ')} }
  unit=monthly,,,; { ty=n; sd=2027/05/03; st=23:00; cy=(1,m); sh=af; shd=2; ${job('close')} }
  unit=retired,,,; { ty=n; sd=2026/01/01; ${job('old')} } }`;
const WEEK = ['--from', '2027-05-01', '--to', '2027-05-07', '--tz', 'Asia/Tokyo'];
const SLOW = ['--takes', '/accounts/nightly/extract=40m', '--takes', '/accounts/nightly/load=2h30m'];

const rehearse = (args: string[], env = {}) =>
  runCommand('yakan', ['rehearse', '-', ...args], { input: ACCOUNTS, env });

describe('yakan rehearse', () => {
  it('prints the runs as JSON alone, and its notes on standard error', async () => {
    const { stdout, stderr, exitCode } = await rehearse([
      ...WEEK,
      ...SLOW,
      '--fail',
      '/accounts/nightly/load=8',
      '--json',
    ]);
    const { runs } = JSON.parse(stdout);
    expect(runs.map(({ executionDate }) => executionDate)).toEqual(['2027-05-06', '2027-05-07']);
    expect(runs[0]).toMatchObject({
      path: '/accounts/nightly',
      scheduledAt: '2027-05-06T22:00:00.000+09:00',
      startedAt: '2027-05-06T22:00:00.000+09:00',
      endedAt: '2027-05-07T01:10:00.000+09:00',
      status: 'abnormal',
      units: [
        { path: '/accounts/nightly/extract', type: 'j', status: 'normal', code: 0 },
        { status: 'abnormal', code: 8 },
        { status: 'normal' },
        { status: 'unexec', code: null, startedAt: null, endedAt: null },
      ],
    });
    expect(stderr).toMatch(/note: \/accounts\/retired: it has no run to come/);
    expect(exitCode).toBe(0);
  });

  it('shows people a calendar, a night, its critical path and the missed deadlines', async () => {
    const { stdout } = await rehearse([...WEEK, ...SLOW]);
    expect(stdout).toMatch(/\(3\) +\(4\) +\(5\) +6 +7\n.* 1 run> +1 run>\n/);
    expect(stdout).toContain('The night of 2027-05-06');
    expect(stdout).toMatch(/Critical path: 3h 10m\n.*extract.*\n.*load .*2h 30m\n.*report/);
    expect(stdout).toMatch(/2027-05-06 +\/accounts\/nightly +should end by 01:00:00\+1 +10m 1s late/);
    expect(stdout).not.toContain('\x1b');
  });

  it('lines the timeline up in Japanese', async () => {
    const { stdout } = await rehearse([...WEEK, '--night', '2027-05-07'], { LANG: 'ja_JP.UTF-8' });
    expect(stdout).toContain('2027-05-07 のタイムライン');
    const bars = stdout.split('\n').filter((line) => line.endsWith('|'));
    expect(bars.map(displayWidth)).toEqual(Array(5).fill(displayWidth(bars[0])));
  });

  it('writes iCalendar in which a comment stays text', async () => {
    const { stdout } = await rehearse([...WEEK, '--ics']);
    const events = ICAL.Component.fromString(stdout).getAllSubcomponents('vevent');
    expect(events.map((event) => String(event.getFirstPropertyValue('dtstart')))).toEqual([
      '2027-05-06T13:00:00Z',
      '2027-05-07T13:00:00Z',
    ]);
    expect(events[0].getFirstPropertyValue('description')).toMatch(/^日次, 締め; END:VEVENT\n/);
  });

  it.each([
    [['--fail', '/accounts/nightly'], '--fail names /accounts/nightly, which is not a job'],
    [['--takes', '/accounts/none=1s'], '--takes names /accounts/none, which does not exist'],
    [['--takes', '/accounts/nightly/load=5'], '--takes takes PATH=DURATION'],
    [['--to', '2027-02-30'], '--to takes a date'],
    [['--to', '2027-04-30'], 'is before --from'],
    [['--tz', 'Asia/Nowhere'], '--tz takes the name of a time zone'],
  ])('refuses %j', async (args, message) => {
    expect(await rehearse([...WEEK, ...args, '--json'])).toEqual({
      stdout: '',
      stderr: expect.stringContaining(message),
      exitCode: 1,
    });
  });
});

it('yakan why answers from files, with no service', async () => {
  const args = ['why', '/accounts/monthly', '--date', '2027-05-03', '--file', '-'];
  expect((await runCommand('yakan', args, { input: ACCOUNTS })).stdout).toBe(
    'not run on 2027-05-03: rule 1 fell on 2027-05-03, a closed day (closed by /accounts), and no open day lies within shd=2\n',
  );
});

describe('with a service', () => {
  let service: TestService;
  beforeAll(async () => {
    service = await TestService.start();
    const definition = `unit=net,,,; { ty=n; sd=2099/01/01; st=22:00; cy=(2,d); ar=(f=a,t=b,seq); ${job('a')} ${job('b')} }
      unit=held,,,; { ty=n; ar=(f=a,t=b,seq); ar=(f=b,t=c,seq); ${job('a', 'ha=y;')} ${job('b')} ${job('c')} }`;
    writeFileSync(join(service.workDir, 'a.def'), definition);
    await service.succeed('ajsdefine', ['a.def']);
    await service.succeed('ajsentry', ['-n', '-w', '/net']);
    await service.succeed('ajsentry', ['-s', '/net']);
    await service.succeed('ajsentry', ['-n', '/held']);
  });
  afterAll(() => service.stop());

  it('rehearses what is registered, with durations from history', async () => {
    const args = [
      '--registered',
      '--from',
      '2099-01-01',
      '--to',
      '2099-01-04',
      '--takes',
      '/net/b=1h',
      '--json',
    ];
    const { runs } = JSON.parse(await service.succeed('yakan', ['rehearse', ...args]));
    expect(runs.map(({ executionDate }) => executionDate)).toEqual(['2099-01-01', '2099-01-03']);
    const took = ({ startedAt, endedAt }) => Date.parse(endedAt) - Date.parse(startedAt);
    const real = JSON.parse(await service.succeed('yakan', ['watch', '/net', '--json']));
    expect(runs[0].units.map(took)).toEqual([took(real.units[0]), 3_600_000]);
  });

  it('explains a wait down to its cause', async () => {
    expect(await service.succeed('yakan', ['why', '/held/c'])).toMatch(
      /^waiting .*behind that is \/held\/a: its definition holds it \(ha=y\)\n {2}\/held\/c .*\n {2}\/held\/b .*\n {2}\/held\/a +holding/,
    );
    const json = await service.succeed('yakan', [
      'why',
      '/net/a',
      '--date',
      '2099-01-02',
      '-F',
      'AJSROOT1',
      '--json',
    ]);
    expect(JSON.parse(json)).toMatchObject({ path: '/net/a', findings: [{ verdict: 'not-scheduled' }] });
  });
});
