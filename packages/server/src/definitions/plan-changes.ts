import {
  findUnit,
  isJob,
  isJobnet,
  parentPath,
  type PlacedUnit,
  rootJobnetPath,
  type Unit,
  type UnitPath,
  type UnitSource,
  YakanError,
} from '@yakan/core-model';
import { applyChanges, type KeyChange, takesKey, type UnitDiagnostic } from '@yakan/definition-parser';
import type { ServiceView } from '@yakan/scheduler';
import type { Selection } from '../operation/request-parts.ts';
import { selectUnits } from '../selection/select-units.ts';
import { requireNamedUnit } from './selected-units.ts';
import type { TreeEdit } from './tree-edit.ts';

const SCOPES = {
  jobs: isJob,
  jobnets: isJobnet,
  connectors: (unit: Unit): boolean => unit.kind === 'connector',
};

/** `on` narrows a key that several kinds of unit take, such as `ex`. */
type ScopedChange = KeyChange & { readonly on?: keyof typeof SCOPES };

interface ChangeRequest {
  readonly unit: UnitPath;
  readonly select?: Selection;
  readonly attributes?: Partial<Pick<UnitSource, 'mode' | 'owner' | 'resourceGroup'>>;
  readonly changes: readonly ScopedChange[];
}

/** Gives each selected unit the changes that it takes. One that none of them takes is an error. */
export function planChanges(
  view: ServiceView,
  { unit: operand, select, attributes = {}, changes }: ChangeRequest,
): { readonly edits: (TreeEdit & { readonly kind: 'rewrite' })[]; readonly notes: UnitDiagnostic[] } {
  const selected = unitsToChange(view, operand, select);
  const unused = new Set(changes);
  const notes: UnitDiagnostic[] = [];
  const edits = selected.flatMap(({ path, unit }) => {
    const inJobGroup = findUnit(view.definitions, parentPath(path))?.kind === 'job-group';
    const taken = changes.filter(
      ({ key, on }) => (!on || SCOPES[on](unit)) && takesKey(unit, key, inJobGroup),
    );
    for (const change of taken) unused.delete(change);
    const changed = applyChanges(unit, taken, inJobGroup);
    for (const note of changed.notes) notes.push({ severity: 'warning', ...note, path });
    const source = { ...changed.source, ...attributes };
    return JSON.stringify(source) === JSON.stringify(unit.source)
      ? []
      : [{ kind: 'rewrite', path, source } as const];
  });
  if (selected.length > 0 && unused.size > 0) throw notTaken(operand, selected, [...unused]);
  return { edits, notes };
}

/** Here `-E` and `-L` go by the root jobnet that a unit is in, and leave job groups selected. */
function unitsToChange(view: ServiceView, operand: UnitPath, select: Selection = {}): PlacedUnit[] {
  const { registered, ...kinds } = select;
  const selected = selectUnits(view, operand, kinds).filter(({ path }) => {
    const root = registered === undefined ? undefined : rootJobnetPath(view.definitions, path);
    return root === undefined || registered === (view.registrations.get(root) !== undefined);
  });
  requireNamedUnit(view, operand, select, selected);
  return selected;
}

function notTaken(
  operand: UnitPath,
  selected: readonly PlacedUnit[],
  changes: readonly KeyChange[],
): YakanError {
  const keys = [...new Set(changes.map(({ key }) => key))].join(', ');
  const only = selected.length === 1 ? selected[0] : undefined;
  return new YakanError(
    'wrong-unit-type',
    only
      ? {
          en: `This change of ${keys} does not apply to ${only.path} (type ${only.unit.type}). Nothing was changed.`,
          ja: `${keys} の変更は ${only.path}（種別 ${only.unit.type}）には適用できません。何も変更していません。`,
        }
      : {
          en: `This change of ${keys} applies to none of the units of ${operand}. Nothing was changed.`,
          ja: `${operand} には ${keys} の変更を適用できるユニットがありません。何も変更していません。`,
        },
    {
      en: '-R reaches the units inside. Some settings are only for root jobnets, or only for nested ones.',
      ja: '配下のユニットを変更するには -R を指定します。ルートジョブネット専用、ネストジョブネット専用の設定もあります。',
    },
  );
}
