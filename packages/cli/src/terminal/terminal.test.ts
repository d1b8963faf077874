import { coloursFor, paintStatus } from './colours.ts';
import { currentLanguage } from './language.ts';
import { formatTable } from './table.ts';

it.each([
  [{}, 'en'],
  [{ LANG: 'ja_JP.UTF-8' }, 'ja'],
  [{ LANG: 'japanese' }, 'ja'],
  [{ LANG: 'jam_JM' }, 'en'],
  [{ LANG: 'ja_JP.UTF-8', LC_ALL: 'C' }, 'en'],
  [{ LANG: 'C', LC_MESSAGES: 'ja', LC_ALL: '' }, 'ja'],
])('takes the language of %j', (env, language) => {
  expect(currentLanguage(env)).toBe(language);
});

it('colours only a terminal that wants it', () => {
  const paint = (isTTY: boolean, env = {}) => paintStatus(coloursFor({ isTTY }, env), 'kill', 'x');
  expect(paint(true)).toBe('\x1b[31mx\x1b[39m');
  expect([
    paint(false, { CI: 'true' }),
    paint(true, { NO_COLOR: '1' }),
    paint(true, { TERM: 'dumb' }),
  ]).toEqual(['x', 'x', 'x']);
});

it('lines up full-width, half-width and coloured cells', () => {
  const rows = [
    ['夜間', '4', 'a'],
    ['ﾊﾞｽ', '12', ''],
    ['\x1b[31mab\x1b[39m', '0', 'c'],
  ];
  expect(formatTable(rows, { alignRight: [1] })).toEqual([
    '夜間   4  a',
    'ﾊﾞｽ   12',
    '\x1b[31mab\x1b[39m     0  c',
  ]);
});
