// From a folder of exports to a check on the agents.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { net, quoted, shellJob, unit } from './support/definitions.ts';
import { TestService } from './support/service.ts';

let service: TestService;
const save = (name: string, text: string) => writeFileSync(join(service.workDir, name), text);
const read = (name: string) => readFileSync(join(service.workDir, name), 'utf8');
const assess = (line: string, LANG?: string) =>
  service.run('yakan', `assess --from 2027-01-01 --tz Asia/Tokyo ${line}`.split(' '), {
    env: LANG ? { LANG } : {},
  });

const daily = ['sd=2027/01/01', 'st=25:00', 'cy=(1,d)'];
const job = shellJob('job', 'true');
const SITE = unit(
  'site',
  'g',
  'cl=sa',
  'cl=su',
  'cl=2027/05/03',
  'cl=2028/01/03',
  net('fine', ...daily, 'ex="ap1"', unit('load', 'j', 'sc="$BIN$/load.sh"', 'un="batch"', 'wkp="$WORK$"')),
  net('weekly', 'sd=en', 'cy=(1,w)', job),
  net('windows', unit('job', 'pj', quoted('sc', 'C:\\<img src=x>.bat'))),
  net('after', 'eun=/site/windows', job),
  net('later', 'eun=/site/after', job),
  net('orphan', '\neun=/other/net', job),
  net('relative', unit('watch', 'flwj', 'flwf="end.file"'), shellJob('job', 'true', 'wkp="work"')),
  net('mail', unit('job', 'mlsj', 'mladr=to:"two words"'), unit('queued', 'qj', 'sc="/a.sh"')),
  net(
    'differs',
    'ar=(f=quoted,t=pass)',
    shellJob('job', 'jbsgetumap; ajsshow ?AJS2NAME?', 'jty=n'),
    unit('words', 'j', 'sc="echo a"'),
    unit('quoted', 'j', 'sc="#"/opt/my app/run.sh#""'),
    unit(
      'pass',
      'cpj',
      'cty="AJSVAR"',
      'prm="-o N"',
      'env="AJS2SO_RE_N=(.*)"',
      'env="AJS2SO_STDOUTFILE=?AJS2SO_STDOUTFILE?"',
    ),
  ),
);

beforeAll(async () => {
  service = await TestService.start();
  mkdirSync(join(service.workDir, 'exports'));
  save('exports/a-broken.def', net('broken', ...daily, 'ha=maybe', job) + net('beside', job));
  save('exports/b-site.def', SITE);
  save(
    'exports/c-dates.txt',
    net('bare', 'sd=2027/01/*1', 'cy=(1,m)', job) +
      unit('old', 'g', 'cl=2026/01/01', net('stale', ...daily, job)),
  );
  save('exports/notes.md', 'Not a definition');
});
afterAll(() => service.stop());

