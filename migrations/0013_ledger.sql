-- The ledger: what ran, kept whatever becomes of the generations. Every table is partitioned by the month of
-- the run's execution date, which never changes once the run has started, so a run leaves whole.

create table ledger_runs (
  -- Rises in the order in which runs started or were skipped.
  id bigint generated always as identity,
  service text not null,
  execution_date date not null,
  exec_id text collate "C" not null,
  path text collate "C" not null,
  method text,
  registered_by text,
  registered_at timestamptz,
  -- The time that the rules gave. An operator's move changes only scheduled_at.
  occurrence_at timestamptz,
  -- 'monitoring' watches a start condition, and 'triggered' is a run that one started.
  condition_role text,
  -- Those of the jobnet and all inside it. Null for a run from before the ledger.
  resource_groups json,
  -- How many units it has below the root.
  unit_count integer not null,
  -- It was deleted before it had ended.
  erased boolean not null,
  status text not null,
  reason json,
  scheduled_at timestamptz,
  start_deadline timestamptz,
  end_deadline timestamptz,
  start_delayed boolean not null,
  end_delayed boolean not null,
  started_at timestamptz,
  rerun_at timestamptz,
  ended_at timestamptz,
  -- Only of a first try that ended well by itself, since no other says how long the work takes.
  clean_ms bigint,
  primary key (service, exec_id, execution_date)
) partition by range (execution_date);
create index ledger_runs_by_date on ledger_runs (service, execution_date, id);
create index ledger_runs_by_jobnet on ledger_runs (service, path, execution_date, id);

-- How each unit below the root stands, from its first end on.
create table ledger_units (
  service text collate "C" not null,
  execution_date date not null,
  exec_id text collate "C" not null,
  path text collate "C" not null,
  is_jobnet boolean not null,
  code bigint,
  status text not null,
  reason json,
  scheduled_at timestamptz,
  start_deadline timestamptz,
  end_deadline timestamptz,
  start_delayed boolean not null,
  end_delayed boolean not null,
  started_at timestamptz,
  rerun_at timestamptz,
  ended_at timestamptz,
  clean_ms bigint,
  -- An operator gave it its status, in place of this one.
  relabelled_from text,
  relabelled_by text,
  left_out boolean not null,
  primary key (exec_id, path, service, execution_date)
) partition by range (execution_date);
create index ledger_units_clean on ledger_units (path, service, execution_date, ended_at)
  where clean_ms is not null;

-- Each launch of a job, with how it really ended.
create table ledger_attempts (
  service text collate "C" not null,
  execution_date date not null,
  exec_id text collate "C" not null,
  path text collate "C" not null,
  number integer not null,
  attempt_id text,
  job_number integer,
  agent text,
  host text,
  submitted_at timestamptz,
  started_at timestamptz,
  ended_at timestamptz,
  status text not null,
  code bigint,
  reason json,
  primary key (exec_id, path, number, service, execution_date)
) partition by range (execution_date);

-- What operators did to a run.
create table ledger_changes (
  id bigint generated always as identity,
  service text not null,
  execution_date date not null,
  exec_id text collate "C" not null,
  path text collate "C" not null,
  -- The place of a temporary change in its unit's list, so that it is written once. Null for any other.
  plan_index integer,
  at timestamptz not null,
  user_name text not null,
  kind text not null,
  status_before text,
  status_after text,
  details json not null,
  unique (service, exec_id, execution_date, path, plan_index)
) partition by range (execution_date);

-- Attaching a table, unlike creating it as a partition, waits for no commit, reader or backup.
create function add_ledger_month(day date) returns void language plpgsql as $$
declare
  first date := date_trunc('month', day::timestamp);
  parent text;
  child text;
begin
  perform pg_advisory_xact_lock(hashtext('yakan ledger'));
  foreach parent in array array['ledger_runs', 'ledger_units', 'ledger_attempts', 'ledger_changes'] loop
    child := parent || to_char(first, '_YYYY_MM');
    continue when exists (select from pg_tables where schemaname = current_schema and tablename = child);
    execute format('create table %I (like %I)', child, parent);
    execute format('alter table %I attach partition %I for values from (%L) to (%L)',
      parent, child, first, (first + interval '1 month')::date);
  end loop;
end $$;

-- The rest fills the ledger from the kept generations, the scheduler log and the audit trail.
set local statement_timeout = 0;
set local work_mem = '64MB';

