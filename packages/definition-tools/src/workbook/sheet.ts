import type { Day, Message } from '@yakan/core-model';
import { type Diagnostic, type Fault, type FilePlace, SEVERITIES } from '@yakan/definition-parser';

/** What a spreadsheet stored, which is not always what was typed. */
export type Cell =
  | { readonly kind: 'text'; readonly text: string; readonly looksRetyped?: boolean }
  /** `digits` is the width to which its format pads it with zeros. */
  | { readonly kind: 'number'; readonly value: number; readonly digits?: number }
  /** A number shown as a date or time: so many days after the day from which the workbook counts. */
  | { readonly kind: 'moment'; readonly days: number; readonly dayZero: Day }
  | { readonly kind: 'unusable'; readonly cause: Message };

export interface SheetRow {
  /** From 1, as are the columns. */
  readonly number: number;
  readonly cells: ReadonlyMap<number, Cell>;
  /** What merged cells that begin in a higher row show in this one. */
  readonly merged?: ReadonlyMap<number, Cell>;
}

/** Empty cells and rows are left out. */
export interface Sheet {
  /** A CSV file has none. */
  readonly name?: string;
  readonly hidden?: boolean;
  readonly rows: readonly SheetRow[];
}

export interface Place {
  readonly sheet: string | undefined;
  readonly row: number;
  readonly column: number;
}

export type Report = (fault: Fault, place: Place) => void;

/** As Excel writes it: `C5`, or `Units!C5`. */
function cellAddress({ sheet, row, column }: Place): string {
  let letters = '';
  for (let rest = column; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return `${sheet === undefined ? '' : `${sheet.replace(/\p{Cc}/gu, '?')}!`}${letters}${row}`;
}

export function diagnosticAt(file: string, { code, message, hint }: Fault, place: Place): Diagnostic {
  return { ...cellPlace(file, place), severity: SEVERITIES[code], code, message, hint };
}

export function cellPlace(file: string, place: Place): FilePlace {
  return { file, line: place.row, column: place.column, cell: cellAddress(place), sourceLine: '' };
}

/** A heading or a word without what people vary: width, case, blanks and punctuation. */
export function folded(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Looks up words, written in any of those ways, by what they stand for. */
export function wordList<T extends string>(
  words: Readonly<Record<T, readonly string[]>>,
): (text: string) => T | undefined {
  const entries = Object.entries(words) as [T, readonly string[]][];
  const meanings = new Map(entries.flatMap(([meaning, all]) => all.map((word) => [folded(word), meaning])));
  return (text) => meanings.get(folded(text));
}
