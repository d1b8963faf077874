import type { UnitPath } from '@yakan/core-model';
import {
  compareTrees,
  type Diagnostic,
  type UnitDiagnostic,
  type UnitDifference,
} from '@yakan/definition-parser';
import { comparedPeriod } from '@yakan/scheduler';
import { definitionFiles, readFilesAhead } from '../../definitions/definition-files.ts';
import { editDefinitions } from '../../definitions/edit-definitions.ts';
import { type FilePlan, planFiles, pruning } from '../../definitions/plan-files.ts';
import { type RunEffects, runEffects, visibleInPreview } from '../../definitions/run-effects.ts';
import { editedPath } from '../../definitions/tree-edit.ts';
import { treeVersion } from '../../definitions/tree-version.ts';
import { serviceOperation } from '../operation.ts';
import { day, unitPath } from '../request-parts.ts';

/** What a plan and its application must both be given. */
export const filesToApply = { parent: unitPath, files: definitionFiles, prune: pruning.default('none') };

interface Plan extends RunEffects {
  readonly differences: readonly UnitDifference[];
  readonly kept: FilePlan['kept'];
  /** All that would be written or deleted, also for a change of layout alone. Empty if there is nothing to apply. */
  readonly edited: readonly UnitPath[];
  readonly warnings: readonly UnitDiagnostic[];
}

interface PlanAnswer {
  /** Of all the service's definitions, for `units/apply`. */
  readonly version: string;
  readonly diagnostics: readonly Diagnostic[];
  /** Null if one of the diagnostics is an error. */
  readonly plan: Plan | null;
}

/** What `units/apply` would change, by meaning and in run dates. Nothing is stored. */
export const planUnits = serviceOperation(
  { ...filesToApply, from: day.optional(), to: day.optional() },
  async ({ service }, { parent, files, prune, from, to }) => {
    const readFor = await readFilesAhead(service, parent, files);
    return service.read((view): PlanAnswer => {
      const { definitions: before, rules } = view;
      const period = comparedPeriod(view.now, rules.zone, from, to);
      const version = treeVersion(before);
      const { units, diagnostics } = readFor(before);
      if (diagnostics.some(({ severity }) => severity === 'error'))
        return { version, diagnostics, plan: null };

      const { edits, kept } = planFiles(view, parent, units, prune);
      const { definitions: after, warnings } = editDefinitions(view, edits, { fromNextRun: true });
      const plan = {
        differences: compareTrees(before, after),
        ...runEffects(view, after, period),
        kept,
        edited: edits.map(editedPath),
        warnings: warnings.filter(visibleInPreview(view)),
      };
      return { version, diagnostics, plan };
    });
  },
);
