import { windowsArguments } from './windows-arguments.ts';

const macros = { AJS2A: 'x "y\\', 'AJS2B_1.X': '$DIR$?AJS2A?$&', AJS2EMPTY: '' };

it.each([
  ['', []],
  [' a\t"b c"d ""', ['a', 'b cd', '']],
  ['a\\\\b "c\\\\" d', ['a\\\\b', 'c\\', 'd']],
  ['a\\\\\\"b c', ['a\\"b', 'c']],
  ['"a""b" "open end', ['a"b', 'open end']],
  ['?AJS2A? "?AJS2A?" z', ['x', '"y\\', 'x "y\\', 'z']],
  ['?AJS2EMPTY? "?AJS2EMPTY?"', ['']],
])('splits the parameters %j as Windows does', (parameters, words) => {
  expect(windowsArguments(parameters, macros)).toEqual(words);
});
