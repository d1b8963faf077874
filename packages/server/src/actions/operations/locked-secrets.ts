import { type Call, managerOperation } from '../../operation/operation.ts';
import type { WithSecrets } from '../../secrets/secrets.ts';
import { lockedSecrets } from '../locked-secrets.ts';

/** The stored secrets whose key this manager lacks. */
export const findLockedSecrets = managerOperation(
  { name: 'manager/locked-secrets', need: 'administer' },
  {},
  async ({ manager: { db, secrets } }: Call<WithSecrets>) => ({
    locked: await lockedSecrets(db, secrets),
  }),
);
