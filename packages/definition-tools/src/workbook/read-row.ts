import { type Parameter, pathNames, UNIT_TYPES, type UnitKind, unitType } from '@yakan/core-model';
import {
  findKey,
  KEY_TABLE,
  MACRO_NAME,
  quoteValue,
  StatementScanner,
  TYPE_CODE,
  UnitValues,
} from '@yakan/definition-parser';
import { type ColumnId, KEY_OF_COLUMN } from './columns.ts';
import { recoveryWord } from './find-headings.ts';
import { columnsOf, valuesInCells } from './key-cells.ts';
import { passingParameters } from './passing-information.ts';
import type { RowCells } from './row-cells.ts';
import { type Place, wordList } from './sheet.ts';
import { narrowed } from './typed-value.ts';
import { badCell, CHANGE_ROW, emptyCell, mismatchedCells } from './workbook-faults.ts';

export interface PlacedParameter extends Parameter {
  readonly place: Place;
}

/** A row's own part of a definition. Its position and relations are written by its parent. */
export interface RowUnit {
  readonly cells: RowCells;
  readonly name: string;
  readonly type: string;
  readonly parent: string;
  /** The value of its `unit=` statement. */
  readonly header: string;
  readonly parameters: readonly PlacedParameter[];
  readonly children: RowUnit[];
}

export const BATCH = { en: 'Batch', ja: '一括' } as const;
const sectionWord = wordList({
  define: [BATCH.en, BATCH.ja, 'Individual', '単独', '一括定義', '単独定義'],
  edit: ['Change', '変更', 'Delete', '削除'],
});
const KEY_ORDER = new Map([...KEY_OF_COLUMN.values()].map((name, index) => [name, index]));
const ANY_KEY = new Map(KEY_TABLE.toReversed().map((key) => [key.name, key]));

/** Nothing, for a row that has no usable name. */
export function readRow(cells: RowCells): RowUnit | undefined {
  checkSection(cells);
  const [name = '', ...attributes] = ['name', 'mode', 'owner', 'resourceGroup'].map((column) =>
    plainField(cells, column, cells.text(column).replaceAll('\n', '')),
  );
  const type = typeOf(cells);
  const typed = [{ key: 'ty', value: type, place: cells.place('ty') }];
  const custom = { key: 'cty', value: quoteValue(cells.text('cty')) };
  const { kind } = new UnitValues({
    name,
    mode: '',
    owner: '',
    resourceGroup: '',
    parameters: [...typed, custom],
  });
  const parameters = [...typed, ...keyParameters(cells, kind), ...passing(cells, kind), ...others(cells)];
  if (name === '') {
    cells.report(emptyCell('name'), 'name');
    return undefined;
  }
  const parent = `/${pathNames(cells.text('parent').replaceAll('\n', '').trim()).join('/')}`;
  return { cells, name, type, parent, header: [name, ...attributes].join(','), parameters, children: [] };
}

