import {
  addDays,
  formatClassicDay,
  formatClockMinutes,
  type Message,
  MINUTES_A_DAY,
} from '@yakan/core-model';
import { excerpt, type Fault, type Key, KEY_TABLE } from '@yakan/definition-parser';
import type { ColumnId } from './columns.ts';
import type { Cell } from './sheet.ts';

/** What a column may hold without harm once a spreadsheet has made a number of it. */
export type Shape = 'name' | 'text' | 'number' | 'time' | 'date';

/** The serial number of 9999/12/31, Excel's last day. */
const LAST_SERIAL = 2_958_465;

function shapeOfKey({ syntax }: Key): Shape {
  // A hexadecimal ID such as 1E3 is not the number that it becomes.
  if (syntax.quoted || syntax.maxBytes !== undefined || syntax.parse('1E3') !== undefined) return 'text';
  if (syntax.parse('2027/05/01') !== undefined) return 'date';
  if (syntax.code === 'bad-time' || (syntax.parse('8:30') && syntax.parse('un'))) return 'time';
  return syntax.parse('3') === undefined && syntax.parse('1') === undefined ? 'text' : 'number';
}

const SHAPES: ReadonlyMap<ColumnId, Shape> = new Map([
  ...KEY_TABLE.map((key) => [key.name, shapeOfKey(key)] as const),
  ...['name', 'previous', 'ejn'].map((column) => [column, 'name'] as const),
  ...['row', 'column', 'rows', 'columns', 'offsetLimit'].map((column) => [column, 'number'] as const),
  ...['startMonth', 'startDay'].map((column) => [column, 'date'] as const),
]);

export function shapeOf(column: ColumnId): Shape {
  return SHAPES.get(column) ?? 'text';
}

const RETYPE: Message = {
  en: "Format the cell as Text and type the value again. In a CSV file, put ' before it.",
  ja: "セルの書式を「文字列」にして、入力し直してください。CSV では先頭に ' を付けます。",
};

function retyped(message: Message): Fault {
  return { code: 'bad-cell', message, hint: RETYPE };
}

/** What was typed into the cell, or why that can no longer be told. */
export function cellText(cell: Cell, shape: Shape): string | Fault {
  switch (cell.kind) {
    case 'text':
      if (shape === 'number' || shape === 'date') return lines(cell.text).replace(/^(\d+)\.0+$/, '$1');
      if (!cell.looksRetyped || shape !== 'name') return lines(cell.text);
      return retyped({
        en: `${excerpt(cell.text)} looks like a name that a spreadsheet has turned into a date or a number.`,
        ja: `${excerpt(cell.text)} は、表計算ソフトが名前を日付や数値に変換したものと思われます。`,
      });
    case 'number':
      return numberText(cell.value, cell.digits, shape);
    case 'moment':
      return momentText(cell, shape);
    case 'unusable':
      return retyped(cell.cause);
  }
}

function lines(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

function numberText(value: number, digits: number | undefined, shape: Shape): string | Fault {
  if (Number.isSafeInteger(value)) {
    if (shape !== 'name' && shape !== 'text') return String(value);
    // A format that pads with zeros shows all that was typed.
    if (digits !== undefined && value >= 0) return String(value).padStart(digits, '0');
  }
  return retyped({
    en: `The cell holds the number ${value}, which may not be what was typed: zeros, or a time, could be lost.`,
    ja: `セルの値が数値 ${value} になっています。先頭の 0 や時刻など、入力した内容が失われたおそれがあります。`,
  });
}

function momentText({ days, dayZero }: Extract<Cell, { kind: 'moment' }>, shape: Shape): string | Fault {
  const seconds = Math.round(days * MINUTES_A_DAY * 60);
  if (shape === 'time' && seconds >= 0 && seconds % 60 === 0 && days < 2) {
    return formatClockMinutes(seconds / 60);
  }
  if (shape === 'date' && Number.isInteger(days) && days > 0 && days <= LAST_SERIAL) {
    return formatClassicDay(addDays(dayZero, days));
  }
  return retyped({
    en: 'The spreadsheet has stored this cell as a date or time that the column cannot take.',
    ja: 'このセルは日付や時刻として保存されていますが、この列には指定できない値です。',
  });
}
