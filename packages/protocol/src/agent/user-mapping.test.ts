import { findMapping, parseMappingFile } from './user-mapping.ts';

const parse = (text: string) => parseMappingFile(Buffer.from(text, 'latin1'), 'map');

it('takes the most specific line, whatever the order', () => {
  const file = parse('; note\r\n*:*:any\r\n\r\n*:M1:host\n# note\nann:*:user\n ann : m2 : both , second\n');
  const found = (user: string, host: string) => findMapping(file, user, host)?.osUsers;
  expect(found('ann', 'M2')).toEqual(['both', 'second']);
  expect(found('ann', 'm1')).toEqual(['user']);
  expect(found('bob', 'm1')).toEqual(['host']);
  expect(found('bob', 'm3')).toEqual(['any']);
  expect(findMapping(parse('ann:m1:batch'), 'ann', 'm2')).toBeUndefined();
  expect(findMapping(parse('ann:m1:batch'), '*', 'm1')).toBeUndefined();
});

it('reads comments in Shift_JIS', () => {
  expect(parse(';\x96\xe9\x8a\xd4\nann:*:batch')[0]?.text).toBe(';夜間');
});

it.each(['ann:batch', 'ann:*:', 'ann:*:a,,b', ':*:a', 'ann:*:*', 'a*:*:a', 'ann:*:a:b', ';\xff\xff'])(
  'names the faulty line %j',
  (line) => expect(() => parse(`bob:*:batch\n${line}\n`)).toThrow(/^map:2: /),
);

it('refuses two lines for one user and host', () => {
  expect(() => parse('ann:m1:a\nann:M1:b')).toThrow('map:2: ann:m1 is already mapped on line 1');
});
