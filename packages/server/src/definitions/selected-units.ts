import { findUnit, type PlacedUnit, ROOT_PATH, type UnitPath, YakanError } from '@yakan/core-model';
import type { ServiceView } from '@yakan/scheduler';
import { visibilityOf } from '../access/visibility.ts';
import type { Selection } from '../operation/request-parts.ts';
import { outermost } from '../selection/outermost.ts';
import { selectUnits } from '../selection/select-units.ts';

/** A search may find nothing, but an edit of one unit by its name must not end as if it had been made. */
export function requireNamedUnit(
  { definitions }: ServiceView,
  operand: UnitPath,
  selection: Selection | undefined,
  selected: readonly PlacedUnit[],
): void {
  if (selected.length > 0 || selection?.recursive || !findUnit(definitions, operand)) return;
  throw new YakanError(
    'wrong-unit-type',
    {
      en: `${operand} is not of the kind that the options select.`,
      ja: `${operand} はオプションで指定した種類のユニットではありません。`,
    },
    {
      en: '-R selects among the units inside it.',
      ja: '配下のユニットを対象にするには -R を指定してください。',
    },
  );
}

/** The units to delete, copy or move, each with all that is below it. */
export function selectBranches(view: ServiceView, operand: UnitPath, selection?: Selection): PlacedUnit[] {
  const branches = outermost(selectUnits(view, operand, selection));
  requireNamedUnit(view, operand, selection, branches);
  for (const { path } of branches) if (path !== ROOT_PATH) visibilityOf(view).requireWhole(path);
  if (branches[0]?.path !== ROOT_PATH) return branches;
  throw new YakanError(
    'bad-argument',
    {
      en: 'The job group / cannot be deleted, copied or moved.',
      ja: 'ジョブグループ / は削除・コピー・移動できません。',
    },
    { en: 'Name "/*" for all that it holds.', ja: '配下のすべては "/*" で指定します。' },
  );
}
