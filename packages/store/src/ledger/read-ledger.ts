import { type Day, formatDay, pathNames, ROOT_PATH, type UnitPath } from '@yakan/core-model';
import { type RawBuilder, sql } from 'kysely';
import { atOrBelow } from '../history/unit-paths.ts';
import type { Database } from '../schema.ts';
import {
  ATTEMPTS,
  CHANGES,
  columnsOf,
  type LedgerChange,
  type LedgerKey,
  type LedgerRows,
  type LedgerRun,
  type LedgerTable,
  RUNS,
  UNITS,
} from './records.ts';

export interface StoredLedgerRun extends LedgerRun {
  /** Rises with the execution date, and within one date as the runs started. */
  readonly position: number;
}

/** A position is a day followed by the ten digits of an ID. */
const IDS_A_DAY = 1e10;

export interface LedgerFilter {
  /** The root jobnets that are this unit, hold it or are in it. */
  readonly unit?: UnitPath;
  readonly execId?: string;
  readonly from?: Day;
  readonly to?: Day;
  /** Only positions beyond this one. */
  readonly after?: number;
}

const RUN_MEMBERS = sql`${membersOf(RUNS)}, ${sql.raw(`(execution_date - date '1970-01-01') * ${IDS_A_DAY}::bigint + id`)} as position`;

/** Oldest first. */
export function readLedgerRuns(
  db: Database,
  service: string,
  { unit, execId, from, to, after }: LedgerFilter,
  limit: number,
): Promise<StoredLedgerRun[]> {
  const conditions = [sql`service = ${service}`];
  if (unit !== undefined && unit !== ROOT_PATH) {
    const above = pathNames(unit).map((_, depth, names) => ROOT_PATH + names.slice(0, depth).join('/'));
    conditions.push(sql`(path = any(${above}) or ${atOrBelow('path', unit)})`);
  }
  if (execId !== undefined) conditions.push(sql`exec_id = ${execId}`);
  if (from !== undefined) conditions.push(sql`execution_date >= ${formatDay(from)}`);
  if (to !== undefined) conditions.push(sql`execution_date <= ${formatDay(to)}`);
  if (after !== undefined) conditions.push(beside('>', after));
  return rowsOf(
    db,
    sql`select ${RUN_MEMBERS} from ledger_runs where ${sql.join(conditions, sql` and `)}
        order by execution_date, id limit ${limit}`,
  );
}

/** Up to `limit` runs of each root jobnet, the nearest to the position first. Without one, they are the latest. */
export function readRunsBeside(
  db: Database,
  service: string,
  roots: readonly UnitPath[],
  limit: number,
  side?: readonly ['<' | '>=', position: number],
): Promise<StoredLedgerRun[]> {
  const direction = sql.raw(side?.[0] === '>=' ? 'asc' : 'desc');
  return rowsOf(
    db,
    sql`select run.* from unnest(${roots}::text[]) as root, lateral (
          select ${RUN_MEMBERS} from ledger_runs
          where service = ${service} and path = root and ${side ? beside(...side) : sql`true`}
          order by execution_date ${direction}, id ${direction} limit ${limit}) as run`,
  );
}

/** Those at or below `within`, with the units in the order in which they started. */
export async function readLedgerUnits(
  db: Database,
  service: string,
  runs: readonly LedgerKey[],
  within: UnitPath = ROOT_PATH,
): Promise<Pick<LedgerRows, 'units' | 'attempts'>> {
  return {
    units: await rowsOfRuns(db, UNITS, service, runs, within, 'started_at, ended_at, path'),
    attempts: await rowsOfRuns(db, ATTEMPTS, service, runs, within, 'number'),
  };
}

/** Those of one run are oldest first. */
export function readLedgerChanges(
  db: Database,
  service: string,
  runs: readonly LedgerKey[],
): Promise<LedgerChange[]> {
  return rowsOfRuns(db, CHANGES, service, runs, ROOT_PATH, 'at, id');
}

function rowsOfRuns<Row>(
  db: Database,
  table: LedgerTable<Row>,
  service: string,
  runs: readonly LedgerKey[],
  within: UnitPath,
  order: string,
): Promise<Row[]> {
  const [dates, execIds] = [runs.map((run) => formatDay(run.executionDay)), runs.map((run) => run.execId)];
  return rowsOf(
    db,
    sql`select found.* from unnest(${dates}::date[], ${execIds}::text[]) as run (day, run_id), lateral (
          select ${membersOf(table)} from ${sql.id(table.name)}
          where service = ${service} and execution_date = day and exec_id = run_id and ${atOrBelow('path', within)}
          order by ${sql.raw(order)} offset 0) as found`,
  );
}

function beside(comparison: '<' | '>' | '>=', position: number): RawBuilder<unknown> {
  const date = formatDay(Math.floor(position / IDS_A_DAY) as Day);
  return sql`(execution_date, id) ${sql.raw(comparison)} (${date}::date, ${position % IDS_A_DAY}::bigint)`;
}

function membersOf<Row>(table: LedgerTable<Row>): RawBuilder<unknown> {
  const members = columnsOf(table).map(([member, name, type]) => {
    if (type === 'date') return `${name} - date '1970-01-01' as "${member}"`;
    if (type === 'timestamptz') return `round(date_part('epoch', ${name}) * 1000) as "${member}"`;
    return `${name} as "${member}"`;
  });
  return sql.raw(members.join(', '));
}

/** What is null in the database is absent from the record. */
async function rowsOf<Row>(db: Database, query: RawBuilder<unknown>): Promise<Row[]> {
  const { rows } = await query.$castTo<Record<string, unknown>>().execute(db);
  for (const row of rows) for (const member in row) row[member] ??= undefined;
  return rows as Row[];
}
