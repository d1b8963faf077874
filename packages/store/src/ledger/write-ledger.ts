import type { ServiceWrites } from '../connection/service-writes.ts';
import { ATTEMPTS, CHANGES, columnsOf, type LedgerCommit, type LedgerTable, RUNS, UNITS } from './records.ts';

type Writer<Row> = (writes: ServiceWrites, rows: readonly Row[]) => void;

/** The last millisecond of the year 9999. */
const LATEST_MS = 253_402_300_799_999;

/**
 * Rows travel as one JSON text, which costs far less than an array for each of so many columns, most of them null.
 * What an agent reports must never fail the commit, so a time or a number that does not fit becomes null.
 */
function writerOf<Row>(table: LedgerTable<Row>, key: string | undefined): Writer<Row> {
  const columns = columnsOf(table);
  const given = columns.map(([member, , type]) => {
    const isNumber = type === 'date' || type === 'timestamptz' || type === 'bigint';
    return `"${member}" ${isNumber ? 'float8' : type}`;
  });
  const values = columns.map(([member, , type]) => {
    const value = `"${member}"`;
    if (type === 'date') return `date '1970-01-01' + ${value}::integer`;
    if (type === 'bigint') return `case when abs(${value}) < 1e18 then ${value} end`;
    if (type !== 'timestamptz') return value;
    return `case when ${value} between 0 and ${LATEST_MS} then to_timestamp(${value} / 1000) end`;
  });
  const names = columns.map(([, name]) => name);
  const onConflict =
    key === undefined
      ? 'do nothing'
      : `(service, execution_date, ${key}) do update set ${names.map((name) => `${name} = excluded.${name}`).join()}`;
  const [before, after] = [
    `insert into ${table.name} (${names.join()}, service) select ${values.join()}`,
    `as given (${given.join()}) on conflict ${onConflict}`,
  ];
  return ({ statement, service }, rows) => {
    if (rows.length === 0) return;
    statement.add(
      `${before}, ${service} from json_to_recordset(${statement.value(jsonOf(rows), 'json')}) ${after}`,
    );
  };
}

/** PostgreSQL's text holds neither NUL nor half a surrogate pair. Both are escapes in the JSON, as is a backslash. */
function jsonOf(rows: readonly unknown[]): string {
  return JSON.stringify(rows).replace(/\\\\|\\u(?:0000|d[89a-f]..)/g, (escape) =>
    escape === '\\\\' ? escape : '\ufffd',
  );
}

const writeRuns = writerOf(RUNS, 'exec_id');
const writeUnits = writerOf(UNITS, 'exec_id, path');
const writeAttempts = writerOf(ATTEMPTS, 'exec_id, path, number');
const writeChanges = writerOf(CHANGES, undefined);

export function writeLedger(
  writes: ServiceWrites,
  { runs, units, attempts, changes, renamed }: LedgerCommit,
): void {
  const { statement, service } = writes;
  for (const { name } of renamed.length > 0 ? [UNITS, ATTEMPTS] : []) {
    const keys = statement.rows(renamed, {
      exec_id: ['text', (key) => key.execId],
      path: ['text', (key) => key.path],
    });
    statement.add(
      `delete from ${name} where service = ${service} and (exec_id, path) in (select * from ${keys})`,
    );
  }
  writeRuns(writes, runs);
  writeUnits(writes, units);
  writeAttempts(writes, attempts);
  writeChanges(writes, changes);
}
