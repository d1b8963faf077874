import type { Instant } from '@yakan/core-model';
import type { ServiceWrites } from '../connection/service-writes.ts';
import type { Database } from '../schema.ts';

export interface RequestKey {
  readonly user: string;
  readonly key: string;
}

/** A request that came with a key and has changed something. */
export interface KeyedRequest extends RequestKey {
  readonly at: Instant;
  readonly fingerprint: string;
  /** Absent while it is under way. */
  readonly outcome?: object;
}

export function writeRequestKeys(writes: ServiceWrites, requests: readonly KeyedRequest[]): void {
  writes.insert(
    'request_keys',
    requests,
    {
      user_name: ['text', ({ user }) => user],
      key: ['text', ({ key }) => key],
      at: ['timestamptz', ({ at }) => new Date(at)],
      fingerprint: ['text', ({ fingerprint }) => fingerprint],
      outcome: ['json', ({ outcome }) => outcome],
    },
    'on conflict (user_name, key) do update set outcome = excluded.outcome',
  );
}

export function findRequestKey(
  db: Database,
  { user, key }: RequestKey,
): Promise<{ fingerprint: string; outcome: unknown } | undefined> {
  return db
    .selectFrom('request_keys')
    .select(['fingerprint', 'outcome'])
    .where('user_name', '=', user)
    .where('key', '=', key)
    .executeTakeFirst();
}

export async function saveOutcome(db: Database, { user, key }: RequestKey, outcome: object): Promise<void> {
  await db
    .updateTable('request_keys')
    .set({ outcome: JSON.stringify(outcome) })
    .where('user_name', '=', user)
    .where('key', '=', key)
    .execute();
}

export async function deleteRequestKeysBefore(db: Database, before: Instant): Promise<void> {
  await db.deleteFrom('request_keys').where('at', '<', new Date(before)).execute();
}
