import { z } from 'zod';
import { commitEdits } from '../../definitions/edit-definitions.ts';
import { selectBranches } from '../../definitions/selected-units.ts';
import { serviceOperation } from '../operation.ts';
import { unitSelection } from '../request-parts.ts';

/** Deletes the selected units with what they hold: all of them, or none. */
export const deleteUnits = serviceOperation(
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
