import { type TextFile, YakanError } from '@yakan/core-model';
import { type Options, parse } from 'csv-parse/sync';

/** More than the units of the largest definition. The parser is slow on rows that differ in width. */
const MOST_ROWS = 260_000;

/** Gives `take` each row, of whatever width, with the line on which it ends and its number in a spreadsheet. */
export function eachCsvRow(
  { file, text }: TextFile,
  options: Options,
  take: (cells: string[], line: number, row: number) => void,
): void {
  parse(text, {
    ...options,
    relax_column_count: true,
    on_record(cells, { lines, records, empty_lines }) {
      if (records > MOST_ROWS) {
        throw new YakanError(
          'limit-exceeded',
          {
            en: `${file} has more than ${MOST_ROWS} rows.`,
            ja: `${file} の行数が ${MOST_ROWS} 行を超えています。`,
          },
          {
            en: 'Split it, or delete the unused rows.',
            ja: '分割するか、使用していない行を削除してください。',
          },
        );
      }
      take(cells, lines, records + empty_lines);
      return null;
    },
  });
}