-- jsonb refuses NUL and half a surrogate pair, which a job may have printed.
create function readable(body json) returns jsonb language sql immutable
  return regexp_replace(body::text, '\\u(0000|d[89a-f][0-9a-f]{2})', '\\u0020', 'g')::jsonb;
create function moment(ms jsonb) returns timestamptz language sql immutable
  return to_timestamp(ms::text::float8 / 1000);

create table past_runs as
  select service, exec_id, path, date '1970-01-01' + (run->>'executionDay')::integer as execution_date, run
  from (select *, readable(body) as run from runs offset 0) as kept
  where run ? 'order';

create table past_units as
  select service, exec_id, execution_date, path, true as is_root, run->'root' as unit from past_runs
  union all
  select service, exec_id, execution_date, unit_runs.path, false, readable(body)
  from unit_runs join past_runs using (service, exec_id)
  where run->'root' ? 'startedAt';

-- The generations that are gone left their starts and ends in the scheduler log.
create table past_log as
  select id, service, entry->>'execId' as exec_id, execution_day as execution_date, path, at, entry,
         occasion like '%started' as is_start, occasion not like 'job-%' as is_jobnet,
         occasion like 'monitoring%' as is_monitor
  from (
    select *, readable(body) as entry from scheduler_log
    where execution_day is not null and occasion in (
      'jobnet-started', 'jobnet-normal', 'jobnet-warning', 'jobnet-abnormal', 'jobnet-skipped', 'jobnet-shutdown',
      'job-started', 'job-normal', 'job-warning', 'job-abnormal', 'job-retried',
      'monitoring-started', 'monitoring-ended', 'monitoring-closed')
    offset 0) as logged
  where not exists (select from runs where service = logged.service and exec_id = entry->>'execId');
analyze past_runs, past_units, past_log;

-- A run's root is its shortest path, as long as the log has that jobnet's end.
create table past_ends as
  select service, exec_id, execution_date, path, is_jobnet, is_monitor, first_id, entry, at as ended_at,
         coalesce(first_start, at - (entry->>'tookMs')::float8 * interval '1 ms') as started_at,
         case when is_jobnet and starts > 1 then last_start end as rerun_at,
         case when starts = 1 then (entry->>'tookMs')::bigint end as clean_ms,
         length(path) = min(length(path)) over run as is_root,
         count(*) over run - 1 as unit_count
  from past_log join (
    select max(id) as id, min(id) as first_id, count(*) filter (where is_start) as starts,
           min(at) filter (where is_start and is_jobnet) as first_start, max(at) filter (where is_start) as last_start
    from past_log group by service, exec_id, execution_date, path) as latest using (id)
  window run as (partition by service, exec_id, execution_date);
delete from past_ends where not entry ? 'status';
delete from past_ends as unit where not exists (
  select from past_ends where is_root and is_jobnet and service = unit.service and exec_id = unit.exec_id);

select add_ledger_month(day) from (
  select execution_date from past_runs union select execution_date from past_ends) as days (day);