/** Text for a statement that has no quoting, where a separator would become part of the definition's syntax. */
function plainField(cells: RowCells, column: ColumnId, text: string): string {
  if (!/[,;"]/.test(text)) return text.trim();
  cells.report(badCell(column, text, ['it without , ; and "', '「,」「;」「"」を含まない文字列']), column);
  return '';
}

function checkSection(cells: RowCells): void {
  const text = cells.text('section');
  const section = text === '' ? 'define' : sectionWord(text);
  if (section === 'edit') cells.report(CHANGE_ROW, 'section');
  if (!section)
    cells.report(badCell('section', text, ['Batch or Individual', '「一括」か「単独」']), 'section');
}

/** A unit whose type is at fault goes on as a jobnet, so that the rows below it are still checked. */
function typeOf(cells: RowCells): string {
  const written = narrowed(cells.text('ty'));
  const code = unitType(written.toLowerCase()) ? written.toLowerCase() : TYPE_CODE.parse(written);
  if (code === undefined) {
    const codes = ['a type code, such as g, n, j or pj', 'g、n、j、pj などの種別コード'] as const;
    cells.report(written === '' ? emptyCell('ty') : badCell('ty', written, codes), 'ty');
    return 'n';
  }
  const wish = cells.text('recovery');
  const known = unitType(code);
  if (wish === '' || recoveryWord(wish) === (known?.recovery ? 'recovery' : 'normal')) return code;
  const forms = known && UNIT_TYPES[known.kind];
  if (forms && 'recovery' in forms && recoveryWord(wish) === 'recovery') return forms.recovery[0];
  cells.report(mismatchedCells(['recovery', 'ty']), 'recovery');
  return code;
}

function keyParameters(cells: RowCells, kind: UnitKind): PlacedParameter[] {
  const names = new Set(cells.filledColumns.flatMap((column) => KEY_OF_COLUMN.get(column) ?? []));
  names.delete('ty');
  return [...names]
    .sort((a, b) => (KEY_ORDER.get(a) ?? 0) - (KEY_ORDER.get(b) ?? 0))
    .flatMap((name) => {
      const key = findKey(kind, name) ?? ANY_KEY.get(name);
      const columns = columnsOf(name);
      const place = cells.place(...columns.toReversed());
      const texts = columns.map((column) => cells.text(column));
      return (key ? valuesInCells(key, texts) : []).flatMap((value) => {
        if (value !== undefined && (key?.syntax.quoted || isOneValue(value)))
          return [{ key: name, value, place }];
        const fault = columns.length > 1 ? mismatchedCells(columns) : badCell(name, value ?? '');
        cells.report(fault, ...columns);
        return [];
      });
    });
}

/** Whether the parser would read this as the value of one statement, and not as the start of others. */
function isOneValue(value: string): boolean {
  let sound = true;
  const token = new StatementScanner(`key=${value};`, () => (sound = false)).next();
  return token?.kind === 'statement' && token.value === value && sound;
}

function passing(cells: RowCells, kind: UnitKind): PlacedParameter[] {
  const [patterns, macros] = [cells.lines('pattern'), cells.lines('macro')];
  if (patterns.length + macros.length === 0) return [];
  if (kind !== 'passing-information-job') {
    cells.report(mismatchedCells(['macro', 'ty', 'cty']), 'macro', 'pattern');
    return [];
  }
  const extractions = Array.from({ length: Math.max(patterns.length, macros.length) }).flatMap((_, line) => {
    const [pattern = '', macro] = [patterns[line], narrowed(macros[line] ?? '').replaceAll(' ', '')];
    const name = MACRO_NAME.parse(macro)?.slice('AJS2'.length);
    if (name !== undefined) return [{ name, pattern }];
    if (macro !== '') cells.report(badCell('macro', macro, ['?AJS2NAME?', '?AJS2NAME? の形式']), 'macro');
    else if (pattern.trim() !== '') cells.report(mismatchedCells(['pattern', 'macro']), 'macro');
    return [];
  });
  const place = cells.place('pattern', 'macro');
  return passingParameters(extractions).map((parameter) => ({ ...parameter, place }));
}

/** The statements of the column for whatever has no column of its own. */
function others(cells: RowCells): PlacedParameter[] {
  const text = cells.text('other');
  if (text === '') return [];
  const scanner = new StatementScanner(text, (fault) => cells.report(fault, 'other'));
  const place = cells.place('other');
  const parameters: PlacedParameter[] = [];
  for (let token = scanner.next(); token; token = scanner.next()) {
    if (token.kind === 'statement' && token.key !== 'unit' && isOneValue(token.value)) {
      parameters.push({ key: token.key, value: token.value, place });
    } else {
      const allowed = ['key=value; on each line', '1 行に 1 つずつ「パラメーター=値;」'] as const;
      cells.report(badCell('other', text.slice(token.offset), allowed), 'other');
      break;
    }
  }
  return parameters;
}
