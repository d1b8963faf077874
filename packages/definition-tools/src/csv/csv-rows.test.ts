import { jest } from '@jest/globals';
import { eachCsvRow } from './csv-rows.ts';

function rowsOf(text: string) {
  const rows = [];
  eachCsvRow({ file: 'a.csv', text }, {}, (cells, line) => rows.push([line, ...cells]));
  return rows;
}

it('gives rows of any width with their lines, the unended last one too', () => {
  expect(rowsOf('title\n\na,"b\nc",d\ne,f')).toEqual([
    [1, 'title'],
    [2, ''],
    [4, 'a', 'b\nc', 'd'],
    [5, 'e', 'f'],
  ]);
});

it('refuses an open quote, and too many rows', () => {
  expect(() => rowsOf('a\n"b')).toThrow('Quote Not Closed');
  expect(() => rowsOf('\n'.repeat(260_001))).toThrow('a.csv has more than 260000 rows.');
});

it('stops at the row that is refused', () => {
  const take = jest.fn(() => {
    throw new RangeError('enough');
  });
  expect(() => eachCsvRow({ file: 'a.csv', text: 'a\nb\nc\n' }, {}, take)).toThrow(RangeError);
  expect(take).toHaveBeenCalledTimes(1);
});
