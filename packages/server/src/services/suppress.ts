import { z } from 'zod';
import { serviceOperation } from '../operation/operation.ts';

/** Suppresses the start of jobs in a scheduler service, or lifts that. */
export const suppressExecution = serviceOperation(
  { name: 'services/suppress', need: 'administer' },
  { suppressed: z.boolean() },
  async (call, { suppressed }) => {
    await call.change(undefined, () => ({ kind: 'suppress', suppressed }));
    return {};
  },
);
