import { z } from 'zod';
import { serviceOperation } from '../operation.ts';

export const suppressExecution = serviceOperation(
  { suppressed: z.boolean() },
  async (call, { suppressed }) => {
    await call.change(undefined, () => ({ kind: 'suppress', suppressed }));
    return {};
  },
);
