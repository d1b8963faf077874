// A repository of definitions, from formatting to production.
import { chmodSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { net, shellJob, unit } from './support/definitions.ts';
import { TestService } from './support/service.ts';

let service: TestService;
beforeAll(async () => {
  service = await TestService.start();
});
afterAll(() => service.stop());

const yakan = (line: string, input?: string) => service.run('yakan', line.split(' '), { input });
function save(name: string, text: string): string {
  const file = join(service.workDir, name);
  mkdirSync(join(file, '..'), { recursive: true });
  writeFileSync(file, text);
  return file;
}
const sales = (closed: string, ...more: string[]) =>
  unit(
    'sales',
    'g',
    closed,
    net('daily', 'sd=2090/05/01', 'cy=(1,d)', shellJob('load', '/test/load'), ...more),
  );

it('formats in place, keeps the mode, and leaves a broken file alone', async () => {
  const [good, broken] = [save('fmt/good.def', 'unit=a;{ty=n;}'), save('fmt/broken.def', 'unit=a;{ty=n;')];
  chmodSync(good, 0o666);
  expect(await yakan('fmt --check fmt/good.def')).toMatchObject({ exitCode: 1, stdout: 'fmt/good.def\n' });
  expect(await yakan('fmt fmt')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('fmt/broken.def:1:1'),
  });
  expect([good, broken].map((file) => readFileSync(file, 'utf8'))).toEqual([
    'unit=a,,,;\n{\n\tty=n;\n}\n',
    'unit=a;{ty=n;',
  ]);
  expect(statSync(good).mode & 0o777).toBe(0o666);
  expect((await yakan('fmt -', 'unit=a;{ty=n;}')).stdout).toBe(readFileSync(good, 'utf8'));
});

it('compares two folders, and exits as diff does', async () => {
  save('old/sales.def', sales('cl=2090/05/02'));
  save('new/deep/sales.def', sales('cl=2090/05/03'));
  expect(await yakan('diff old old/sales.def')).toMatchObject({ exitCode: 0, stdout: '' });
  expect((await yakan('diff old missing')).exitCode).toBe(2);
  expect(await yakan('diff old new --from 2090-05-01 --to 2090-05-31')).toMatchObject({
    exitCode: 1,
    stdout: `~ /sales (g)
    - cl=2090/05/02
    + cl=2090/05/03

Run dates from 2090-05-01 to 2090-05-31:
  /sales/daily, through /sales
    - 2090-05-03 00:00
    + 2090-05-02 00:00

Units: 0 added, 1 changed, 0 removed.
`,
  });
  save('weekly/sales.def', sales('cl=su'));
  const sundays = async (more: string) =>
    (await yakan(`diff old weekly --from 2090-05-01 --to 2090-07-09${more}`)).stdout.match(
      /- (2090-|and).*/g,
    );
  expect((await sundays('')).slice(5)).toEqual(['- and 5 more (--dates /sales/daily)']);
  expect(await sundays(' --dates /sales/daily')).toHaveLength(10);
});

it('applies mapped files to a registered jobnet, only with consent and only to the version that was read', async () => {
  save('prod.map', 'path /test /prod\nagent gone other\n');
  save('jobs/sales.def', sales('cl=su'));
  expect(await yakan('apply jobs --map prod.map')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/prod.map:2: warning[^]*--yes/),
  });
  const { version } = JSON.parse((await yakan('apply jobs --map prod.map --dry-run --json')).stdout);
  expect((await yakan(`apply jobs --map prod.map --yes --if-version ${version}`)).stdout).toContain(
    'Applied.',
  );
  await service.succeed('ajsentry', ['-s', '/sales/daily']);

  save('jobs/sales.def', sales('cl=su', shellJob('report', 'true'), 'load>report'));
  expect((await yakan(`apply jobs --map prod.map --yes --if-version ${version}`)).stderr).toContain(
    'have changed since',
  );
  expect((await yakan('apply jobs --map prod.map --yes')).stdout).toContain('/sales/daily is registered');

  const [same, found, impact, graph, rewritten] = await Promise.all(
    [
      'diff jobs --map prod.map',
      'find --key te=^/prod',
      'impact /sales/daily/load',
      'graph --unit /sales/daily --format mermaid',
      'rewrite jobs --map prod.map',
    ].map((line) => yakan(line)),
  );
  expect(same).toMatchObject({ exitCode: 0, stdout: '' });
  expect(found.stdout).toBe('/sales/daily/load  j  te=/prod/load\n');
  expect(impact.stdout).toMatch(/Downstream \(2\)\n.*\n {2}\/sales\/daily\/report +j +relation/);
  expect(graph.stdout).toContain('u1 --> u2');
  expect(rewritten.stdout).toContain('te="/prod/load";');
});
