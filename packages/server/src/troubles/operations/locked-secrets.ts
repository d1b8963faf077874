import { managerOperation } from '../../operation/operation.ts';
import { lockedSecrets } from '../../secrets/locked-secrets.ts';

/** The stored secrets whose key this manager lacks. */
export const findLockedSecrets = managerOperation(
  { name: 'manager/locked-secrets', need: 'administer' },
  {},
  async ({ manager: { db, secrets } }) => ({
    locked: await lockedSecrets(db, secrets),
  }),
);
