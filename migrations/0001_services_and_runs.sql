-- Columns hold what is searched for or constrained; `body` holds the engine's own record.
-- It is json, not jsonb, since jsonb refuses some text that jobs really print, such as NUL.

create table services (
  name text primary key,
  -- Raised by each manager that takes the service over, and checked by each of its commits.
  epoch bigint not null default 0,
  control json
);

-- A job group by itself, or any other unit with all that is in it. Named by its hash; never changed.
create table definitions (
  service text not null references services,
  id text not null,
  body json not null,
  primary key (service, id)
);

-- The job groups, and the units directly in them.
create table units (
  service text not null,
  path text not null constraint units_path_is_absolute check (path like '/%'),
  definition_id text not null,
  updated_at timestamptz not null default now(),
  primary key (service, path),
  foreign key (service, definition_id) references definitions
);
create index units_by_definition on units (service, definition_id);

create table registrations (
  service text not null references services,
  path text not null,
  body json not null,
  primary key (service, path)
);

create table releases (
  service text not null references services,
  path text not null,
  -- That of the release still waiting, if one is.
  definition_id text,
  body json not null,
  primary key (service, path),
  foreign key (service, definition_id) references definitions
);

create table runs (
  service text not null references services,
  exec_id text not null constraint runs_exec_id_form check (exec_id ~ '^@[0-9]*[A-Z][0-9]+$'),
  path text not null,
  status text not null,
  -- The definition that it started with.
  definition_id text,
  body json not null,
  primary key (service, exec_id),
  foreign key (service, definition_id) references definitions
);
create index runs_by_definition on runs (service, definition_id);

-- A unit has no row until something happens to it.
create table unit_runs (
  service text not null,
  exec_id text not null,
  path text not null,
  body json not null,
  primary key (service, exec_id, path),
  foreign key (service, exec_id) references runs on delete cascade
);

-- Attempts that their agents have not reported ended. One may outlive its run.
create table dispatches (
  service text not null references services,
  attempt_id text not null,
  body json not null,
  primary key (service, attempt_id)
);

create table timers (
  service text not null references services,
  key text not null,
  body json not null,
  primary key (service, key)
);

create table connector_calls (
  service text not null references services,
  key text not null,
  body json not null,
  primary key (service, key)
);

-- Written in the sender's commit, and deleted in the commit that acts on it.
create table service_messages (
  id bigint generated always as identity primary key,
  service text not null,
  body json not null
);

-- The output files that may exist. A row goes only after its files, so a crash leaks none.
create table outputs (
  attempt_id text primary key,
  service text not null,
  exec_id text not null,
  dropped boolean not null default false
);
create index outputs_by_run on outputs (service, exec_id);
create index outputs_dropped on outputs (attempt_id) where dropped;

-- Normal ends since registration, which outlast the generations kept.
create table unit_statistics (
  service text not null,
  path text collate "C" not null,
  normal_ends bigint not null,
  total_ms bigint not null,
  primary key (service, path)
);

create table scheduler_log (
  id bigint generated always as identity primary key,
  service text not null,
  at timestamptz not null,
  occasion text not null,
  path text collate "C",
  execution_day date,
  body json not null
);
create index scheduler_log_by_time on scheduler_log (at);
create index scheduler_log_by_unit on scheduler_log (service, path, execution_day);

create table audit (
  id bigint generated always as identity primary key,
  service text not null,
  at timestamptz not null,
  user_name text not null,
  operation text not null,
  target text collate "C",
  details json not null
);
create index audit_by_time on audit (at);
