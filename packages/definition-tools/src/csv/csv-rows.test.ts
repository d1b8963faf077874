import { jest } from '@jest/globals';
import { eachCsvRow } from './csv-rows.ts';

function rowsOf(text: string) {
  const rows = [];
  eachCsvRow(text, {}, (cells, line) => rows.push([line, ...cells]));
  return rows;
}

afterEach(() => jest.restoreAllMocks());

it('gives rows of any width with their lines, the unended last one too', () => {
  expect(rowsOf('title\n\na,"b\nc",d\ne,f')).toEqual([
    [1, 'title'],
    [2, ''],
    [4, 'a', 'b\nc', 'd'],
    [5, 'e', 'f'],
  ]);
});

it('builds an error only for what it refuses', () => {
  const errors = jest.spyOn(Error, 'captureStackTrace');
  rowsOf('a,b\n\n,,\nc\n');
  expect(errors).toHaveBeenCalledTimes(0);
  expect(() => rowsOf('a\n"b')).toThrow('Quote Not Closed');
  expect(errors).toHaveBeenCalled();
});

it('stops at the row that is refused', () => {
  const take = jest.fn(() => {
    throw new RangeError('enough');
  });
  expect(() => eachCsvRow('a\nb\nc\n', {}, take)).toThrow(RangeError);
  expect(take).toHaveBeenCalledTimes(1);
});
