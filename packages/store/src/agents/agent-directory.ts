import { sql } from 'kysely';
import { type AuditRecord, insertAudit } from '../history/audit.ts';
import type { Database } from '../schema.ts';

/** Records by name. */
export interface DirectoryRows<Host, Agent, Pool, Queue> {
  readonly hosts: ReadonlyMap<string, Host>;
  readonly agents: ReadonlyMap<string, Agent>;
  readonly pools: ReadonlyMap<string, Pool>;
  readonly queues: ReadonlyMap<string, Queue>;
}

const TABLES = ['agent_hosts', 'execution_agents', 'agent_pools', 'queues'] as const;
type Table = (typeof TABLES)[number];

/** What the tables' digest was when each reading was made. */
const digests = new WeakMap<object, string>();

/** Gives `known` itself, an earlier answer, if no manager has changed anything since. */
export async function loadDirectory<Host, Agent, Pool, Queue>(
  db: Database,
  known?: DirectoryRows<Host, Agent, Pool, Queue>,
): Promise<DirectoryRows<Host, Agent, Pool, Queue>> {
  // It comes first, so a change during the reading makes the next one read again.
  const digest = await digestOf(db);
  if (known && digests.get(known) === digest) return known;
  const rows: DirectoryRows<Host, Agent, Pool, Queue> = {
    hosts: await loadTable(db, 'agent_hosts'),
    agents: await loadTable(db, 'execution_agents'),
    pools: await loadTable(db, 'agent_pools'),
    queues: await loadTable(db, 'queues'),
  };
  digests.set(rows, digest);
  return rows;
}

/** Edits the directory as it is in the database, one editor at a time, and gives what it has become. */
export function editDirectory<Host, Agent, Pool, Queue>(
  db: Database,
  edit: (rows: DirectoryRows<Host, Agent, Pool, Queue>) => DirectoryRows<Host, Agent, Pool, Queue>,
  audit: AuditRecord & { readonly service: string },
  known?: DirectoryRows<Host, Agent, Pool, Queue>,
): Promise<DirectoryRows<Host, Agent, Pool, Queue>> {
  return db.transaction().execute(async (tx) => {
    await sql`lock table agent_hosts, execution_agents, agent_pools, queues in exclusive mode`.execute(tx);
    const before = await loadDirectory(tx, known);
    const after = edit(before);
    await writeChanges(tx, 'agent_hosts', before.hosts, after.hosts);
    await writeChanges(tx, 'execution_agents', before.agents, after.agents);
    await writeChanges(tx, 'agent_pools', before.pools, after.pools);
    await writeChanges(tx, 'queues', before.queues, after.queues);
    await insertAudit(tx, audit);
    digests.set(after, await digestOf(tx));
    return after;
  });
}

/** With the transaction that wrote each row in it, it does not come back when a change is undone. */
async function digestOf(db: Database): Promise<string> {
  const all = TABLES.map((table) => `select xmin::text || body::text as version from ${table}`).join(
    ' union all ',
  );
  const { rows } = await sql<{ digest: string }>`
    select coalesce(sum(hashtextextended(version, 0)), 0)::text as digest from (${sql.raw(all)}) rows`.execute(
    db,
  );
  return rows[0]?.digest ?? '';
}

async function loadTable<Row>(db: Database, table: Table): Promise<Map<string, Row>> {
  const rows = await db.selectFrom(table).select(['name', 'body']).orderBy('name').execute();
  return new Map(rows.map(({ name, body }) => [name, body as Row]));
}

async function writeChanges<Row>(
  tx: Database,
  table: Table,
  before: ReadonlyMap<string, Row>,
  after: ReadonlyMap<string, Row>,
): Promise<void> {
  const gone = [...before.keys()].filter((name) => !after.has(name));
  if (gone.length > 0) await tx.deleteFrom(table).where('name', 'in', gone).execute();
  for (const [name, row] of after) {
    if (before.get(name) === row) continue;
    const body = JSON.stringify(row);
    await tx
      .insertInto(table)
      .values({ name, body })
      .onConflict((conflict) => conflict.column('name').doUpdateSet({ body }))
      .execute();
  }
}
