import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { execa } from 'execa';
import { packageRoot } from '../../packages/service/src/home/package-root.ts';
import { BARE } from '../support/commands.ts';
import { TestService } from '../support/service.ts';
import { faultsInMention, faultsInShell } from './command-lines.ts';
import { folderWithExamples, follow } from './follow.ts';
import { type Page, parsePage, readManual, readPage } from './pages.ts';
import { stepsOf } from './steps.ts';

const manual = readManual();
const inRepository = (path: string) => existsSync(join(packageRoot(), path));
const stepsToRun = ({ blocks }: Page) => blocks.filter(({ runs }) => runs).flatMap(stepsOf);

function commandFaults({ blocks, spans }: Page) {
  const typed = blocks.flatMap(stepsOf).flatMap(({ source }) => faultsInShell(source));
  return [...typed, ...spans.flatMap(faultsInMention)];
}

function brokenReferences({ file, links, spans }: Page) {
  const resolves = (link: string) => {
    const [path, anchor] = decodeURI(link).split('#');
    const target = path ? join(dirname(file), path) : file;
    if (anchor === undefined) return inRepository(target);
    return manual.some((page) => page.file === target && page.anchors.includes(anchor));
  };
  // Capitals are placeholders.
  const named = spans.filter((span) =>
    /^(packages|test|scripts|docs|examples|\.ci)\/[-a-z\d./]*$/.test(span),
  );
  return [
    ...links.filter((link) => !/^\w+:/.test(link) && !resolves(link)),
    ...named.filter((path) => !inRepository(path)),
  ];
}

describe.each(manual)('$file', (page) => {
  it('has only commands and options that exist', () => {
    expect(commandFaults(page)).toEqual([]);
  });

  it('refers only to files and headings that exist', () => {
    expect(brokenReferences(page)).toEqual([]);
  });
});

// So running an English guide runs its translation too.
it.each(manual.filter(({ file }) => file.startsWith('docs/ja/guide/')))(
  '$file has the commands, exit codes and output of the English page',
  (page) => {
    const examples = ({ blocks }: Page) =>
      blocks.map((block) => ({
        ...block,
        text: block.text.replace(/ +# .*/g, ''),
        exitCodes: stepsOf(block).map(({ exitCode }) => exitCode),
      }));
    expect(examples(page)).toEqual(examples(readPage(page.file.replace('/ja/', '/'))));
  },
);

it.each(['README.md', 'README.ja.md'])('%s leads to every page', (file) => {
  // A set's loop also visits what is added meanwhile. Only an index leads on.
  const reached = new Set([file]);
  for (const index of reached) {
    if (!/^README.*\.md$/.test(basename(index))) continue;
    for (const link of readPage(index).links) reached.add(join(dirname(index), link.replace(/#.*/, '')));
  }
  expect(manual.map((page) => page.file).filter((each) => !reached.has(each))).toEqual([]);
});

it.each([
  '```sh\nn=$(jpqjobsub -zz | cat)\n```',
  '```sh\nyakan start && yakan rehearse a.def --from May --to 2027-05-01\n```',
  '```console\n$ ajsrerun\n```',
  '```sh\nnpm run nothing\n```',
  '`yakan queue drop`',
  '`yakan status --yaml`',
  '`ajsrerun -a -n /net`',
  '| a |\n|-|\n| `ajsrun` |',
  '[a](docs/nothing.md)',
  '[a](docs/reference/jobs.md#nothing)',
  '`packages/cli/nothing.ts`',
])('would find the fault in %j', (markdown) => {
  const page = parsePage('README.md', markdown);
  expect([...commandFaults(page), ...brokenReferences(page)]).toHaveLength(1);
});

it.concurrent('npm run demo makes its report, and suggests commands that exist', async () => {
  const cwd = folderWithExamples();
  symlinkSync(join(packageRoot(), 'dist'), join(cwd, 'dist'));
  const demo = join(packageRoot(), 'scripts/demo.js');
  const { stdout } = await execa(process.execPath, [demo], { cwd, env: BARE, extendEnv: false });

  expect(stdout).toContain('11 jobs: 1 warning, 9 normal, 1 unexec');
  const total = /\d+ 円 {2}合計/.exec(readFileSync(join(cwd, 'examples/nightly/out/report.txt'), 'utf8'));
  expect(stdout).toContain(total?.[0]);
  const suggestions = stdout.match(/^ {2}(dist\/|npm ).*/gm) ?? [];
  expect(suggestions).not.toHaveLength(0);
  expect(suggestions.flatMap(faultsInShell)).toEqual([]);
});

describe('a reader who types what the page shows', () => {
  let service: TestService;
  beforeAll(async () => {
    // Where it is about noon, so that no date turns and no nightly run falls due under a page.
    const hoursWest = new Date().getUTCHours() - 12;
    const TZ = `Etc/GMT${hoursWest < 0 ? '' : '+'}${hoursWest}`;
    service = await TestService.start({ env: { TZ } });
  });
  afterAll(() => service.stop());

  const typed = (text: string) => stepsOf({ language: 'sh', text, runs: true });
  // ajsdelete fails when there is nothing to delete.
  const emptyService = typed('ajsstop -k -w; ajsstart -c; ajsdelete "/*" || true');
  const SALES =
    'unit=sales,,,;{ty=g;unit=daily,,,;{ty=n;unit=load,,,;{ty=j;te="ls /srv/prod/in";ex="prod-db";un="batch";}}}';

  const daily = (name: string, time: string, more = '') =>
    `unit=${name},,,;{ty=n;sd=2020/01/01;cy=(1,d);sh=no;st=${time};${more}unit=work,,,;{ty=j;te="true";}}`;
  const ACCOUNTS = `unit=accounts,,,;{ty=g;${daily('close', '09:00')}${daily('report', '23:00', 'eun=/accounts/close;')}
    ${daily('import', '08:00', 'wc=un;wt=30:00;unit=.CONDITION,,,;{ty=rc;unit=arrival,,,;{ty=evwj;evwid=1A:0;}}')}}`;

  it.each([
    { file: 'README.md' },
    { file: 'README.ja.md', env: { LANG: 'ja_JP.UTF-8' } },
    { file: 'docs/guide/runbook.md' },
    { file: 'docs/guide/definitions-in-git.md', given: `echo '${SALES}' | ajsdefine` },
    {
      file: 'docs/guide/migration.md',
      given: `mkdir exports; cp examples/nightly/sales.def exports/AJSROOT1.def; echo four unrelated words here > password.txt
        echo '${ACCOUNTS}' >> exports/AJSROOT1.def`,
    },
    // Last, since it stops the service.
    { file: 'docs/guide/getting-started.md' },
  ])('gets what $file says', async ({ file, env, given = '' }) => {
    const steps = stepsToRun(readPage(file));
    expect(steps).not.toHaveLength(0);
    expect(await follow([...emptyService, ...typed(given), ...steps], { ...service.env, ...env })).toEqual(
      [],
    );
  });

  it('would be told of a wrong output or exit code', async () => {
    const page = parsePage('a.md', '```console\n$ seq 3\n1\n...\n$ seq 2\n1\n$ true # exits 1\n$ false\n```');
    expect(await follow(stepsToRun(page), {})).toEqual([
      '$ seq 2\n1\n2\nbut the page shows\n1\n',
      '$ true # exits 1\nexited 0, not 1',
    ]);
  });
});
