import { isDeepStrictEqual } from 'node:util';
import { lockActionState, saveActionConfiguration } from '@yakan/store';
import type { Manager } from '../manager.ts';
import type { WithSecrets } from '../secrets/secrets.ts';
import { encryptAction, encryptRule } from './encrypted-webhooks.ts';
import { lockedSecrets } from './locked-secrets.ts';
import { readConfiguration, resultsIn } from './records.ts';

/** Yakan 0.1 stored webhooks as they were written. A manager encrypts any that it finds before it acts. */
export async function encryptStored(manager: Manager & WithSecrets): Promise<void> {
  const { db, secrets, logger } = manager;
  await db.transaction().execute(async (tx) => {
    await lockActionState(tx);
    const before = await readConfiguration(tx);
    const after = {
      ...before,
      rules: before.rules.map((rule) => encryptRule(secrets, rule)),
      alerts: before.alerts.map((alert) => encryptRule(secrets, alert)),
    };
    if (!isDeepStrictEqual(before, after)) await saveActionConfiguration(tx, after);
    const results = resultsIn(tx, manager);
    for (const result of await results.withStatus('wait')) {
      const { work } = result.body;
      const action = work && encryptAction(secrets, work.action);
      if (action && action !== work.action)
        await results.update({ ...result, body: { ...result.body, work: { ...work, action } } });
    }
  });
  const locked = await lockedSecrets(db, secrets);
  if (locked.length > 0)
    logger.error({ locked }, 'stored secrets need a key that this home lacks; see yakan doctor');
}
