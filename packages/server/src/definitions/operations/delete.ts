import { z } from 'zod';
import { serviceOperation } from '../../operation/operation.ts';
import { unitSelection } from '../../operation/request-parts.ts';
import { commitEdits } from '../edit-definitions.ts';
import { selectBranches } from '../selected-units.ts';

/** Deletes the selected units with what they hold: all of them, or none. */
export const deleteUnits = serviceOperation(
  { name: 'units/delete', need: 'edit' },
  { ...unitSelection, suspended: z.boolean().optional() },
  async (call, { unit, select, suspended }) => {
    const { edits, warnings } = await commitEdits(
      call,
      unit,
      (view) => ({
        edits: selectBranches(view, unit, select).map(({ path }) => ({ kind: 'remove', path }) as const),
      }),
      { suspended },
    );
    return { deleted: edits.map(({ path }) => path), warnings };
  },
);
