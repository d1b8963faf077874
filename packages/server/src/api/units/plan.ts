import { findUnit, formatDay, type UnitPath, YakanError } from '@yakan/core-model';
import {
  compareTrees,
  type Diagnostic,
  type UnitDiagnostic,
  type UnitDifference,
} from '@yakan/definition-parser';
import {
  comparedPeriod,
  type DateChange,
  dateChanges,
  orFault,
  previewEdits,
  type RegistrationPreview,
} from '@yakan/scheduler';
import { sightOf } from '../../access/sight.ts';
import { definitionFiles, readFilesAhead } from '../../definitions/definition-files.ts';
import { editDefinitions } from '../../definitions/edit-definitions.ts';
import { type FilePlan, planFiles, pruning } from '../../definitions/plan-files.ts';
import { editedPath } from '../../definitions/tree-edit.ts';
import { treeVersion } from '../../definitions/tree-version.ts';
import { errorBody, type ErrorBody } from '../errors.ts';
import { serviceOperation } from '../operation.ts';
import { day, unitPath } from '../request-parts.ts';

/** What a plan and its application must both be given. */
export const filesToApply = { parent: unitPath, files: definitionFiles, prune: pruning.default('none') };

interface Plan {
  readonly differences: readonly UnitDifference[];
  readonly period: { readonly from: string; readonly to: string };
  readonly dates: readonly DateChange[];
  readonly kept: FilePlan['kept'];
  /** All that would be written or deleted, also for a change of layout alone. Empty if there is nothing to apply. */
  readonly edited: readonly UnitPath[];
  readonly registered: readonly RegistrationPreview[];
  readonly warnings: readonly UnitDiagnostic[];
  /** Why the state of a jobnet forbids applying this now. */
  readonly refusal?: ErrorBody;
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
      const { definitions: before, rules, registrations } = view;
      const period = comparedPeriod(view.now, rules.zone, from, to);
      const version = treeVersion(before);
      const { units, diagnostics } = readFor(before);
      if (diagnostics.some(({ severity }) => severity === 'error'))
        return { version, diagnostics, plan: null };

      const { edits, kept } = planFiles(view, parent, units, prune);
      const { definitions: after, warnings } = editDefinitions(view, edits, { fromNextRun: true });
      const sight = sightOf(view);
      const visible = ({ path }: { readonly path: UnitPath }): boolean =>
        !findUnit(before, path) || sight.sees(path);
      const dates = dateChanges({
        before,
        after,
        period,
        zone: rules.zone,
        hours: rules.scheduleHours,
        registeredOn: (path) => registrations.get(path)?.plan?.entry.day,
      });
      const preview = orFault(() => previewEdits(view, after));
      const plan = {
        differences: compareTrees(before, after),
        period: { from: formatDay(period.first), to: formatDay(period.last) },
        dates: dates.filter(visible),
        kept,
        edited: edits.map(editedPath),
        warnings: warnings.filter(visible),
        ...(preview instanceof YakanError
          ? { registered: [], refusal: errorBody(preview) }
          : { registered: preview.filter(visible) }),
      };
      return { version, diagnostics, plan };
    });
  },
);
