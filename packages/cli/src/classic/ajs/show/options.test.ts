import { show } from './show.fixture.ts';

const VALUES = {
  xi: 'b',
  f: '%J',
  i: '%JJ',
  t: 'x',
  g: '1',
  b: '2027/5',
  e: '2027/5',
  v: '2027/5',
  w: '2027/5',
  B: '20270501001',
  u: 'me',
  d: '1',
  h: '1',
};
const spell = (names: string) =>
  names
    .split(' ')
    .map((name) => `-${name} ${VALUES[name] ?? ''}`)
    .join(' ');
const ask = (line: string) => show(() => ({ now: '', zone: 'UTC', generations: [] }), line);

// prettier-ignore
const EXCLUSIONS = {
  s:  'p l xw r f i g b e v w B J',
  p:  's l xw r f i g b e v w B J',
  l:  's p xw r f i b e v w B',
  xw: 'l s p r f i b e v w',
  r:  's p l xw f i T N',
  f:  'i',
  g:  's p b e v w B',
  b:  's p l xw g v w B',
  e:  's p l xw g v w B',
  v:  's p l xw g b e B',
  w:  's p l xw g b e B',
  B:  's p l g b e v w',
  c:  's p l xw b e v w',
  T:  'r J',
  N:  'r J',
  J:  's p T N',
  d:  's p l xw r f g B c',
  h:  's p l xw r f g B c',
};

it.each(Object.entries(EXCLUSIONS))('-%s cannot be given with any of %s', async (name, others) => {
  for (const other of others.split(' ')) {
    await expect(ask(`${spell(`${name} ${other}`)} /net`)).rejects.toThrow(
      `The options -${name} and -${other} cannot be given together.`,
    );
  }
});

it.each([
  ['xi', '-xi needs -xw'],
  ['t', '-t needs'],
  ['r t', '-t needs'],
  ['b', '-b needs -f or -i'],
  ['r v', '-v needs -f or -i'],
  ['f e', '-e needs -b'],
  ['f w', '-w needs -v'],
  ['B', '-B needs -f or -i or -r or -xw'],
  ['c', '-c needs -f or -i or -r'],
  ['i d', '-d needs -b or -v'],
  ['h', '-h needs -i'],
  ['f c R', 'only with -T'],
])('%s alone is refused: %s', async (names, message) => {
  await expect(ask(`${spell(names)} /net`)).rejects.toThrow(message);
});

it.each([
  's t k u R E T',
  'p N',
  'l g J',
  'xw xi g',
  'xw B',
  'r B c J',
  'f t b e',
  'i t v w d h',
  'i c R T',
  'k t',
  'T N',
])('%s go together', async (names) => expect(await ask(`${spell(names)} /net`)).toEqual([]));

it.each([
  ['-g 0 /net', '-g 0 cannot be given with -l'],
  ['-l -g 0 /net', '-g 0 cannot be given with -l'],
  ['-g 1000 /net', 'not a value of -g'],
  ['-i %ab -v 2027/5 -h 25 /net', 'not a value of -h'],
  ['-f %J -b 2027/2/30 /net', 'not a value of -b'],
  ['/net:@A100', 'An execution ID needs'],
  ['-s /net:@A100', 'An execution ID needs'],
  ['-p /net:@A100', 'An execution ID needs'],
  ['--json -l /net:@A100', 'An execution ID needs'],
  ['--json -f %J /net', 'cannot be given together'],
  ['-f %JJ /net', '"%JJ" is not a format indicator of -f'],
  ['-f "%J %SP,%C" /net', '"%SP" is not a format indicator of -f'],
  ['-f %J -t %JJ /net', '"%JJ" is not a format indicator of -t'],
  ['-f %z /net', '"%z" is not a format indicator of -f'],
  ['-f 100% /net', '"%" is not a format indicator of -f'],
  ['-i "%J %CC" /net', '"%J " is not a format indicator of -i'],
  ['-i %J /net', '"%J" is not a format indicator of -i'],
  ['-f %J -t %C /net', '"%C" is not a format indicator of -t'],
])('%s is refused', async (line, message) => {
  await expect(ask(line)).rejects.toThrow(message);
});
