import type { UnitPath } from '@yakan/core-model';
import {
  compareTrees,
  type Diagnostic,
  type UnitDiagnostic,
  type UnitDifference,
} from '@yakan/definition-parser';
import { comparedPeriod } from '@yakan/scheduler';
import { serviceOperation } from '../../operation/operation.ts';
import { day, unitPath } from '../../operation/request-parts.ts';
import { whileWanted } from '../../operation/while-wanted.ts';
import { definitionFiles, readFilesAhead } from '../definition-files.ts';
import { editDefinitions } from '../edit-definitions.ts';
import { pruning } from '../plan-files.ts';
import { editOf, planText, type TextPlan } from '../plan-rename.ts';
import { type RunEffects, runEffects, visibleInPreview } from '../run-effects.ts';
import { editedPath } from '../tree-edit.ts';
import { treeVersion } from '../tree-version.ts';

/** What a plan and its application must both be given. */
export const filesToApply = {
  parent: unitPath,
  files: definitionFiles,
  prune: pruning.default('none'),
  editOf: editOf.optional(),
};

interface Plan extends RunEffects {
  readonly differences: readonly UnitDifference[];
  readonly kept: TextPlan['kept'];
  /** The differences are then from the unit under its new name. */
  readonly renamed?: TextPlan['renamed'];
  /** All that would be written or deleted, also for a change of layout alone. Empty if there is nothing to apply. */
  readonly edited: readonly UnitPath[];
  readonly warnings: readonly UnitDiagnostic[];
}

interface PlanAnswer {
  /** For `units/apply`. It stands for all the service's definitions, and for the runs that would start at once. */
  readonly version: string;
  readonly diagnostics: readonly Diagnostic[];
  /** Null if one of the diagnostics is an error. */
  readonly plan: Plan | null;
}

/** What `units/apply` would change, by meaning and in run dates. Nothing is stored. */
export const planUnits = serviceOperation(
  { name: 'units/plan', need: 'view' },
  {
    ...filesToApply,
    from: day.optional(),
    to: day.optional(),
    /** Compares the dates of the jobnets at and below this unit alone, so that the lists hold more of each. */
    datesOf: unitPath.optional(),
  },
  async ({ service, signal }, { files, from, to, datesOf, ...request }): Promise<PlanAnswer> => {
    const readFor = await readFilesAhead(service, request.parent, files);
    const read = await service.read((view) => {
      const { definitions: before, rules } = view;
      const period = comparedPeriod(view.now, rules.zone, from, to);
      const { units, diagnostics } = readFor(before);
      if (diagnostics.some(({ severity }) => severity === 'error')) return { before, diagnostics };

      const { edits, kept, renamed } = planText(view, units, request);
      const renames = edits.filter(({ kind }) => kind === 'rename');
      const base = renamed ? editDefinitions(view, renames, { fromNextRun: true }).definitions : before;
      const { definitions, warnings } = editDefinitions(view, edits, { fromNextRun: true });
      const plan = {
        differences: compareTrees(base, definitions),
        kept,
        renamed,
        edited: edits.map(editedPath),
        warnings: warnings.filter(visibleInPreview(view)),
      };
      const slices = runEffects(view, { definitions, fromNextRun: true }, period, datesOf);
      return { before, diagnostics, plan, slices };
    });
    const { before, diagnostics, plan, slices } = read;
    if (!plan) return { version: treeVersion(before), diagnostics, plan: null };
    const { version, effects } = await whileWanted(slices, signal);
    return { version, diagnostics, plan: { ...plan, ...effects } };
  },
);
