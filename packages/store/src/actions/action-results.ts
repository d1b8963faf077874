import { instant, type Instant } from '@yakan/core-model';
import { type Selectable, sql } from 'kysely';
import type { Database, Schema } from '../schema.ts';

export interface NewActionRow<Body, Status extends string> {
  readonly service: string;
  readonly ruleKey: string;
  readonly name: string;
  /** The serial number of its event. */
  readonly event: number;
  readonly status: Status;
  readonly at: Instant;
  /** Present while its status is `wait`. */
  readonly dueAt?: Instant;
  /** When it will count as delayed. */
  readonly delayAt?: Instant;
  readonly body: Body;
}

export interface ActionRow<Body, Status extends string> extends NewActionRow<Body, Status> {
  readonly id: number;
  readonly delayed: boolean;
}

export interface ActionFilter {
  readonly id?: number;
  readonly event?: number;
  readonly name?: string;
  readonly status?: string;
  readonly from?: Instant;
  /** Not included. */
  readonly until?: Instant;
  /** Only rows with a lower ID. */
  readonly before?: number;
}

const OPEN = ['wait', 'running'];
const ROWS_AT_ONCE = 1000;

/** The table action_results, as the manager of some scheduler services sees it. */
export class ActionResults<Body, Status extends string> {
  constructor(
    private readonly db: Database,
    private readonly services: readonly string[],
  ) {}

  /** Gives their IDs. */
  async insert(rows: readonly NewActionRow<Body, Status>[]): Promise<number[]> {
    const values = rows.map(({ ruleKey, event, at, dueAt, delayAt, body, service, name, status }) => ({
      service,
      name,
      status,
      rule_key: ruleKey,
      event_serial: event,
      at: new Date(at),
      due_at: dateOf(dueAt),
      delay_at: dateOf(delayAt),
      body: JSON.stringify(body),
    }));
    const ids: number[] = [];
    for (let from = 0; from < values.length; from += ROWS_AT_ONCE) {
      const insert = this.db.insertInto('action_results').values(values.slice(from, from + ROWS_AT_ONCE));
      ids.push(...(await insert.returning('id').execute()).map(({ id }) => id));
    }
    return ids;
  }

  /** An action that has ended can no longer be delayed. */
  async update(...rows: readonly ActionRow<Body, Status>[]): Promise<void> {
    await sql`
      update action_results
      set status = new.status, rule_key = new.rule_key, due_at = new.due_at, body = new.body::json,
          delay_at = case when new.status = any(${OPEN}::text[]) then delay_at end
      from unnest(
        ${rows.map(({ id }) => id)}::bigint[], ${rows.map(({ status }) => status)}::text[],
        ${rows.map(({ ruleKey }) => ruleKey)}::text[], ${rows.map(({ dueAt }) => dateOf(dueAt))}::timestamptz[],
        ${rows.map(({ body }) => JSON.stringify(body))}::text[]
      ) as new (id, status, rule_key, due_at, body)
      where action_results.id = new.id`.execute(this.db);
  }

  /** The oldest of each rule that is not busy. */
  async due(now: Instant, busy: readonly string[]): Promise<ActionRow<Body, Status>[]> {
    const oldest = this.db
      .selectFrom('action_results')
      .select(({ fn }) => fn.min('id').as('id'))
      .where('service', 'in', this.services)
      .where('status', '=', 'wait')
      .where('due_at', '<=', new Date(now))
      .where(sql<boolean>`rule_key <> all(${busy}::text[])`)
      .groupBy('rule_key');
    const query = this.db.selectFrom('action_results').selectAll().where('id', 'in', oldest);
    return this.read(await query.orderBy('id').execute());
  }

  /** The oldest that wait under this key, due or not. */
  async waitingIn(ruleKey: string, limit: number): Promise<ActionRow<Body, Status>[]> {
    const query = this.db.selectFrom('action_results').selectAll().where('service', 'in', this.services);
    const waiting = query.where('status', '=', 'wait').where('rule_key', '=', ruleKey);
    return this.read(await waiting.orderBy('id').limit(limit).execute());
  }

  async withStatus(status: Status): Promise<ActionRow<Body, Status>[]> {
    const query = this.db.selectFrom('action_results').selectAll().where('service', 'in', this.services);
    return this.read(await query.where('status', '=', status).orderBy('id').execute());
  }

  /** Gives those that have just become delayed. */
  async markDelayed(now: Instant): Promise<ActionRow<Body, Status>[]> {
    const query = this.db.updateTable('action_results').set({ delayed: true, delay_at: null });
    return this.read(
      await query
        .where('service', 'in', this.services)
        .where('delay_at', '<=', new Date(now))
        .returningAll()
        .execute(),
    );
  }

  /** The next time after `now` at which one is due or delayed. */
  async nextAfter(now: Instant): Promise<Instant | undefined> {
    const { rows } = await sql<{ at: Date | null }>`
      select min(next) as at from action_results, lateral (values (due_at), (delay_at)) times (next)
      where status in ('wait', 'running') and service = any(${this.services}) and next > ${new Date(now)}`.execute(
      this.db,
    );
    return instantOf(rows[0]?.at ?? null);
  }

  /** Those of every manager, latest first. */
  async list(
    { id, event, name, status, from, until, before }: ActionFilter,
    limit: number,
  ): Promise<ActionRow<Body, Status>[]> {
    let query = this.db.selectFrom('action_results').selectAll().orderBy('id', 'desc').limit(limit);
    if (id !== undefined) query = query.where('id', '=', id);
    if (event !== undefined) query = query.where('event_serial', '=', event);
    if (name !== undefined) query = query.where('name', '=', name);
    if (status !== undefined) query = query.where('status', '=', status);
    if (from !== undefined) query = query.where('at', '>=', new Date(from));
    if (until !== undefined) query = query.where('at', '<', new Date(until));
    if (before !== undefined) query = query.where('id', '<', before);
    return this.read(await query.execute());
  }

  private read(rows: readonly Selectable<Schema['action_results']>[]): ActionRow<Body, Status>[] {
    return rows.map((row) => ({
      id: row.id,
      service: row.service,
      ruleKey: row.rule_key,
      name: row.name,
      event: row.event_serial,
      status: row.status as Status,
      at: instant(row.at.getTime()),
      dueAt: instantOf(row.due_at),
      delayAt: instantOf(row.delay_at),
      delayed: row.delayed,
      body: row.body as Body,
    }));
  }
}

export async function deleteActionResultsBefore(db: Database, before: Instant): Promise<void> {
  await db
    .deleteFrom('action_results')
    .where('at', '<', new Date(before))
    .where('status', 'not in', OPEN)
    .execute();
}

function dateOf(at: Instant | undefined): Date | null {
  return at === undefined ? null : new Date(at);
}

function instantOf(date: Date | null): Instant | undefined {
  return date ? instant(date.getTime()) : undefined;
}