describe('yakan assess', () => {
  let report;
  beforeAll(async () => {
    const { stdout, exitCode } = await assess('exports --json --html report.html');
    expect(exitCode).toBe(1);
    report = JSON.parse(stdout);
  });

  it('judges each root jobnet, whatever is wrong with other files', () => {
    expect(Object.fromEntries(report.jobnets.map(({ path, verdict }) => [path, verdict]))).toEqual({
      '/broken': 'refused',
      '/beside': 'refused',
      '/site/fine': 'unchanged',
      '/site/weekly': 'review',
      '/site/windows': 'fails',
      '/site/after': 'held-up',
      '/site/later': 'held-up',
      '/site/orphan': 'fails',
      '/site/relative': 'fails',
      '/site/mail': 'fails',
      '/site/differs': 'review',
      '/bare': 'review',
      '/old/stale': 'review',
    });
    expect(report.skipped).toEqual(['exports/notes.md']);
  });

  it('gives each finding its place', () => {
    const found = report.findings.filter(({ effect }) => effect !== 'note');
    const textAt = ({ file, line, column }) => {
      const lines = read(file).split('\n');
      return /^\w+/.exec(lines[line - 1].slice(column - 1))[0];
    };
    expect(found.map((each) => `${each.path} ${each.code} ${textAt(each)}`)).toEqual([
      '/broken bad-value ha',
      '/site/weekly registration-day sd',
      '/site/windows/job not-runnable unit',
      '/site/orphan missing-reference eun',
      '/site/relative/watch cannot-start flwf',
      '/site/relative/job cannot-start wkp',
      '/site/mail/job cannot-start mladr',
      '/site/mail/queued bad-queue unit',
      '/site/differs/job missing-command te',
      '/site/differs/job macro-is-data te',
      '/site/differs/job kept-key jty',
      '/site/differs/words words-in-script sc',
      '/bare missing-calendar sd',
      '/old/stale calendar-runs-out sd',
    ]);
    expect(report.outside).toMatchObject([{ path: '/site/orphan', key: 'eun', target: '/other/net' }]);
  });

  it('lists what is to be provided, and where', () => {
    const needs = report.provide.map(({ kind, name, on = '' }) => `${kind} ${name} ${on}`.trim());
    expect(needs).toEqual(
      expect.arrayContaining([
        'agent ap1',
        'os-user batch ap1',
        'script $BIN$/load.sh ap1',
        'variable WORK ap1',
        'calendar /',
        'calendar /old',
        'script /opt/my app/run.sh @SYSTEM',
      ]),
    );
    expect(needs.filter((need) => need.startsWith('macro'))).toEqual(['macro AJS2NAME']);
  });

  it('gives the dates of a rehearsal, and none for a broken file', async () => {
    save('fine.def', unit('site', 'g', 'cl=sa', 'cl=su', 'cl=2027/05/03', net('fine', ...daily, job)));
    const line = 'rehearse fine.def --from 2027-01-01 --to 2028-01-01 --tz Asia/Tokyo --json';
    const { runs } = JSON.parse(await service.succeed('yakan', line.split(' ')));
    const dates = new Map(report.dates.map(({ path, runList }) => [path, report.runLists[runList]]));
    expect(dates.get('/site/fine')).toHaveLength(260);
    expect(dates.get('/site/fine')).toEqual(
      runs.map((run) => ({ date: run.executionDate, at: run.scheduledAt })),
    );
    expect(dates.has('/broken')).toBe(false);
  });

  it("writes a page that loads nothing, in which users' text is text", () => {
    const page = read('report.html');
    expect(page).toContain('C:\\&#60;img src=x&#62;.bat');
    expect(page).not.toMatch(/<img|<script|<link|https?:/);
    expect(page).toContain('<b>25:00</b>');
    expect(page).toContain('<b>2027-05</b>4–7, 10–14, 17–21, 24–28, 31<');
  });

  it('speaks Japanese, and points to the cells of a workbook', async () => {
    save('one.def', net('one', shellJob('job', 'true', 'wkp="work"')));
    await service.succeed('yakan', 'workbook export one.def -o one.csv'.split(' '));
    const { stdout } = await assess('one.csv', 'ja_JP.UTF-8');
    expect(stdout).toMatch(/one\.csv:[A-Z]+\d+: \/one\/job: wkp: .*絶対パスで指定してください/);
  });
});

it('ajschkdef writes its findings to a file, and tells them apart by its exit code', async () => {
  const input =
    net('good', job) +
    net('bad', unit('job', 'j', 'sc="/no/such.sh"')) +
    net('open', shellJob('job', 'true', 'ex="?AJS2HOST?"'));
  await service.succeed('ajsdefine', ['-'], { input });
  expect(await service.run('ajschkdef', ['/good'])).toMatchObject({ exitCode: 0, stdout: '', stderr: '' });
  expect(await service.run('ajschkdef', ['/open'])).toMatchObject({ exitCode: 2 });
  expect(await service.run('ajschkdef', '-s -D -A -o check.txt /bad /good'.split(' '))).toMatchObject({
    exitCode: 1,
  });
  expect(read('check.txt').split('\n')).toEqual([
    'CHECKUNIT=/bad /good',
    'CHECKSERVICE=AJSROOT1',
    expect.stringMatching(/^CHECKUSER=\w/),
    'CHECKOPT=-D -A',
    expect.stringMatching(/^CHECKSTARTTIME=\d{4}\/\d\d\/\d\d \d\d:\d\d:\d\d$/),
    expect.stringMatching(/^Job definition,\/bad\/job,j,ERROR,@SYSTEM,sc: .*ENOENT/),
    expect.stringMatching(/^CHECKENDTIME=/),
    'NUMBER OF CHECKUNITS=4, NUMBER OF ERRORS=1, NOT CHECKED=0',
    '',
  ]);
  expect(await service.succeed('ajschkdef', ['-a'])).toBe('stop\n');
});
