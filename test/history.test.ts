import { parse } from 'csv-parse/sync';
import { TestService } from './support/service.ts';

let service: TestService;
beforeAll(async () => {
  service = await TestService.start();
  await service.succeed('ajsdefine', [], {
    input: `unit=short,,,;{ty=n;mp=y;unit=a,,,;{ty=j;te="true";}}
            unit=+1,,,;{ty=n;unit=+2,,,;{ty=j;te="exit 7";}}`,
  });
  await service.succeed('ajsentry', ['-n', '-w', '/+1']);
  await service.succeed('ajschgstat', ['-t', 'normal', '/+1/+2'], { env: { JP1_USERNAME: '=sato' } });
});
afterAll(() => service.stop());

it('gives many who wait at once their results, and lists each run', async () => {
  const waits = Array.from({ length: 6 }, () =>
    service.run('ajsentry', ['-n', '-w', '--exit-status', '/short']),
  );
  expect((await Promise.all(waits)).map(({ exitCode }) => exitCode)).toEqual(Array(6).fill(0));
  const { runs } = JSON.parse(await service.succeed('yakan', ['history', '/short', '--json']));
  expect(runs.map(({ status }) => status)).toEqual(Array(6).fill('normal'));
});

it('prints a table, and CSV in which no cell is a formula', async () => {
  const [table, csv] = await Promise.all(
    [[], ['--csv']].map((form) => service.succeed('yakan', ['history', '/+1', '--jobs', ...form])),
  );
  expect(table).toMatch(/\+2 +normal +7 .* change-status \(=sato\)\n +#1 +abnormal +7 /);
  expect(parse(csv, { bom: true, columns: true })).toMatchObject([
    { kind: 'run', execId: "'@A100", status: 'normal', changedByOperator: 'true' },
    { kind: 'job', path: '/+1/+2', status: 'normal', changes: 'change-status (=sato)' },
    { kind: 'attempt', attempt: '1', status: 'abnormal', code: '7' },
  ]);
});

it.each([
  [['/shrot'], 'shrot'],
  [['--from', '2027-05-02', '--to', '2027-05-01'], 'is after'],
])('refuses %j', async (args, cause) => {
  const { exitCode, stdout, stderr } = await service.run('yakan', ['history', ...args, '--json']);
  expect([exitCode > 0, stdout, stderr]).toEqual([true, '', expect.stringContaining(cause)]);
});
