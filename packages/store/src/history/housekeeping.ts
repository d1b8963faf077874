import type { AttemptId, Instant } from '@yakan/core-model';
import { sql } from 'kysely';
import type { Database } from '../schema.ts';

/** Attempts whose runs have been deleted and whose processes have ended. */
export async function droppedOutputs(
  db: Database,
  services: readonly string[],
  limit: number,
): Promise<AttemptId[]> {
  const { rows } = await sql<{ attempt_id: string }>`
    select attempt_id from outputs
    where dropped and service = any(${services})
      and not exists (select from dispatches d where d.service = outputs.service and d.attempt_id = outputs.attempt_id)
    limit ${limit}`.execute(db);
  return rows.map((row) => row.attempt_id);
}

export async function forgetOutputs(db: Database, attemptIds: readonly AttemptId[]): Promise<void> {
  await sql`delete from outputs where attempt_id = any(${attemptIds})`.execute(db);
}

export async function deleteLogBefore(
  db: Database,
  services: readonly string[],
  before: Instant,
): Promise<void> {
  await db
    .deleteFrom('scheduler_log')
    .where('service', 'in', services)
    .where('at', '<', new Date(before))
    .execute();
}

export async function deleteUnusedDefinitions(db: Database, services: readonly string[]): Promise<void> {
  // `offset 0` keeps it a look in the index for each definition, where the planner would read every run.
  await sql`
    delete from definitions d
    where service = any(${services})
      and not exists (select from units where service = d.service and definition_id = d.id)
      and not exists (select from runs where service = d.service and definition_id = d.id offset 0)
      and not exists (select from releases where service = d.service and definition_id = d.id)`.execute(db);
}
