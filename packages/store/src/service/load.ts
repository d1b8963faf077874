import { sql } from 'kysely';
import type { Ownership } from '../standby/ownership.ts';

// The owner is the only writer of these rows, so reads on its connection need no snapshot.

export interface StoredRows {
  readonly control: unknown;
  readonly units: readonly { readonly path: string; readonly id: string; readonly body: unknown }[];
  readonly releases: readonly {
    readonly path: string;
    readonly body: unknown;
    readonly id: string | null;
    readonly definition: unknown;
  }[];
  readonly registrations: readonly unknown[];
  readonly occurrenceRecords: readonly unknown[];
  readonly runs: readonly unknown[];
  readonly dispatches: readonly unknown[];
  readonly queuedJobs: readonly unknown[];
  readonly timers: readonly unknown[];
  readonly connectorCalls: readonly unknown[];
}

export async function loadService({ db, service }: Ownership): Promise<StoredRows> {
  const bodies = async (
    table:
      | 'registrations'
      | 'occurrence_records'
      | 'runs'
      | 'dispatches'
      | 'queued_jobs'
      | 'timers'
      | 'connector_calls',
  ): Promise<unknown[]> => {
    const rows = await db.selectFrom(table).select('body').where('service', '=', service).execute();
    return rows.map(({ body }) => body);
  };
  const { control } = await db
    .selectFrom('services')
    .select('control')
    .where('name', '=', service)
    .executeTakeFirstOrThrow();
  return {
    control,
    units: await db
      .selectFrom('units')
      .innerJoin('definitions as d', (join) =>
        join.onRef('d.service', '=', 'units.service').onRef('d.id', '=', 'definition_id'),
      )
      .select(['path', 'id', 'body'])
      .where('units.service', '=', service)
      .execute(),
    releases: await db
      .selectFrom('releases as r')
      .leftJoin('definitions as d', (join) =>
        join.onRef('d.service', '=', 'r.service').onRef('d.id', '=', 'definition_id'),
      )
      .select(['path', 'r.body', 'id', 'd.body as definition'])
      .where('r.service', '=', service)
      .execute(),
    registrations: await bodies('registrations'),
    occurrenceRecords: await bodies('occurrence_records'),
    runs: await bodies('runs'),
    dispatches: await bodies('dispatches'),
    queuedJobs: await bodies('queued_jobs'),
    timers: await bodies('timers'),
    connectorCalls: await bodies('connector_calls'),
  };
}

export interface RunRows {
  readonly definitionIds: readonly { readonly execId: string; readonly id: string }[];
  readonly unitRuns: readonly { readonly execId: string; readonly path: string; readonly body: unknown }[];
}

export async function loadRunRows({ db, service }: Ownership, execIds: readonly string[]): Promise<RunRows> {
  const wanted = sql<boolean>`service = ${service} and exec_id = any(${execIds})`;
  return {
    definitionIds: await db
      .selectFrom('runs')
      .select(['exec_id as execId', 'definition_id as id'])
      .where(wanted)
      .where('definition_id', 'is not', null)
      .$narrowType<{ id: string }>()
      .execute(),
    unitRuns: await db
      .selectFrom('unit_runs')
      .select(['exec_id as execId', 'path', 'body'])
      .where(wanted)
      .execute(),
  };
}

export async function loadDefinition({ db, service }: Ownership, id: string): Promise<unknown> {
  const row = await db
    .selectFrom('definitions')
    .select('body')
    .where('service', '=', service)
    .where('id', '=', id)
    .executeTakeFirstOrThrow();
  return row.body;
}

export function loadMessages({ db, service }: Ownership): Promise<{ id: number; body: unknown }[]> {
  return db
    .selectFrom('service_messages')
    .select(['id', 'body'])
    .where('service', '=', service)
    .orderBy('id')
    .execute();
}
