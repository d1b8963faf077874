import { helpLines, synopsisLines } from '../classic/framework/help.ts';
import { defineCommand } from './declaration.ts';
import { parseArguments } from './parse-arguments.ts';
import { sharedOptions, UNITS } from './shared-options.ts';
import { choice, commaList, either, integer, text } from './values.ts';

const about = { en: 'About', ja: '説明' };
const base = { name: 'ajstest', summary: about, examples: [], run: async () => {} };

const command = defineCommand({
  ...base,
  options: {
    ...sharedOptions('F', 'R', 'L', 'E', 'T', 'N', 'J', 'json'),
    l: { about },
    f: { about, value: text('format') },
    i: { about, value: text('format') },
    xw: { about },
    xi: { about, value: choice('b', 'c') },
    g: { about, value: either(integer('count', 0, 99), choice('a')) },
    b: { about, value: integer('days', -99, 99) },
    s: { about },
    so: { about, value: text('file') },
    soa: { about, value: text('file') },
    yy: { about, value: commaList('cycle'), repeatable: 2 },
    out: { about, value: text('file'), long: true },
  },
  exclusive: [['l', 'f', 'i', 'xw']],
  excludes: { b: ['g'] },
  requires: { xi: ['xw'] },
  requiresOneOf: { b: ['f', 'i'] },
  operands: UNITS,
});

/** The options that were given, and the operands. */
function parse(line: string | string[], declared = command) {
  const parsed = parseArguments(declared, Array.isArray(line) ? line : line.split(' ').filter(Boolean));
  if (parsed === 'help') return parsed;
  const isGiven = (value: unknown) =>
    Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
  return [
    Object.fromEntries(Object.entries(parsed.options).filter(([, value]) => isGiven(value))),
    parsed.operands,
  ];
}

it.each([
  ['-RN /a', { R: true, N: true }, ['/a']],
  ['-REg 2 /a /b', { R: true, E: true, g: 2 }, ['/a', '/b']],
  ['-Rg2 /a', { R: true, g: 2 }, ['/a']],
  ['-ga /a', { g: 'a' }, ['/a']],
  ['-g0 /a', { g: 0 }, ['/a']],
  [['-f%J %S', '/a'], { f: '%J %S' }, ['/a']],
  [['-f', '', '/a'], { f: '' }, ['/a']],
  ['-R /a -E --help', { R: true }, ['/a', '-E', '--help']],
  ['-- -R', {}, ['-R']],
  ['-R - /a', { R: true }, ['-', '/a']],
  ['-xw -xi c /a', { xw: true, xi: 'c' }, ['/a']],
  ['-xic -xw /a', { xw: true, xi: 'c' }, ['/a']],
  ['-s -so x -soa y /a', { s: true, so: 'x', soa: 'y' }, ['/a']],
  ['-f -R -b -3 /a', { f: '-R', b: -3 }, ['/a']],
  ['-f --help /a', { f: '--help' }, ['/a']],
  ['-yy 1, w net1', { yy: ['1,w'] }, ['net1']],
  ['-yy a, b ,con -yy2,1,m net1', { yy: ['a,b,con', '2,1,m'] }, ['net1']],
  ['-yy 2, -yy 3, net1', { yy: ['2,', '3,'] }, ['net1']],
  [['-yy', '1, w', 'net1'], { yy: ['1,w'] }, ['net1']],
  ['-f %J, /a', { f: '%J,' }, ['/a']],
  ['--json --out=a=b /a', { json: true, out: 'a=b' }, ['/a']],
  ['--out x -T -N /a', { out: 'x', T: true, N: true }, ['/a']],
])('reads %j', (line, options, operands) => {
  expect(parse(line)).toEqual([options, operands]);
});

it.each([
  ['-Z /a', 'Unknown option: -Z'],
  ['-Rxw /a', 'Unknown option: -Rxw'],
  ['-xwR /a', 'Unknown option: -xwR'],
  ['-json /a', 'Unknown option: -json'],
  ['--R /a', 'Unknown option: --R'],
  ['--json=no /a', 'Unknown option: --json=no'],
  ['--constructor /a', 'Unknown option: --constructor'],
  ['-g', 'The option -g needs a value.'],
  ['-yy 1,', 'The option -yy needs a value.'],
  ['-g 100 /a', '"100" is not a value of -g.'],
  [['-F', '', '/a'], '"" is not a value of -F.'],
  ['-g 1 -g 2 /a', 'The option -g can be given only once.'],
  ['-yy 1 -yy 2 -yy 3 /a', 'The option -yy can be given at most 2 times.'],
  ['-l -xw /a', 'The options -l and -xw cannot be given together.'],
  ['-g 1 -f x -b 1 /a', 'The options -g and -b cannot be given together.'],
  ['-LE /a', 'The options -L and -E cannot be given together.'],
  ['-TJ /a', 'The options -T and -J cannot be given together.'],
  ['-xi b /a', 'The option -xi needs -xw.'],
  ['-b 1 /a', 'The option -b needs -f or -i.'],
  ['-R', 'The unit operand is missing.'],
])('refuses %j', (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

it('gives help although the rest of the line is incomplete', () => {
  expect(parse('-xi b --help')).toBe('help');
});

describe('a command with required options and no operands', () => {
  const strict = defineCommand({
    ...base,
    options: {
      L: { about },
      E: { about },
      S: { about },
      C: { about },
      n: { about, value: text('box'), required: true },
    },
    exactlyOne: [['S', 'C']],
  });

  it('may use the letters of shared options for something else', () => {
    expect(parse('-LES -n x', strict)).toEqual([{ L: true, E: true, S: true, n: 'x' }, []]);
  });

  it.each([
    ['-S', 'The option -n is required.'],
    ['-n x', 'The option -S or -C is required.'],
    ['-SC -n x', 'The options -S and -C cannot be given together.'],
    ['-S -n x y', 'Unexpected operand: y'],
  ])('refuses %j', (line, message) => {
    expect(() => parse(line, strict)).toThrow(message);
  });

  it('shows what is required in its synopsis', () => {
    expect(synopsisLines(strict)).toEqual(['ajstest [-L] [-E] {-S|-C} -n box']);
  });
});

it('derives the synopsis and the rules in the help from the declaration', () => {
  expect(synopsisLines(command)).toEqual([
    'ajstest [-F service] [-R] [-L|-E] [-T] [-N|-J] [--json] [-l|-f format|-i format|-xw] [-xi {b|c}]',
    '        [-g {count|a}] [-b days] [-s] [-so file] [-soa file] [-yy cycle]... [--out file] unit...',
  ]);
  expect(helpLines(command)).toContainEqual(expect.stringMatching(/-b days .*-f .*-i.*-g/));
});
