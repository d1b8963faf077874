import { translatePattern } from '@yakan/core-model';
import fc from 'fast-check';
import { compilePattern } from './pattern.ts';

it.each([
  ['basic', 'ERROR (code+1)?', 'an ERROR (code+1)? here', ['ERROR (code+1)?']],
  ['basic', 'a|b{2}', 'a|b{2}', ['a|b{2}']],
  ['basic', String.raw`id=\([0-9]\{2,\}\)`, 'id=1 id=234', ['id=234', '234']],
  ['basic', String.raw`\(^a\|b$\)`, 'cab', ['b', 'b']],
  ['basic', '*a^b$c', '*a^b$c', ['*a^b$c']],
  ['basic', '^*', '*', ['*']],
  ['basic', '^start$', 'restart', undefined],
  ['basic', String.raw`C:\\in[\]`, 'C:\\in\\', ['C:\\in\\']],
  ['basic', '[]a-]*$', 'x]-a', [']-a']],
  ['basic', '[^[:space:]]*\\.csv', 'got 売上.csv', ['売上.csv']],
  ['basic', '^.家$', '𠮷家', ['𠮷家']],
  ['extended', 'a|ab', 'ab', ['ab']],
  ['extended', '(x)?(.*?),', 'a,b,', ['a,b,', '', 'a,b']],
  ['extended', String.raw`\(\d{,2}\))`, '(12))', ['(12))']],
] as const)('reads the %s pattern %s', (dialect, pattern, text, found) => {
  const compiled = compilePattern(pattern, dialect);
  expect(compiled.search(text)).toEqual(found);
  expect(compiled.test(text)).toBe(found !== undefined);
});

it.each([
  ['basic', String.raw`\(a\)\1`, 'back-reference'],
  ['extended', String.raw`(a)\1`, 'back-reference'],
  ['basic', String.raw`\(a`, 'not closed'],
  ['basic', String.raw`a\)`, 'closes no group'],
  ['basic', '[a', 'not closed'],
  ['basic', '[z-a]', 'backwards'],
  ['basic', '[[=a=]]', 'equivalence'],
  ['basic', String.raw`C:\in`, 'no meaning'],
  ['basic', 'a\\', 'ends with a backslash'],
  ['extended', '(?=a)', 'nothing before'],
  ['extended', 'a{2,1}', 'a count must be'],
  ['extended', '(a{100}){11}', 'more than 1000'],
] as const)('refuses the %s pattern %s', (dialect, pattern, reason) => {
  expect(() => compilePattern(pattern, dialect)).toThrow(reason);
});

it('compiles whatever it translates, so that a check of the syntax alone is enough', () => {
  const patterns = fc.string({ unit: fc.constantFrom(...'ab01,^$.*+?|(){}[]:-\\\\'), maxLength: 12 });
  fc.assert(
    fc.property(patterns, fc.constantFrom('basic', 'extended'), (pattern, dialect) => {
      fc.pre(translatePattern(pattern, dialect).kind === 'translated');
      expect(() => compilePattern(pattern, dialect)).not.toThrow();
    }),
    { seed: 1, numRuns: 3000 },
  );
});

it('does not backtrack', () => {
  expect(compilePattern('^(a+)+$', 'extended').test(`${'a'.repeat(5000)}b`)).toBe(false);
});
