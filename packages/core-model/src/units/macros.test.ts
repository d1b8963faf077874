import { expandMacros, expandPath } from './macros.ts';

const macros = { AJS2A: 'x "y\\', 'AJS2B_1.X': '$DIR$?AJS2A?$&', AJS2EMPTY: '' };

it.each([
  ['$DIR$/?AJS2B_1.X?', '/data/$DIR$?AJS2A?$&'],
  ['$UNKNOWN$DIR$/$constructor$', '$UNKNOWN/data/$constructor$'],
  ['?AJS2NONE?/?ajs2a?', '?AJS2NONE?/?ajs2a?'],
  ['a?AJS2EMPTY?b', 'ab'],
])('expands the path %s', (path, expanded) => {
  expect(expandPath(path, { DIR: '/data' }, macros)).toBe(expanded);
});

it('keeps the name of an empty macro variable that is the whole field', () => {
  expect(expandMacros('?AJS2EMPTY?', macros)).toBe('?AJS2EMPTY?');
});
