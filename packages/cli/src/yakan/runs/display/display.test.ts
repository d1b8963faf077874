import { outsideWaits, summarizeRun } from '@yakan/scheduler';
import { displayWidth } from '@yakan/system/text/display-width.ts';
import {
  job,
  jobs,
  net,
  running,
  type TestEngine,
  unit,
} from '../../../../../scheduler/src/engine.fixture.ts';
import { coloursFor } from '../../../terminal/colours.ts';
import { type Scene, sceneOf } from '../scene.ts';
import { changeLines } from './change-lines.ts';
import { treeLines } from './tree.ts';
import { durationOf } from './unit-words.ts';

const plain = coloursFor({});
const language = process.env['LC_ALL'];
beforeAll(() => void (process.env['LC_ALL'] = 'C'));
afterAll(() => void (process.env['LC_ALL'] = language ?? ''));

function sceneNow({ view }: TestEngine): Scene {
  const run = summarizeRun(view, '@A100');
  return sceneOf('/net', { version: '', at: run.startedAt!, run, ...outsideWaits(view, '@A100') });
}

it('draws a tree whose columns line up beside Japanese names', () => {
  const engine = running(net('取込', ...jobs('東京 osaka')), job('report'), '取込>report');
  engine.start('/net/取込/東京');
  engine.end('/net/取込/osaka', 12);
  engine.passTo('05-10 10:05');
  expect(treeLines(sceneNow(engine), plain, engine.now)).toEqual([
    '/net @A100   AB-cont        1h 5m',
    '├─ 取込      AB-cont        1h 5m',
    '│  ├─ 東京   running        1h 5m',
    '│  └─ osaka  abnormal   12   0.0s',
    '└─ report    term-wait             it waits for 取込 to end',
    '3 jobs: 1 running, 1 abnormal, 1 term-wait',
  ]);
});

it('fits a large jobnet on the screen, with what is running, wrong or held', () => {
  const many = Array.from({ length: 200 }, (_, index) => job(`j${index}`));
  const engine = running(net('wide', ...many), job('held', 'ha=y'));
  engine.end('/net/wide/j120', 1);
  engine.start('/net/wide/j190');
  const lines = treeLines(sceneNow(engine), plain, engine.now, { rows: 7, columns: 50 });
  expect(lines.slice(0, -1).map((line) => /[a-z]\w*/.exec(line)![0])).toEqual([
    'net',
    'wide',
    'j0',
    'j120',
    'j190',
    'held',
  ]);
  expect(lines.at(-2)).toMatch(/holding +its defin.*\.\.\.$/);
  expect(lines.at(-1)).toMatch(/^201 jobs \(197 not shown\): /);
  expect(Math.max(...lines.map(displayWidth))).toBeLessThanOrEqual(50);
});

it('writes a line for each change once, and none for ordinary waiting', () => {
  const engine = running(...jobs('a b'), job('c', 'ha=y'), 'a>b>c');
  const before = sceneNow(engine);
  engine.passTo('05-10 09:01');
  engine.finish();
  const words = (lines: string[]) => lines.map((line) => line.split(/ {2,}/).slice(1, 3).join(' '));
  expect(words(changeLines(undefined, before, plain))).toEqual(['running /net']);
  expect(words(changeLines(before, sceneNow(engine), plain)).sort()).toEqual([
    'holding /net/c',
    'normal /net/a',
    'normal /net/b',
  ]);
  expect(changeLines(sceneNow(engine), sceneNow(engine), plain)).toEqual([]);
});

it('gives no duration to a job that a rerun left out', () => {
  const engine = running(job('a'), unit('mends', 'rj', 'te="true"'), 'a>mends');
  engine.finish({ a: 1 });
  const [mends] = sceneNow(engine).units.slice(-1);
  expect(durationOf(mends, engine.now)).toBe('0.0s');
  expect(durationOf({ ...mends, status: 'unexec', endedAt: null }, engine.now)).toBe('');
});
