import { instant, type Instant, type Jp1Event, type NewEvent } from '@yakan/core-model';
import { sql } from 'kysely';
import { Statement } from '../connection/statement.ts';
import type { Database } from '../schema.ts';

export interface ArrivingEvent extends NewEvent {
  readonly arrivedAt: Instant;
  /** Of events with one key, only the first is stored. */
  readonly key?: string;
}

export interface EventRange {
  /** Serial numbers, neither included. */
  readonly after?: number;
  readonly before?: number;
  /** Times of arrival, of which `from` is included. */
  readonly from?: Instant;
  readonly until?: Instant;
  readonly ids?: readonly number[];
  readonly serials?: readonly number[];
  readonly newestFirst?: boolean;
  readonly limit: number;
}

/**
 * Gives each event's serial number, which for a repeat is that of the first. Every other writer of
 * events waits from here until the commit, so this should be the transaction's last statement.
 */
export async function insertEvents(tx: Database, events: readonly ArrivingEvent[]): Promise<number[]> {
  if (events.length === 0) return [];
  const statement = new Statement();
  const counter = addEvents(statement, events);
  const { rows } = await tx.executeQuery(
    statement.endingWith<{ base: number }>(`select base from ${counter}`),
  );
  const base = rows[0]?.base ?? 0;
  const keyed = await serialsOfKeys(
    tx,
    events.flatMap(({ key }) => key ?? []),
  );
  return events.map(({ key }, index) => keyed.get(key ?? null) ?? base + index + 1);
}

/** Gives the name of the step that returns `base`, the serial number before the first of them. */
export function addEvents(statement: Statement, events: readonly ArrivingEvent[]): string {
  const count = statement.value(events.length, 'bigint');
  const counter = statement.add(
    `update event_counter set last_serial = last_serial + ${count} returning last_serial - ${count} as base`,
  );
  const rows = statement.rows(events, {
    event_id: ['bigint', (event) => event.id],
    arrived_at: ['timestamptz', (event) => new Date(event.arrivedAt)],
    key: ['text', (event) => event.key],
    body: ['json', (event) => ({ ...event, arrivedAt: undefined, key: undefined })],
  });
  statement.add(`insert into events (serial, event_id, arrived_at, key, body)
    select base + place, event_id, arrived_at, key, body
    from ${counter}, ${rows} with ordinality as arriving (event_id, arrived_at, key, body, place)
    order by place
    on conflict (key) where key is not null do nothing`);
  return counter;
}

async function serialsOfKeys(db: Database, keys: readonly string[]): Promise<Map<string | null, number>> {
  if (keys.length === 0) return new Map();
  const rows = await db
    .selectFrom('events')
    .select(['key', 'serial'])
    .where(sql<boolean>`key = any(${keys})`)
    .execute();
  return new Map(rows.map(({ key, serial }) => [key, serial]));
}

export async function readEvents(db: Database, range: EventRange): Promise<Jp1Event[]> {
  const { after, before, from, until, ids, serials } = range;
  let query = db.selectFrom('events').select(['serial', 'arrived_at', 'body']);
  if (after !== undefined) query = query.where('serial', '>', after);
  if (before !== undefined) query = query.where('serial', '<', before);
  if (from !== undefined) query = query.where('arrived_at', '>=', new Date(from));
  if (until !== undefined) query = query.where('arrived_at', '<', new Date(until));
  if (serials) query = query.where(sql<boolean>`serial = any(${serials})`);
  if (ids) query = query.where(sql<boolean>`event_id = any(${ids})`);
  const rows = await query
    .orderBy('serial', range.newestFirst ? 'desc' : 'asc')
    .limit(range.limit)
    .execute();
  return rows.map(({ serial, arrived_at, body }) => ({
    ...(body as NewEvent),
    serial,
    arrivedAt: instant(arrived_at.getTime()),
  }));
}

/** Every event up to this number has been committed, and no other. */
export async function lastEventSerial(db: Database): Promise<number> {
  return (await db.selectFrom('event_counter').select('last_serial').executeTakeFirstOrThrow()).last_serial;
}

/** The cursor after which come the events that arrived at that time or later. */
export async function serialBefore(db: Database, at: Instant): Promise<number> {
  const { rows } = await sql<{ serial: number }>`
    select coalesce(
      (select serial - 1 from events where arrived_at >= ${new Date(at)} order by arrived_at, serial limit 1),
      last_serial
    ) as serial from event_counter`.execute(db);
  return rows[0]?.serial ?? 0;
}

/** Says how many it deleted. */
export async function deleteEventsBefore(db: Database, before: Instant, limit: number): Promise<number> {
  const old = db
    .selectFrom('events')
    .select('serial')
    .where('arrived_at', '<', new Date(before))
    .limit(limit);
  return Number((await db.deleteFrom('events').where('serial', 'in', old).executeTakeFirst()).numDeletedRows);
}
