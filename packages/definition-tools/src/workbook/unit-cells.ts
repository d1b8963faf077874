import { childrenOf, type Language, type Parameter, type Unit } from '@yakan/core-model';
import {
  ELEMENT,
  findKey,
  GRID,
  GROUP_KEYS,
  MACRO_NAME,
  RELATION,
  requestedExtractions,
  UnitValues,
  within,
} from '@yakan/definition-parser';
import { CHILD_KEYS, type ColumnId } from './columns.ts';
import { cellsOfValues, columnsOf, joinLines } from './key-cells.ts';
import { PASSING_KEYS, passingParameters } from './passing-information.ts';

export type Cells = Map<ColumnId, string>;

/**
 * The cells of a unit's row, and those that it gives the rows of its children. A parameter that its columns
 * would not give back as it is goes into the last column, as a statement.
 */
export function unitCells(unit: Unit, language: Language): { own: Cells; ofChildren: Map<string, Cells> } {
  const { name, mode, owner, resourceGroup, parameters } = unit.source;
  const own: Cells = new Map(Object.entries({ name, mode, owner, resourceGroup }));
  const byKey = new Map<string, string[]>();
  for (const { key, value } of parameters) if (!byKey.get(key)?.push(value)) byKey.set(key, [value]);

  const shown = new Set(addPassingCells(unit, own) ? PASSING_KEYS : []);
  const unfit = [...CHILD_KEYS, ...orderedKeys(unit, byKey)];
  for (const [keyName, values] of byKey) {
    const key = findKey(unit.kind, keyName);
    if (key?.name !== keyName || shown.has(keyName) || unfit.includes(keyName)) continue;
    const texts = cellsOfValues(key, values, language);
    if (!texts) continue;
    columnsOf(keyName).forEach((column, index) => own.set(column, texts[index] ?? ''));
    shown.add(keyName);
  }

  const children = new Map(childrenOf(unit).map((child) => [child.name, child]));
  const ofChildren = new Map(
    [...children.keys()].map((child): [string, Cells] => [child, new Map<ColumnId, string>()]),
  );
  const givenToChild = ({ key, value }: Parameter): boolean => {
    if (!CHILD_KEYS.includes(key) || !findKey(unit.kind, key)) return false;
    return key === 'el' ? addPosition(unit, value, children, ofChildren) : addRelation(value, ofChildren);
  };
  const rest = parameters.filter((parameter) => !shown.has(parameter.key) && !givenToChild(parameter));
  own.set('other', rest.map(({ key, value }) => `${key}=${value};`).join('\n'));
  return { own, ofChildren };
}

/** Keys of which the later one counts, so that two columns could not say what is meant. */
function orderedKeys(unit: Unit, byKey: ReadonlyMap<string, unknown>): string[] {
  if (byKey.has('pr') && byKey.has('ni')) return ['pr', 'ni'];
  if (!byKey.has('op') || !byKey.has('cl')) return [];
  const values = new UnitValues(unit.source);
  const open = new Set(values.all(GROUP_KEYS.op));
  return values.all(GROUP_KEYS.cl).some((day) => open.has(day)) ? ['op', 'cl'] : [];
}

function addPassingCells({ kind, source }: Unit, cells: Cells): boolean {
  if (kind !== 'passing-information-job') return false;
  const extractions = requestedExtractions(new UnitValues(source));
  const statements = (parameters: readonly Parameter[]): string =>
    JSON.stringify(
      PASSING_KEYS.map((name) => parameters.flatMap(({ key, value }) => (key === name ? value : []))),
    );
  const fit = extractions.every(
    ({ name, pattern = '' }) =>
      MACRO_NAME.parse(`AJS2${name}`) && pattern.trim() !== '' && !pattern.includes('\n'),
  );
  if (extractions.length === 0 || !fit) return false;
  if (statements(passingParameters(extractions)) !== statements(source.parameters)) return false;
  cells.set('pattern', joinLines(extractions.map(({ pattern = '' }) => pattern)));
  cells.set('macro', joinLines(extractions.map(({ name }) => `?AJS2${name}?`)));
  return true;
}

function addPosition(
  parent: Unit,
  value: string,
  unplaced: Map<string, Unit>,
  ofChildren: ReadonlyMap<string, Cells>,
): boolean {
  const element = ELEMENT.parse(value);
  if (!element || unplaced.get(element.name)?.type !== element.type) return false;
  unplaced.delete(element.name);
  const { name, type, x, y } = element;
  // Where there is no map, this is what an import writes for empty cells.
  if (x === 0 && y === 0) return parent.kind === 'job-group' || type === 'rc';
  const [row, column] = [(y - GRID.top) / GRID.height + 1, (x - GRID.left) / GRID.width + 1];
  if (![row, column].every((number) => Number.isInteger(number) && within(number, 1, GRID.cells)))
    return false;
  ofChildren.get(name)?.set('row', String(row)).set('column', String(column));
  return true;
}

function addRelation(value: string, ofChildren: ReadonlyMap<string, Cells>): boolean {
  const relation = RELATION.parse(value);
  const cells = relation && ofChildren.get(relation.to);
  if (!cells) return false;
  const line = { previous: relation.from, relation: relation.kind === 'conditional' ? 'con' : 'seq' };
  for (const [column, text] of Object.entries(line)) {
    cells.set(column, cells.has(column) ? `${cells.get(column)}\n${text}` : text);
  }
  return true;
}
