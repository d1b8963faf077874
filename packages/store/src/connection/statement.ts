import { CompiledQuery } from 'kysely';

type ColumnType = 'text' | 'json' | 'bigint' | 'boolean' | 'timestamptz' | 'date';

/** How to get each column from a row. */
export type Columns<Row> = Readonly<Record<string, readonly [ColumnType, (row: Row) => unknown]>>;

/** A query that begins with this is parsed and planned once for each connection. */
const PREPARED = '/* prepared */';
/** Each holds some memory in the server for as long as the connection lasts. */
const MOST_PREPARED = 200;

/**
 * Many writes as one statement, which is one round trip and all or nothing. They all see the tables as
 * they were before it, so no two of them may touch the same row. Foreign keys are checked at its end.
 *
 * Values never become part of the text, and rows travel as one array for each column, so the text depends
 * only on which tables are written.
 */
export class Statement {
  private readonly steps: string[] = [];
  private readonly parameters: unknown[] = [];

  /** The placeholder of a value. */
  value(value: unknown, type: ColumnType | `${ColumnType}[]`): string {
    return `$${this.parameters.push(value)}::${type}`;
  }

  /** A table expression that gives these rows. */
  rows<Row>(rows: readonly Row[], columns: Columns<Row>): string {
    const arrays = Object.values(columns).map(([type, read]) => {
      const values = rows.map((row) => read(row) ?? null);
      // In an SQL array each quote of the JSON would be escaped, which costs more than making it.
      return type === 'json'
        ? `json_array_elements(${this.value(JSON.stringify(values), type)})`
        : `unnest(${this.value(values, `${type}[]`)})`;
    });
    return `rows from (${arrays.join(', ')})`;
  }

  /** Gives the name by which later steps can read what this one returns. */
  add(step: string): string {
    const name = `step${this.steps.length}`;
    this.steps.push(`${name} as (${step})`);
    return name;
  }

  endingWith<Row>(last: string): CompiledQuery<Row> {
    const steps = this.steps.length > 0 ? `with ${this.steps.join(',\n')}\n` : '';
    return CompiledQuery.raw(`${PREPARED} ${steps}${last}`, this.parameters);
  }
}

/** The names under which one connection has prepared its statements. */
export class PreparedNames {
  private readonly names = new Map<string, string>();

  /** Nothing for a query that is to be planned afresh. */
  nameOf(text: string): string | undefined {
    if (!text.startsWith(PREPARED)) return undefined;
    if (!this.names.has(text) && this.names.size < MOST_PREPARED)
      this.names.set(text, `yakan${this.names.size}`);
    return this.names.get(text);
  }
}
