import { type Call, managerOperation } from '../../operation/operation.ts';
import type { WithTroubles } from '../troubles.ts';
import { visibleTroubles } from '../visible-troubles.ts';

/** What needs a person, and shows in no unit's status. It looks afresh. */
export const listTroubles = managerOperation(
  { name: 'troubles/list', need: 'view' },
  {},
  async (call: Call<WithTroubles>) => {
    await call.manager.troubles.look();
    return { troubles: await visibleTroubles(call) };
  },
).paged({ troubles: ({ id }) => id });
