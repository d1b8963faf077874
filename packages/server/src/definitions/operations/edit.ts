import { z } from 'zod';
import { serviceOperation } from '../../operation/operation.ts';
import { unitSelection } from '../../operation/request-parts.ts';
import { commitEdits } from '../edit-definitions.ts';
import { planChanges } from '../plan-changes.ts';

const change = z.strictObject({
  key: z.string(),
  value: z.string(),
  remove: z.boolean().optional(),
  part: z.enum(['method', 'days', 'limit']).optional(),
  on: z.enum(['jobs', 'jobnets', 'connectors']).optional(),
});

/** Changes keys and attributes of the selected units: all of them, or none. It answers with those that differ now. */
export const editUnits = serviceOperation(
  { name: 'units/edit', need: 'edit' },
  {
    ...unitSelection,
    /** The fields of the `unit=` line. */
    attributes: z
      .strictObject({ mode: z.string(), owner: z.string(), resourceGroup: z.string() })
      .partial()
      .optional(),
    changes: z.array(change).max(10_000).default([]),
    suspended: z.boolean().optional(),
  },
  async (call, request) => {
    const { unit, suspended } = request;
    const { edits, notes, warnings } = await commitEdits(call, unit, (view) => planChanges(view, request), {
      suspended,
    });
    return { changed: edits.map(({ path }) => path), warnings: [...notes, ...warnings] };
  },
);
