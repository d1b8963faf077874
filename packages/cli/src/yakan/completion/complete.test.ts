import { defineCommand } from '../../arguments/declaration.ts';
import { sharedOptions, UNITS } from '../../arguments/shared-options.ts';
import { shellWords } from '../../arguments/shell-words.ts';
import { choice, either, integer, nonEmpty } from '../../arguments/values.ts';
import { createProgram } from '../program.ts';
import { complete } from './complete.ts';
import { classicExpectation } from './expectation.ts';

it.each([
  ['yakan lin', 'words', ['link']],
  ['yakan comple', 'words', ['completion']],
  ['yakan completion ', 'words', ['bash', 'zsh']],
  ['yakan check --j', 'words', ['--json']],
  ['yakan check a.def ', 'files', []],
  ['yakan link --prefix /o', 'files', []],
  ['/opt/jp1ajs2/bin/ajsname -R --', 'words', ['--json', '--help']],
  ['ajsname -F ', 'words', []],
  ['ajsname -Z -', 'words', []],
])('completes %j', async (line, kind, words) => {
  expect(await complete(createProgram(), line)).toEqual({ kind, words });
});

it.each([
  ['-RX', { kind: 'words', words: ['yes', 'no', 'auto'] }],
  ['-g', { kind: 'words', words: ['a'] }],
  ['-o', { kind: 'files' }],
  ['-FAJSROOT2 -R', { kind: 'units', service: 'AJSROOT2' }],
  ['/a -o', { kind: 'units' }],
])('knows what follows %s in a classic command', (before, expected) => {
  const about = { en: '', ja: '' };
  const command = defineCommand({
    name: 'ajstest',
    group: 'events',
    summary: about,
    options: {
      ...sharedOptions('F', 'R', 'X'),
      g: { about, value: either(integer('count', 0, 9), choice('a')) },
      o: { about, value: nonEmpty('file') },
    },
    operands: UNITS,
    examples: [],
    run: async () => {},
  });
  expect(classicExpectation(command, before.split(' '), '')).toEqual(expected);
});

it.each([
  ['a  b ', ['a', 'b', '']],
  ['a /夜間\\ ', ['a', '/夜間 ']],
  ['a "/x y', ['a', '/x y']],
  ['a "/x ', ['a', '/x ']],
  [`-f"%J %S" '\\'`, ['-f%J %S', '\\']],
])('splits the unfinished line %j', (line, words) => {
  expect(shellWords(line)).toEqual(words);
});
