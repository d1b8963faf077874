import type { Schema } from '../schema.ts';
import type { Columns, Statement } from './statement.ts';

/** Adds to a statement the writes to one scheduler service's rows. Having no rows adds nothing. */
export class ServiceWrites {
  /** The placeholder of the service's name. */
  readonly service: string;

  constructor(
    readonly statement: Statement,
    service: string,
  ) {
    this.service = statement.value(service, 'text');
  }

  insert<Row>(table: keyof Schema, rows: readonly Row[], columns: Columns<Row>, onConflict = ''): void {
    if (rows.length === 0) return;
    this.statement.add(`insert into ${table} as known (service, ${Object.keys(columns).join(', ')})
      select ${this.service}, * from ${this.statement.rows(rows, columns)} ${onConflict}`);
  }

  /** Writes a table keyed by service and one column. A key without a row is deleted. */
  keyed<Row>(
    table: keyof Schema,
    key: string,
    writes: ReadonlyMap<string, Row | undefined>,
    columns: Columns<Row>,
    ...alsoOnUpdate: string[]
  ): void {
    const kept: [string, Row][] = [];
    const deleted: string[] = [];
    for (const [name, row] of writes) {
      if (row === undefined) deleted.push(name);
      else kept.push([name, row]);
    }

    if (deleted.length > 0) {
      const keys = this.statement.value(deleted, 'text[]');
      this.statement.add(`delete from ${table} where service = ${this.service} and ${key} = any(${keys})`);
    }
    if (kept.length === 0) return;
    const keyed: Record<string, Columns<[string, Row]>[string]> = { [key]: ['text', ([name]) => name] };
    for (const [name, [type, read]] of Object.entries(columns)) keyed[name] = [type, ([, row]) => read(row)];
    const updates = [...Object.keys(columns).map((name) => `${name} = excluded.${name}`), ...alsoOnUpdate];
    this.insert(table, kept, keyed, `on conflict (service, ${key}) do update set ${updates.join(', ')}`);
  }
}
