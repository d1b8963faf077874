import {
  childPath,
  findUnit,
  type JobGroup,
  leafName,
  parentPath,
  pathNames,
  ROOT_PATH,
  type UnitPath,
} from '@yakan/core-model';
import type { UnitDiagnostic } from '@yakan/definition-parser';
import type { ServiceView } from '@yakan/scheduler';
import { type Visibility, visibilityOf } from '../access/visibility.ts';
import type { ServiceCall } from '../operation/operation.ts';
import { refuseErrors } from './faults.ts';
import { lostReferences } from './lost-references.ts';
import { OpenUnit } from './open-unit.ts';
import { requireForeseenStarts, requireSameDefinitions } from './plan-version.ts';
import { checkRegistrations } from './registered-units.ts';
import { editedPath, type TreeEdit } from './tree-edit.ts';

export interface EditOptions {
  /** `-S`: units and relations may be changed inside a root jobnet that is suspended. */
  readonly suspended?: boolean;
  /** Registered jobnets may be replaced, for the runs that have not started. */
  readonly fromNextRun?: boolean;
}

export interface EditedTree {
  readonly definitions: JobGroup;
  /** Those that the edits brought. What a unit was warned of before is not repeated. */
  readonly warnings: readonly UnitDiagnostic[];
}

/**
 * The tree after the edits, for the engine's `define`. It keeps `el` lines in step, and refuses with every
 * error that a definition file with the same content would get.
 */
export function editDefinitions(
  view: ServiceView,
  edits: readonly TreeEdit[],
  options: EditOptions = {},
): EditedTree {
  const root = new OpenUnit(view.definitions, ROOT_PATH);
  const open = (path: UnitPath): OpenUnit => pathNames(path).reduce((unit, name) => unit.open(name), root);
  const visibility = visibilityOf(view);
  for (const edit of edits) {
    // This comes first, since the other refusals name units.
    if (edit.kind === 'rewrite') visibility.require(edit.path);
    else visibility.requireWhole(editedPath(edit));
    if (!options.fromNextRun) checkRegistrations(view, edit, options.suspended ?? false);
    switch (edit.kind) {
      case 'put':
        open(edit.parent).put(edit.unit, edit.checked);
        break;
      case 'remove':
        open(parentPath(edit.path)).remove(leafName(edit.path));
        break;
      case 'rename':
        open(parentPath(edit.path)).rename(leafName(edit.path), edit.name);
        break;
      case 'rewrite':
        open(edit.path).source = edit.source;
    }
  }
  const faults: UnitDiagnostic[] = [];
  const definitions = root.close(faults, view.rules.patternDialect) as JobGroup;
  for (const { severity, path } of faults) if (severity === 'error') visibility.require(path);
  refuseErrors(faults);
  const takesAway = (edit: TreeEdit): boolean =>
    edit.kind === 'put'
      ? findUnit(view.definitions, childPath(edit.parent, edit.unit.name)) !== undefined
      : edit.kind !== 'rewrite';
  const lost = edits.some(takesAway) ? lostReferences(view.definitions, definitions) : [];
  // The warning of a job group's `el` lines names what it holds.
  const isShown = ({ path, code }: UnitDiagnostic): boolean =>
    !visibility.knows(path) ||
    (code === 'element-mismatch' ? visibility.seesWhole(path) : visibility.sees(path));
  return { definitions, warnings: [...faults, ...lost].filter(isShown) };
}

/**
 * Plans edits and stores them, in one step of the engine. `plan` may be called more than once. With the `version` of
 * a preview, nothing is stored unless that still holds.
 */
export async function commitEdits<Plan extends { readonly edits: readonly TreeEdit[] }>(
  call: ServiceCall,
  target: UnitPath,
  plan: (view: ServiceView) => Plan,
  options: EditOptions & { readonly audit?: object; readonly version?: string } = {},
): Promise<Plan & EditedTree> {
  let outcome!: Plan & EditedTree;
  let visibility!: Visibility;
  const { effects } = await call.change(
    target,
    (view) => {
      const { version, fromNextRun } = options;
      if (version !== undefined) requireSameDefinitions(view, version);
      const planned = plan(view);
      const { definitions, warnings } = editDefinitions(view, planned.edits, options);
      visibility = visibilityOf(view);
      outcome = { ...planned, definitions, warnings };
      if (version !== undefined) requireForeseenStarts(view, version, { definitions, fromNextRun });
      return { kind: 'define', definitions, fromNextRun };
    },
    options.audit,
  );
  // Whoever has seen a preview knows of the runs that start.
  const starts = (options.version === undefined ? effects : []).flatMap((effect): UnitDiagnostic[] =>
    effect.kind === 'note' && visibility.sees(effect.path)
      ? [{ severity: 'warning', code: 'starts-at-once', path: effect.path, message: effect.text }]
      : [],
  );
  return { ...outcome, warnings: [...outcome.warnings, ...starts] };
}
