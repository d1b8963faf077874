import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { encodeText } from '@yakan/core-model';
import { homeAt } from '../../../../../service/src/home/home.ts';
import { readStartupFile } from './startup-file.ts';

const root = mkdtempSync(join(tmpdir(), 'yakan-traps-'));
const home = homeAt(join(root, 'a/deep/home'));
mkdirSync(home.dir, { recursive: true });
afterAll(() => rmSync(root, { recursive: true }));
const warnings: string[] = [];

function read(...lines: string[]) {
  writeFileSync(join(home.dir, 'jevlog.conf'), encodeText('ACTDEF=1 "異常終了しました"', 'cp932'));
  writeFileSync(join(home.dir, 'bad.conf'), '\nACTDEF=x');
  writeFileSync(join(home.dir, 'jevlog_start.conf'), lines.join('\n'));
  return readStartupFile({
    home,
    dialect: undefined,
    encoding: undefined,
    warn: ({ en }) => void warnings.push(en),
  });
}

it('reads each line as the options of jevlogstart', () => {
  const { entries, faults } = read(
    '# traps',
    'START_OPT=<ja_JP.eucJP>KANSI1:-t 5 -m 100 -r -a ignored "/my logs/a.log" b.log',
    'START_OPT={SKIP}KANSI2:-f absent.conf /a.log',
    'START_OPT_CLS=(1)KANSI3:-h /share/a.log',
  );
  expect(faults).toEqual([]);
  expect(entries).toMatchObject([
    {
      cluster: undefined,
      trap: {
        name: 'KANSI1',
        rules: { actions: [{ filter: [{ pattern: '異常終了しました' }] }] },
        source: {
          files: ['/my logs/a.log', join(home.dir, 'b.log')],
          encoding: 'euc-jp',
          intervalSeconds: 5,
          maxEventBytes: 99,
          failsWithoutFile: false,
        },
      },
    },
    { cluster: 1, trap: { name: 'KANSI3', source: { readsFromTop: true, failsWithoutFile: true } } },
  ]);
});

it('reports each faulty line, and keeps the others', () => {
  const { entries, faults } = read(
    'START_OPT=a:/a',
    'START_OPT=a:/b',
    'nonsense',
    'START_OPT=b:-cluster 1',
    'START_OPT=c:',
    'START_OPT=d:-f bad.conf /a',
  );
  expect(entries).toHaveLength(1);
  expect(faults.map(({ message }) => /jevlog_start.conf:(\d)/.exec(message)?.[1])).toEqual([
    '2',
    '3',
    '4',
    '5',
    '6',
  ]);
  expect(faults.at(-1)?.message).toContain('bad.conf:2: ');
});

it('gives up after 1,000 faulty lines, and says where', () => {
  const after = (count: number) => read('START_OPT=a:/a', ...Array(count).fill('x'), 'START_OPT=b:/b');
  expect(after(999).entries).toHaveLength(2);
  const { entries, faults } = after(5000);
  expect(entries).toHaveLength(1);
  expect(faults).toHaveLength(1001);
  expect(faults.at(-1)?.message).toContain('jevlog_start.conf:1002: after 1000 faulty lines');
});

it("finds a relative path that was written for JP1's own folder", () => {
  const { entries } = read(`START_OPT=a:-r -f ../../..${home.dir}/jevlog.conf ../../..${root}/later.log`);
  expect(entries).toMatchObject([
    { trap: { actionFile: `${home.dir}/jevlog.conf`, source: { files: [`${root}/later.log`] } } },
  ]);
});

it('starts the entries that JP1 would ignore, and says so', () => {
  warnings.length = 0;
  const skipped = Array(200).fill('START_OPT={SKIP}a:/a');
  expect(read(...skipped, 'START_OPT=b:/b').entries).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining('jevlog_start.conf:201: JP1 ignores')]);
});
