import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { restart, withSql } from './probes.js';

/** A table with more rows is large, and a scan that throws more away has not used a fitting index. */
const MANY_ROWS = 20_000;
/** What a manager reads once, as it starts, and all of which it wants. */
const LOADING = 'select "body" from "runs" where "service" = $1';

const SETTINGS = {
  logging_collector: 'on',
  log_filename: 'plans.log',
  log_rotation_size: 0,
  session_preload_libraries: 'auto_explain',
  'auto_explain.log_min_duration': 0,
  'auto_explain.log_format': 'json',
  'auto_explain.log_analyze': 'on',
  'auto_explain.log_timing': 'off',
  'auto_explain.log_parameter_max_length': 0,
  // Those that check foreign keys, and delete along them.
  'auto_explain.log_nested_statements': 'on',
};

/**
 * Has PostgreSQL explain every statement from a restart, which brings on the housekeeping, until the work is
 * done. Gives the different statements, and those among them that went through a large table.
 */
export async function explainAll(service, work) {
  const large = await withSql(service, async (sql) => {
    await sql("load 'auto_explain'");
    for (const [name, value] of Object.entries(SETTINGS)) await sql(`alter system set ${name} = '${value}'`);
    const tables = await sql(`select relname from pg_class where reltuples > ${MANY_ROWS}`);
    return new Set(tables.map(({ relname }) => relname));
  });
  await restart(service);
  await work();

  const [statements, unindexed] = [new Set(), new Map()];
  const text = readFileSync(join(service.dir, 'home/database/data/log/plans.log'), 'utf8');
  for (const [, json] of text.matchAll(/ plan:\n(\t\{\n.*?\n\t\})/gs)) {
    const { 'Query Text': statement, Plan: plan } = JSON.parse(json);
    statements.add(statement);
    const scan = nodesOf(plan).find((node) => large.has(node['Relation Name']) && isWasteful(node));
    if (scan) unindexed.set(statement, `${scan['Node Type']} of ${scan['Relation Name']}`);
  }
  if (large.has('runs') && !unindexed.delete(LOADING))
    throw new Error('The one scan that is expected was not found, so others could be missed.');
  return { statements, unindexed };
}

const nodesOf = (node) => [node, ...(node.Plans ?? []).flatMap(nodesOf)];

function isWasteful(node) {
  const discarded = (node['Rows Removed by Filter'] ?? 0) * node['Actual Loops'];
  return node['Node Type'] === 'Seq Scan' || discarded > MANY_ROWS;
}
