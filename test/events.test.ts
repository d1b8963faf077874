import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { createClient } from '../packages/service/src/client/client.ts';
import { TestService } from './support/service.ts';
import { waitFor } from './support/wait-for.ts';

const MESSAGE = '=1+1 売上\n     9  forged\u001b[2J';
let service: TestService;

beforeAll(async () => {
  service = await TestService.start({ env: { YAKAN_SCHEDULER_EVENTS: 'none' } });
  const args = ['-i', '992', '-d', '192.0.2.1', '-m', MESSAGE, '-e', 'SEVERITY=Warning', '-e', 'NOTE=a=b'];
  await service.succeed('jevsend', args);
  await service.succeed('jevsend', ['-s', 'db01']);
});
afterAll(() => service.stop());

const file = (name: string) => join(service.workDir, name);

it('lists an event on one line, whatever its message holds', async () => {
  const listed = await service.succeed('yakan', [
    'events',
    '--severity',
    'warning',
    '--where',
    'E.NOTE IN a=b',
  ]);
  expect(listed).toMatch(
    /^ +1 {2}[\d-]+ [\d:]+ {2}00000992 {2}Warning .* =1\+1 売上\\u000a +9 {2}forged\\u001b\[2J\n$/,
  );
});

it('exits 1 for an ID that is not for users', async () => {
  expect(await service.run('jevsend', ['-i', '4107'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('00004107'),
  });
});

it('exports CSV in which no cell is a formula', async () => {
  await service.succeed('jevexport', ['-a']);
  const [titles, first, second] = parse(readFileSync(file('imevexport.csv')), { relax_column_count: true });
  expect([titles.length, titles[0], second[11]]).toEqual([27, 'Serial number', 'db01']);
  expect([first[1], first[12], first[17], ...first.slice(27)]).toEqual([
    '00000992',
    '192.0.2.1',
    `'${MESSAGE}`,
    'NOTE',
    'a=b',
  ]);
  expect(first[4]).toMatch(/^\d{10}$/);
});

it('reports a period with jcoevtreport', async () => {
  writeFileSync(file('report-items'), 'B.ID\n@E.JP1_SOURCEHOST\n');
  await service.succeed('jcoevtreport', ['-s', '20200101000000', '-k', 'report-items', '-user', '-a']);
  const [titles, first, second] = parse(readFileSync(file('evtreport.csv')), { relax_column_count: true });
  expect([titles, first[0], first.slice(-2), second[1]]).toEqual([
    ['B.ID', 'E.JP1_SOURCEHOST'],
    '00000992',
    ['E.NOTE', 'a=b'],
    'db01',
  ]);
  await service.succeed('jcoevtreport', ['-e', '20200101000000']);
  expect(readFileSync(file('evtreport.csv'), 'utf8')).toBe('');
});

it('exports by a filter file and an items file, in Shift_JIS', async () => {
  writeFileSync(
    file('filter'),
    '# two groups\nB.ID IN 0\nOR\nB.MESSAGE SUBSTR 1%20売上\nEXCLUDE\nB.SOURCESERVER IN db01\n',
  );
  writeFileSync(file('items'), 'ABSENT\nNOTE\n');
  await service.succeed('jevexport', [
    '-a',
    '-o',
    'out.csv',
    '-f',
    'filter',
    '-k',
    'items',
    '-l',
    'SJIS',
    '-t',
    'ON',
  ]);
  const text = new TextDecoder('shift_jis').decode(readFileSync(file('out.csv')));
  const [titles, row, ...others] = parse(text, { relax_column_count: true });
  expect([titles[0], row[0], row.slice(27), others]).toEqual(['通し番号', '1', ['', '', 'NOTE', 'a=b'], []]);
  expect(row[4]).toMatch(/^20\d{12}$/);

  writeFileSync(file('filter'), 'B.ID IN 0\nB.ID LIKE 1\n');
  expect(await service.run('jevexport', ['-f', 'filter'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('filter:2:'),
  });
});

it('follows, and delivers with jevsendd, through a restart of the manager', async () => {
  const follower = service.spawn('yakan', ['events', '--follow', '--json', '--limit', '1']);
  let printed = '';
  follower.stdout.on('data', (data) => (printed += data));
  try {
    await waitFor(() => printed.endsWith('\n'));
    await service.stop();
    const sending = service.run('jevsendd', [
      '-d',
      'localhost',
      '-m',
      'after',
      '-f',
      '1',
      '-p',
      '3',
      '-t',
      '30',
    ]);
    await service.succeed('yakan', ['start']);
    expect(await sending).toEqual({ stdout: '', stderr: '', exitCode: 0 });
    await waitFor(() => printed.includes('after'));
    expect(
      printed
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).serial),
    ).toEqual([2, 3]);
  } finally {
    follower.kill();
    await follower;
  }
});

it('loads actdef.conf with jcachange beside the actions of other files, and shows the results', async () => {
  writeFileSync(file('other.conf'), 'act other\neid 1\nend-act');
  writeFileSync(join(service.home, 'actdef.conf'), 'DESC_VERSION=2\n$77 /night/ : true\n');
  await service.succeed('yakan', ['actions', 'load', 'other.conf']);
  const client = createClient(service.env);
  const names = async () => (await client.call('actions/list', {})).rules.map(({ name }) => name);
  await service.succeed('jcachange');
  expect(await names()).toEqual(['other', 'action-1']);

  await client.call('events/send', { events: [{ id: '77', message: 'a night' }] });
  await waitFor(async () => (await client.call('actions/results', {})).results[0]?.status === 'ended');
  expect(await service.succeed('jcashowa')).toMatch(
    /^Event 00000077 .*\nAction 1 ended 0 .*\nCommand action-1 /,
  );
  await service.succeed('jcachange', ['-n']);
  expect(await names()).toEqual(['other']);
});

it('fails jevsendd for a host that it cannot reach', async () => {
  expect(await service.run('jevsendd', ['-d', 'nowhere.invalid'])).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('cannot reach nowhere.invalid'),
  });
});