create table past_results as
  select service, exec_id, execution_date, path, is_root,
         is_root or jobnet is not null as is_jobnet, (unit->>'code')::bigint as code,
         unit->>'status' as status, (unit->'reason')::json as reason, moment(unit->'scheduledAt') as scheduled_at,
         moment(unit#>'{deadlines,start}') as start_deadline, moment(unit#>'{deadlines,end}') as end_deadline,
         coalesce(unit->'delays' ? 'start', false) as start_delayed,
         coalesce(unit->'delays' ? 'end', false) as end_delayed,
         moment(unit->'startedAt') as started_at, moment(unit->'rerunAt') as rerun_at,
         moment(unit->'endedAt') as ended_at,
         case when unit->>'status' in ('normal', 'warning') and not unit ? 'rerunAt' and unit#>'{attempts,1}' is null
               and coalesce(unit#>'{attempts,0,status}', unit->'status') = unit->'status'
               and (unit->>'endedAt')::bigint >= (unit->>'startedAt')::bigint
           then (unit->>'endedAt')::bigint - (unit->>'startedAt')::bigint end as clean_ms,
         unit @> '{"change": {"cancelled": true}}' as left_out
  from past_units left join (
    select distinct service, exec_id, regexp_replace(path, '/[^/]*$', '') as path, true as jobnet
    from past_units) as parents using (service, exec_id, path)
  union all
  select service, exec_id, execution_date, path, is_root, is_jobnet, (entry->>'code')::bigint,
         entry->>'status', (entry->'reason')::json, null, null, null, false, false,
         started_at, rerun_at, ended_at, clean_ms, false
  from past_ends;

insert into ledger_runs (
  service, execution_date, exec_id, path, method, registered_by, registered_at, occurrence_at, condition_role,
  unit_count, erased,
  status, reason, scheduled_at, start_deadline, end_deadline, start_delayed, end_delayed, started_at, rerun_at,
  ended_at, clean_ms)
select service, execution_date, exec_id, path, run->>'method', run->>'registeredBy',
       moment(run->'registeredAt'), moment(run#>'{occurrence,at}'),
       case when run ? 'monitor' or status like '%monitor%' then 'monitoring' when run ? 'condition' then 'triggered' end,
       unit_count, false, status, reason, scheduled_at, start_deadline, end_deadline, start_delayed, end_delayed,
       started_at, rerun_at, ended_at, clean_ms
from (select *, count(*) over (partition by service, exec_id) - 1 as unit_count from past_results) as results
  left join past_runs using (service, exec_id, execution_date, path)
where is_root
order by coalesce(started_at, ended_at), (run->>'order')::bigint, length(exec_id), exec_id;

insert into ledger_units
select service, execution_date, exec_id, path, is_jobnet, code, status, reason, scheduled_at, start_deadline,
       end_deadline, start_delayed, end_delayed, started_at, rerun_at, ended_at, clean_ms, null, null, left_out
from past_results
where not is_root and status not in (
  'no plan', 'time-wait', 'term-wait', 'holding', 'exec-wait', 'queuing', 'running', 'WA-cont', 'AB-cont', 'monitoring');

insert into ledger_attempts
select service, execution_date, exec_id, path, number, attempt->>'id', (attempt->>'jobNumber')::integer,
       attempt->>'agent', attempt->>'host', moment(attempt->'submittedAt'), moment(attempt->'startedAt'),
       moment(attempt->'endedAt'), coalesce(attempt->>'status', 'unknown'), (attempt->>'code')::bigint,
       (attempt->'reason')::json
from past_units, jsonb_array_elements(unit->'attempts') with ordinality as each (attempt, number)
where attempt ? 'status' or attempt ? 'overruled'
union all
select service, execution_date, exec_id, path, row_number() over (partition by service, exec_id, path order by id),
       null, (entry->>'jobNumber')::integer, entry->>'agent', null, null,
       coalesce(at - (entry->>'tookMs')::float8 * interval '1 ms', logged_start), at,
       coalesce(entry->>'status', 'abnormal'), (entry->>'code')::bigint, (entry->'reason')::json
from (
  select *, min(at) filter (where is_start) over (partition by service, exec_id, entry->>'jobNumber') as logged_start
  from past_log where entry ? 'jobNumber') as launches
where not is_start and (service, exec_id) in (select service, exec_id from ledger_runs);

update ledger_units as unit set started_at = attempt.started_at
from (select distinct on (service, exec_id, path) * from ledger_attempts order by service, exec_id, path, number desc) as attempt
where unit.started_at is null and unit.ended_at is not null and attempt.attempt_id is null
  and (unit.service, unit.exec_id, unit.path) = (attempt.service, attempt.exec_id, attempt.path);

insert into ledger_changes (service, execution_date, exec_id, path, plan_index, at, user_name, kind, details)
select service, execution_date, exec_id, path, number - 1, moment(logged->'at'), logged->>'user', 'change-plan',
       (logged->'change')::json
from past_units, jsonb_array_elements(unit->'changeLog') with ordinality as each (logged, number)
where not (is_root and logged @> '{"change": {"start": {"kind": "cancel"}}}')
union all
select run.service, execution_date, exec_id, coalesce(target, path), null, at, user_name,
       case operation when 'plans/change' then 'change-plan' else split_part(operation, '/', 2) end, details
from audit join ledger_runs as run on run.service = audit.service and exec_id = readable(details)->>'execId'
where operation like 'runs/%' or (operation = 'plans/change' and method is null);

drop table past_runs, past_units, past_log, past_ends, past_results;
drop function readable, moment;
