import { z } from 'zod';
import { serviceOperation } from '../../operation/operation.ts';
import { readFilesAhead } from '../definition-files.ts';
import { commitEdits } from '../edit-definitions.ts';
import { refuseErrors } from '../faults.ts';
import { planText } from '../plan-rename.ts';
import { editedPath } from '../tree-edit.ts';
import { treeVersion } from '../tree-version.ts';
import { filesToApply } from './plan.ts';

/** Makes the changes that `units/plan` showed, in one commit. Registered jobnets follow from their next run. */
export const applyUnits = serviceOperation(
  { name: 'units/apply', need: 'edit' },
  { ...filesToApply, version: z.string() },
  async (call, { parent, files, prune, editOf, version }) => {
    const audit = {
      files: files.map(({ name }) => name),
      units: [] as string[],
      deleted: [] as string[],
      prune,
    };
    const readFor = await readFilesAhead(call.service, parent, files);
    const { edits, definitions, diagnostics, warnings } = await commitEdits(
      call,
      parent,
      (view) => {
        const { units, diagnostics: found } = readFor(view.definitions);
        refuseErrors(found);
        const plan = planText(view, units, { parent, prune, editOf });
        audit.units = plan.edits.filter(({ kind }) => kind !== 'remove').map(editedPath);
        audit.deleted = plan.edits.filter(({ kind }) => kind === 'remove').map(editedPath);
        return { ...plan, diagnostics: found };
      },
      { fromNextRun: true, audit, version },
    );
    return { version: treeVersion(definitions), edited: edits.map(editedPath), diagnostics, warnings };
  },
);
