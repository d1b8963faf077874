import { Faults } from '../actions/faults.ts';
import { compileTrapRules } from './log-filters.ts';
import { parseTrapActionFile } from './trap-action-file.ts';

function parse(...lines: string[]) {
  const faults = new Faults();
  const read = parseTrapActionFile(lines.join('\r\n'), 'basic', faults);
  return { ...read, faults: faults.of('f').map(({ line, message }) => `${line}: ${message.en}`) };
}

const ACTION = 'ACTDEF=1 "a"';

it('gives each record to every ACTDEF that it meets, up to one that exits', () => {
  const { rules, faults } = parse(
    '# comment',
    'MARKSTR ="^===="',
    '        !"keep"',
    'ACTDEF =<Error>00000111 "message"',
    'ACTDEF={EXIT}<Warning> 222 "say "hi""',
    '',
    '    !"quiet"',
    'ACTDEF=7fff8000!"^$"',
  );
  const actionsFor = (record: string) =>
    compileTrapRules(rules)(record).map(({ id, level }) => `${id.toString(16)} ${level}`);
  expect(faults).toEqual([]);
  expect(actionsFor('message')).toEqual(['111 error', '7fff8000 notice']);
  expect(actionsFor('message say "hi"')).toEqual(['111 error', '222 warning']);
  expect(actionsFor('quiet say "hi"')).toEqual(['7fff8000 notice']);
  expect(actionsFor('==== message')).toEqual([]);
  expect(actionsFor('==== keep')).toEqual(['7fff8000 notice']);
});

it.each([
  ['FILETYPE=SEQ2', { fileFormat: 'rotated', record: { delimiter: '\n' } }],
  ['FILETYPE = WRAP1', { fileFormat: 'overwritten' }],
  ["RECTYPE =VAR '\\n'", { record: { delimiter: '\n' } }],
  ["RECTYPE=VAR ';'", { record: { delimiter: ';' } }],
  ['RECTYPE=FIX 80', { record: { kind: 'fixed', bytes: 80 } }],
  ['HEADLINE=3', { header: { size: 3, unit: 'lines' } }],
  ['HEADSIZE=40', { header: { size: 40, unit: 'bytes' } }],
])('reads %s', (line, layout) => {
  expect(parse(line, ACTION)).toMatchObject({ layout, faults: [] });
});

it('names the parameters that it has no need of', () => {
  expect(parse('retry-times=5', 'keep-event=OLD', ACTION)).toMatchObject({
    needless: ['retry-times', 'keep-event'],
    faults: [],
  });
});

it('reports every fault with its line', () => {
  const lines = [
    '"stray"',
    'FILETYPE=HTRACE',
    'HEADLINE=1',
    'HEADSIZE=1',
    'ACTDEF=4107 "a"',
    'ACTDEF=<Bad>1 "a"',
    'ACTDEF=1',
    'MARKSTR="\\(a"',
    'COLOUR=1',
  ];
  expect(parse(...lines).faults.map((fault) => Number.parseInt(fault))).toEqual([1, 2, 4, 5, 6, 7, 8, 9]);
  expect(parse('FILETYPE=SEQ').faults).toEqual([expect.stringContaining('no ACTDEF')]);
});
