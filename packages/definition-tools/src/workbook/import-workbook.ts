import { childPath, pathNames, ROOT_PATH } from '@yakan/core-model';
import {
  DEFINITION_LIMITS,
  type Diagnostic,
  type FilePlace,
  NESTED_TOO_DEEP,
  TOO_MANY_FINDINGS,
  TOO_MANY_STATEMENTS,
} from '@yakan/definition-parser';
import { checkRelationTypes, withChildParameters } from './child-parameters.ts';
import { findTable } from './find-headings.ts';
import { readRow, type RowUnit } from './read-row.ts';
import { RowCells } from './row-cells.ts';
import { cellPlace, diagnosticAt, type Place, type Report, type Sheet } from './sheet.ts';
import {
  missingParent,
  NO_HEADINGS,
  outsideParent,
  RELATION_WITHOUT_JOBNET,
  skippedSheet,
  TOO_MANY_FAULTY_CELLS,
  UNMARKED_ROW,
} from './workbook-faults.ts';

export interface ImportedWorkbook {
  /** The definition, for the parser to check. It is empty if no unit could be made out. */
  readonly text: string;
  /** The faults of the workbook as such. */
  readonly diagnostics: readonly Diagnostic[];
  /** Moves what the parser finds in the text to the cell that it came from. */
  readonly relocate: <Found extends FilePlace>(found: Found) => Found;
}

/** Turns the sheets of a definition management template into definition text. It never throws. */
export function importWorkbook(file: string, sheets: readonly Sheet[]): ImportedWorkbook {
  const diagnostics: Diagnostic[] = [];
  let errors = 0;
  const report: Report = (fault, place) => {
    const room = DEFINITION_LIMITS.findings - diagnostics.length;
    const diagnostic = diagnosticAt(file, room > 0 ? fault : TOO_MANY_FINDINGS, place);
    if (diagnostic.severity === 'error') errors++;
    if (room >= 0) diagnostics.push(diagnostic);
  };
  const start = { sheet: sheets[0]?.name, row: 1, column: 1 };
  const units = readUnits(sheets, report, () => errors >= DEFINITION_LIMITS.syntaxErrors);
  if (units.length === 0 && errors === 0) report(NO_HEADINGS, start);

  const lines: string[] = [];
  const places: Place[] = [];
  const add = (statement: string, place: Place): void => {
    for (const line of statement.split('\n')) {
      lines.push(`${line}\n`);
      places.push(place);
    }
  };
  const write = (unit: RowUnit, indent: string): void => {
    const place = unit.cells.place();
    add(`${indent}unit=${unit.header};\n${indent}{`, place);
    for (const each of withChildParameters(unit)) add(`${indent}\t${each.key}=${each.value};`, each.place);
    for (const child of unit.children) write(child, `${indent}\t`);
    add(`${indent}}`, place);
  };
  for (const unit of nest(units)) write(unit, '');

  return {
    text: lines.join(''),
    diagnostics,
    relocate: (found) => ({ ...found, ...cellPlace(file, places[found.line - 1] ?? start) }),
  };
}

function readUnits(sheets: readonly Sheet[], report: Report, hasTooManyErrors: () => boolean): RowUnit[] {
  const units: RowUnit[] = [];
  for (const sheet of sheets) {
    const table = sheet.hidden ? undefined : findTable(sheet, report);
    if (!table) {
      const place = { sheet: sheet.name, row: 1, column: 1 };
      if (sheets.length > 1 && sheet.rows.length > 0) report(skippedSheet(sheet.hidden === true), place);
      continue;
    }
    for (const row of table.rows) {
      if (hasTooManyErrors()) {
        report(TOO_MANY_FAULTY_CELLS, { sheet: sheet.name, row: row.number, column: 1 });
        return [];
      }
      const cells = new RowCells(table, row, report);
      const unit = cells.isUsed ? readRow(cells) : undefined;
      if (!unit) continue;
      checkRelationTypes(unit);
      if (units.push(unit) <= DEFINITION_LIMITS.units) continue;
      report(TOO_MANY_STATEMENTS, cells.place());
      return [];
    }
  }
  const unmarked = units.filter(({ cells }) => cells.text('section') === '');
  if (unmarked.length < units.length) unmarked[0]?.cells.report(UNMARKED_ROW, 'section');
  return units;
}

/** Puts each unit into its upper unit, whatever the order of the rows, and gives the outermost. */
function nest(units: readonly RowUnit[]): RowUnit[] {
  const depth = ({ parent }: RowUnit): number => pathNames(parent).length;
  const byPath = new Map(units.map((unit) => [childPath(unit.parent, unit.name), unit]));
  const [highest] = units.filter(({ parent }) => !byPath.has(parent)).sort((a, b) => depth(a) - depth(b));
  if (highest && highest.parent !== ROOT_PATH) highest.cells.report(outsideParent(highest.parent), 'parent');

  return units.filter((unit) => {
    const { cells, parent } = unit;
    if (depth(unit) > DEFINITION_LIMITS.nesting) cells.report(NESTED_TOO_DEEP, 'parent');
    else if (parent === highest?.parent) {
      if (cells.text('previous') !== '') cells.report(RELATION_WITHOUT_JOBNET, 'previous');
      return true;
    } else if (!byPath.get(parent)?.children.push(unit)) cells.report(missingParent(parent), 'parent');
    return false;
  });
}
