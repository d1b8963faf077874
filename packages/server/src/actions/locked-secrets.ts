import type { Database } from '@yakan/store';
import { keyIdIn, type Secrets, secretsIn } from '../secrets/secrets.ts';
import { readConfiguration } from './records.ts';

export interface LockedSecret {
  /** That of its alert or action. */
  readonly name: string;
  readonly keyId: string;
}

/** The stored secrets for which there is no key. */
export async function lockedSecrets(db: Database, secrets: Secrets): Promise<LockedSecret[]> {
  const { rules, alerts, ...rest } = await readConfiguration(db);
  const holders = [
    ...[...alerts, ...rules].map((rule) => [rule.name, rule] as const),
    ...Object.entries(rest),
  ];
  return holders.flatMap(([name, holder]) =>
    secretsIn(holder).flatMap((secret) =>
      secrets.hasKeyFor(secret) ? [] : { name, keyId: keyIdIn(secret) },
    ),
  );
}
