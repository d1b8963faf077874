import { lockedSecrets } from '../../actions/locked-secrets.ts';
import { managerOperation } from '../../operation/operation.ts';

/** The stored secrets whose key this manager lacks. */
export const findLockedSecrets = managerOperation(
  { name: 'manager/locked-secrets', need: 'administer' },
  {},
  async ({ manager: { db, secrets } }) => ({
    locked: await lockedSecrets(db, secrets),
  }),
);
