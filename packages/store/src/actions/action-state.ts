import { sql } from 'kysely';
import type { Database } from '../schema.ts';

export interface ActionState {
  readonly version: number;
  readonly lastSerial: number;
  readonly memory: unknown;
}

/** Held until the transaction ends, so no event is seen by two managers, or by two versions of the rules. */
export function lockActionState(tx: Database): Promise<ActionState> {
  return tx
    .selectFrom('action_state')
    .select(['version', 'last_serial as lastSerial', 'memory'])
    .forUpdate()
    .executeTakeFirstOrThrow();
}

export async function saveActionProgress(tx: Database, lastSerial: number, memory: unknown): Promise<void> {
  await tx
    .updateTable('action_state')
    .set({ last_serial: lastSerial, memory: JSON.stringify(memory) })
    .execute();
}

/** `null` until one has been saved. */
export async function loadActionConfiguration(db: Database): Promise<unknown> {
  return (await db.selectFrom('action_state').select('configuration').executeTakeFirstOrThrow())
    .configuration;
}

export async function saveActionConfiguration(tx: Database, configuration: object): Promise<void> {
  await tx
    .updateTable('action_state')
    .set({ configuration: JSON.stringify(configuration), version: sql`version + 1` })
    .execute();
}
