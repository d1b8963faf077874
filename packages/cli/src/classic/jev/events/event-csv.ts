import { badLine, EXTENDED_ATTRIBUTE_NAME, type Language, SECOND_MS, type TextFile } from '@yakan/core-model';
import { contentLines, quoted } from '@yakan/definition-tools/csv/file-lines.ts';
import { stringify } from 'csv-stringify/sync';
import type { ListedEvent } from '../../../files/event-filter.ts';

export interface CsvLayout {
  /** Times as `yyyymmddhhmmss`, and not as seconds since the epoch. */
  readonly calendarTimes: boolean;
  /** The extended attributes that follow the fixed columns. By default, all others that the event has. */
  readonly items?: readonly string[];
}

type Cell = string | number;
type Column = readonly [key: string, en: string, ja: string];

/** JP1 documents that there are 27, and that the serial number is the first. */
const COLUMNS: readonly Column[] = [
  ['B.SEQNO', 'Serial number', '通し番号'],
  ['B.ID', 'ID (basic)', 'ID（基本部）'],
  ['B.IDEXT', 'ID (extended)', 'ID（拡張部）'],
  ['B.PROCESSID', 'Source process ID', '発行元プロセス ID'],
  ['B.TIME', 'Registered time', '登録時刻'],
  ['B.ARRIVEDTIME', 'Arrived time', '到着時刻'],
  ['B.REASON', 'Registered reason', '登録要因'],
  ['B.USERID', 'Source user ID', '発行元ユーザー ID'],
  ['B.GROUPID', 'Source group ID', '発行元グループ ID'],
  ['B.USERNAME', 'Source user name', '発行元ユーザー名'],
  ['B.GROUPNAME', 'Source group name', '発行元グループ名'],
  ['B.SOURCESERVER', 'Source event server', '発行元イベントサーバ名'],
  ['B.DESTSERVER', 'Destination event server', '送信先イベントサーバ名'],
  ['B.SOURCEIPADDR', 'Source IP address', '発行元 IP アドレス'],
  ['B.DESTIPADDR', 'Destination IP address', '送信先 IP アドレス'],
  ['B.SEQNO', 'Source serial number', '発行元別通し番号'],
  ['B.CODESET', 'Code set', 'コードセット'],
  ['B.MESSAGE', 'Message', 'メッセージ'],
  ['E.SEVERITY', 'Event level', '重大度'],
  ['E.USER_NAME', 'User name', 'ユーザー名'],
  ['E.PRODUCT_NAME', 'Product name', 'プロダクト名'],
  ['E.OBJECT_TYPE', 'Object type', 'オブジェクトタイプ'],
  ['E.OBJECT_NAME', 'Object name', 'オブジェクト名'],
  ['E.ROOT_OBJECT_TYPE', 'Root object type', '登録名タイプ'],
  ['E.ROOT_OBJECT_NAME', 'Root object name', '登録名'],
  ['E.OBJECT_ID', 'Object ID', 'オブジェクト ID'],
  ['E.OCCURRENCE', 'Occurrence', '事象種別'],
];
const FIXED_KEYS = new Set(COLUMNS.map(([key]) => key));

const TIME_KEY = /^(?:B\.(?:ARRIVED)?TIME|E\.(?:START|END)_TIME)$/;
const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d\d:\d\d$/;

export function titleRow(language: Language): string {
  return csv([COLUMNS.map(([, en, ja]) => ({ en, ja })[language])]);
}

export function eventRows(events: readonly ListedEvent[], { calendarTimes, items }: CsvLayout): string {
  const rows = events.map(({ value }) => {
    const cell = (key: string): Cell => cellOf(value, key, calendarTimes);
    const others =
      items?.map((name) => `E.${name}`) ??
      Object.keys(value).filter((key) => key.startsWith('E.') && !FIXED_KEYS.has(key));
    const pairs = others.flatMap((key) => (key in value ? [key.slice('E.'.length), cell(key)] : ['', '']));
    return [...COLUMNS.map(([key]) => cell(key)), ...pairs];
  });
  return csv(rows);
}

export function cellOf(value: ListedEvent['value'], key: string, calendarTimes: boolean): Cell {
  const text = value[key] ?? '';
  if (!TIME_KEY.test(key) || !TIME.test(text)) return /^-[1-9]\d{0,9}$/.test(text) ? Number(text) : text;
  return calendarTimes ? text.slice(0, 19).replace(/\D/g, '') : Date.parse(text) / SECOND_MS;
}

/** One name of an extended attribute a line. */
export function readItems(file: TextFile): string[] {
  return contentLines(file).map((line) => {
    const name = line.text.replace(/^E\./, '');
    if (EXTENDED_ATTRIBUTE_NAME.test(name)) return name;
    throw badLine(line, {
      en: `${quoted(line.text)} is not the name of an extended attribute, such as RESULT_CODE.`,
      ja: `${quoted(line.text)} は拡張属性名（例: RESULT_CODE）ではありません。`,
    });
  });
}

/** A text that a spreadsheet would take for a formula gets a `'` in front. A negative number is none. */
export function csv(rows: Cell[][]): string {
  return stringify(rows, {
    escape_formulas: true,
    quoted_match: /[\r\n]/,
    cast: { number: (value) => ({ value: String(value), escape_formulas: false }) },
  });
}
