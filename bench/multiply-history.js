/** An execution ID that the service will not come to give. */
const copiedId = (id) => `'@' || 1000 + copy || substr(${id}, 2)`;
const earlier = (time) => `${time} - copy * interval '1 day'`;
const less = (object, member, step) =>
  `'${member}', (${object}->>'${member}')::bigint - copy * ${step}::bigint`;
const DAY_MS = 86_400_000;

const RUN_BODY = `body::jsonb || jsonb_build_object(
  'execId', ${copiedId('exec_id')},
  ${less('body', 'executionDay', 1)},
  ${less('body', 'order', 1_000_000)},
  'root', (body->'root')::jsonb || jsonb_build_object(
    ${['scheduledAt', 'startedAt', 'endedAt'].map((time) => less("body->'root'", time, DAY_MS)).join()}))`;

/** For each table that grows with the jobs run, the columns of a copy. */
const COPIES = [
  `runs select service, ${copiedId('exec_id')}, path, status, definition_id, (${RUN_BODY})::json`,
  `unit_runs select service, ${copiedId('exec_id')}, path, body`,
  `outputs select md5(attempt_id || copy), service, ${copiedId('exec_id')}, dropped`,
  `scheduler_log overriding system value
   select id - copy * 1000000, service, ${earlier('at')}, occasion, path, execution_day - copy, body`,
  `audit overriding system value
   select id - copy * 1000000, service, ${earlier('at')}, user_name, operation, target, details`,
  `events select serial - copy * 1000000, event_id, ${earlier('arrived_at')}, key || copy, body`,
];

/**
 * Makes it as if what has run so far had also run on each of so many days before. The rows lie in the order
 * in which a service would have written them. The manager learns of them when it next starts.
 */
export async function multiplyHistory(sql, days) {
  // The copies refer to each other as their originals do, and checking that would take most of the time.
  await sql('set session_replication_role = replica');
  for (const copy of COPIES) {
    const [table] = copy.split(' ');
    await sql(`create temporary table original as table ${table}`);
    await sql(`insert into ${copy} from generate_series(${days}, 1, -1) copy,
      lateral (select * from original where copy > 0 offset 0) as rows`);
    await sql('drop table original');
  }
  await sql('vacuum analyze');
}
