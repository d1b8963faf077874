import { type Options, Parser } from 'csv-parse';

/** Gives `take` each row, of whatever width, with the line on which it ends. */
export function eachCsvRow(
  text: string,
  options: Options,
  take: (cells: string[], line: number) => void,
): void {
  const parser: Parser = new Parser({
    ...options,
    relax_column_count: true,
    on_record(cells, { lines }) {
      // The parser builds an error for each row that is not as wide as the first, even when it allows
      // them, which costs ten times the parsing. So each row is made its first.
      Object.assign(parser.info, { records: 0 });
      take(cells, lines);
      return null;
    },
  });
  const rethrow = (error?: Error | null): void => {
    if (error) throw error;
  };
  // Both call back at once. The library's own synchronous form does not show its parser.
  parser._transform(Buffer.from(text), 'utf8', rethrow);
  parser._flush(rethrow);
}
