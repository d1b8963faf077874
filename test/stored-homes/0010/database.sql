create schema yakan;
create table migrations (version integer primary key, name text not null, applied_at timestamptz not null default now());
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

-- These belong to the manager as a whole, and to no scheduler service.

-- The processes that may ask for jobs. Of a credential or a one-time token only the hash is kept.
create table agent_hosts (
  name text primary key,
  body json not null
);

-- Execution agents and their groups, which share one set of names since `ex` may mean either.
create table execution_agents (
  name text primary key,
  body json not null
);

-- JP1 users. They belong to the manager as a whole, and to no scheduler service.
create table users (
  name text collate "C" primary key,
  -- Salted, and with the parameters that made it.
  password_hash text not null,
  created_at timestamptz not null
);

create table user_levels (
  user_name text collate "C" not null references users on delete cascade,
  -- `*` stands for every group.
  resource_group text collate "C" not null,
  level text collate "C" not null,
  primary key (user_name, resource_group, level)
);

create table user_tokens (
  id text primary key,
  user_name text collate "C" not null references users on delete cascade,
  hash text not null unique,
  -- Given for a password, and so ended by a change of it.
  from_sign_in boolean not null,
  label text,
  created_at timestamptz not null,
  expires_at timestamptz
);
create index user_tokens_by_user on user_tokens (user_name);

-- The destinations of flexible jobs under which hosts come and go. Their members are in agent_hosts.
create table agent_pools (
  name text primary key,
  body json not null
);

-- Queues belong to the manager as a whole, like the execution agents that serve them.
create table queues (
  name text primary key,
  body json not null
);

-- Submit jobs, and the attempts of QUEUE jobs, by job number. A row outlasts its job for some days.
create table queued_jobs (
  service text not null references services,
  key text not null,
  body json not null,
  primary key (service, key)
);

-- The last serial number given to an event. A sequence would not do: its numbers can commit out of
-- order, and a reader could pass one that is still to come. The lock on this row lasts until the commit.
create table event_counter (
  only_row boolean primary key default true constraint event_counter_has_one_row check (only_row),
  last_serial bigint not null
);
insert into event_counter (last_serial) values (0);

create table events (
  serial bigint primary key,
  event_id bigint not null,
  arrived_at timestamptz not null,
  -- Given by a source that may send the same event again.
  key text,
  body json not null
);
create unique index events_by_key on events (key) where key is not null;
create index events_by_id on events (event_id, serial);
create index events_by_time on events (arrived_at);

-- Automated actions belong to the manager as a whole.

-- One row, locked by whoever reads events for the rules or changes the rules.
create table action_state (
  only_row boolean primary key default true constraint action_state_has_one_row check (only_row),
  -- Rises with each change of the configuration, which is large and so is read only then.
  version integer not null default 0,
  configuration json,
  -- The last event that the rules have seen.
  last_serial bigint not null default 0,
  -- AND conditions that are partly met, suppression, and how often each rule has acted.
  memory json not null default '[]'
);
insert into action_state default values;

-- Actions still to be carried out, and what became of the others.
create table action_results (
  id bigint generated always as identity primary key,
  -- The scheduler service whose manager carries it out.
  service text not null,
  rule_key text not null,
  name text not null,
  status text not null,
  at timestamptz not null,
  due_at timestamptz,
  delay_at timestamptz,
  delayed boolean not null default false,
  body json not null,
  constraint action_is_due_while_it_waits check ((status = 'wait') = (due_at is not null))
);
create index action_results_open on action_results (status, rule_key, id) where status in ('wait', 'running');
create index action_results_delay on action_results (delay_at) where delay_at is not null;
create index action_results_at on action_results (at);

-- The homes whose managers have used this database: where each listens, and how to recognise its tokens.
create table homes (
  id text primary key,
  -- Attempts that were placed before homes were told apart belong to the first.
  serial bigint generated always as identity,
  services text[] not null,
  body json not null
);

-- Set anew by each manager that becomes active, so that one whose lease lapsed can tell whether it was replaced.
alter table services add column term text;

-- The console's sessions, and the one-time links that lead to one.
create table console_sessions (
  hash text primary key,
  kind text not null check (kind in ('link', 'from-link', 'from-password')),
  -- A user's session acts as this token, and ends with it.
  token_id text references user_tokens on delete cascade,
  -- The service owner has no token, only the names that the link was asked for under.
  os_user text,
  jp1_user text,
  expires_at timestamptz not null,
  constraint console_sessions_have_one_holder check ((token_id is null) <> (os_user is null))
);
create index console_sessions_by_token on console_sessions (token_id);

-- A unit's audit trail: the records that target it, and those that may name it among changed definitions.
create index audit_by_target on audit (target);
create index audit_of_definitions on audit (id) where operation like 'units/%';

set session_replication_role = replica;
delete from action_results;
delete from action_state;
insert into action_state overriding system value values ('true', '0', NULL, '0', '[]');
delete from agent_hosts;
delete from agent_pools;
delete from audit;
insert into audit overriding system value values ('1', 'AJSROOT1', '2026-12-21 10:59:06.058+00', 'root', 'units/define', '/', '{"files":["/tmp/wt/lead/test/stored-homes/units.def"],"units":["/bank"],"onExisting":"fail","suspended":false}');
insert into audit overriding system value values ('2', 'AJSROOT1', '2026-12-21 10:59:07.506+00', 'root', 'users/add', NULL, '{"name":"sato","grants":[{"level":"JP1_AJS_Operator","group":"*"}]}');
insert into audit overriding system value values ('3', 'AJSROOT1', '2026-12-21 10:59:08.172+00', 'root', 'registrations/enter', '/bank/planned', '{"unit":"/bank/planned","select":{},"timing":{"kind":"planned"},"macros":{}}');
insert into audit overriding system value values ('4', 'AJSROOT1', '2026-12-21 10:59:08.386+00', 'root', 'registrations/enter', '/bank/ended', '{"unit":"/bank/ended","select":{},"timing":{"kind":"immediate"},"macros":{}}');
insert into audit overriding system value values ('5', 'AJSROOT1', '2026-12-21 10:59:08.635+00', 'root', 'registrations/enter', '/bank/night', '{"unit":"/bank/night","select":{},"timing":{"kind":"immediate"},"macros":{"AJS2SITE":"osaka"}}');
delete from connector_calls;
delete from console_sessions;
delete from definitions;
insert into definitions overriding system value values ('AJSROOT1', '7_bdGwlh90T1Rzt10Mh-PsK4lbNN7EsIyEejz66qMhs', '{"name":"","mode":"","owner":"","resourceGroup":"","parameters":[{"key":"ty","value":"g"}],"childNames":["bank"]}');
insert into definitions overriding system value values ('AJSROOT1', 'hN5-s2y0-jZ2IL8eBFuOMI85oBiHEJXdyFApyFQmjJw', E'{"name":"bank","mode":"","owner":"","resourceGroup":"","parameters":[{"key":"ty","value":"g"},{"key":"cm","value":"\\"銀行業務\\""},{"key":"cl","value":"su"},{"key":"cl","value":"2036/01/01"}],"childNames":["ended","night","planned"]}');
insert into definitions overriding system value values ('AJSROOT1', 'P9aFTQ4IV7WCMegNJsKEgxku1CYX0mLgkWlf-oN5V_8', E'{"name":"ended","mode":"","owner":"","resourceGroup":"","parameters":[{"key":"ty","value":"n"},{"key":"el","value":"report,j,+80+48"}],"children":[{"name":"report","mode":"","owner":"","resourceGroup":"","parameters":[{"key":"ty","value":"j"},{"key":"te","value":"\\"echo 締め処理; exit 3\\""},{"key":"wth","value":"0"},{"key":"tho","value":"5"}]}]}');
insert into definitions overriding system value values ('AJSROOT1', 'E-J52T_776Vfr_NNttb3uPOdIKIji25WyT-Ms0F5_OI', E'{"name":"night","mode":"","owner":"","resourceGroup":"","parameters":[{"key":"ty","value":"n"},{"key":"el","value":"first,j,+80+48"},{"key":"el","value":"slow,j,+240+48"},{"key":"el","value":"last,j,+400+48"},{"key":"ar","value":"(f=first,t=slow,seq)"},{"key":"ar","value":"(f=slow,t=last,seq)"}],"children":[{"name":"first","mode":"","owner":"","resourceGroup":"","parameters":[{"key":"ty","value":"j"},{"key":"te","value":"\\"echo first >> $YAKAN_HOME/marks\\""}]},{"name":"slow","mode":"","owner":"","resourceGroup":"","parameters":[{"key":"ty","value":"j"},{"key":"te","value":"\\"echo slow >> $YAKAN_HOME/marks; n=0; until [ -e $YAKAN_HOME/go ] || [ $((n += 1)) -gt 1200 ]; do sleep 0.1; done; exit 4\\""},{"key":"wth","value":"0"},{"key":"tho","value":"5"}]},{"name":"last","mode":"","owner":"","resourceGroup":"","parameters":[{"key":"ty","value":"j"},{"key":"te","value":"\\"echo last ?AJS2SITE? >> $YAKAN_HOME/marks\\""}]}]}');
insert into definitions overriding system value values ('AJSROOT1', 'Zoz2wdvktgntPdi9En6hrSQlw_ocsi0qkZtPDfh0p9c', E'{"name":"planned","mode":"","owner":"","resourceGroup":"","parameters":[{"key":"ty","value":"n"},{"key":"sd","value":"2036/01/06"},{"key":"st","value":"22:00"},{"key":"cy","value":"(1,w)"},{"key":"sh","value":"af"},{"key":"el","value":"close,j,+80+48"}],"children":[{"name":"close","mode":"","owner":"","resourceGroup":"","parameters":[{"key":"ty","value":"j"},{"key":"te","value":"\\"true\\""}]}]}');
delete from dispatches;
insert into dispatches overriding system value values ('AJSROOT1', 'AJSROOT1.A102.2.mxx5wzz0', '{"execId":"@A102","path":"/bank/night/slow","attemptId":"AJSROOT1.A102.2.mxx5wzz0","serial":2,"destination":{"kind":"agent","name":"@SYSTEM"},"task":{"kind":"process","platform":"unix","command":{"text":"echo slow >> $YAKAN_HOME/marks; n=0; until [ -e $YAKAN_HOME/go ] || [ $((n += 1)) -gt 1200 ]; do sleep 0.1; done; exit 4","environment":[]},"user":{"name":"root","host":"vm","isServiceOwner":true},"macros":{"AJS2SITE":"osaka"},"priority":1,"variables":{"AJSENV":"YES","AJSPRE_ST":"n","AJSPRE_RC":"0","AJSNETNAME":"/bank/night","AJSJOBNAME":"/bank/night/slow","AJSHOST":"vm","AJS_AJSCONF":"AJSROOT1","AJSEXDATE":"2026/12/21","AJSEXECID":"@A102","JP1JobID":"3","JP1_USERNAME":"root"}},"started":true,"placement":{"host":"@SYSTEM","agent":"@SYSTEM","home":"vm-8cf0e847ba02"}}');
delete from event_counter;
insert into event_counter overriding system value values ('true', '4');
delete from events;
insert into events overriding system value values ('1', '16640', '2026-12-21 10:59:05.527+00', NULL, '{"id":16640,"issuedAt":1797850745527,"source":{"host":"vm"},"message":"KAVS0200-I The scheduler service started. (name: AJSROOT1)","attributes":{"SEVERITY":"Information","PRODUCT_NAME":"/HITACHI/JP1/AJS2","OBJECT_TYPE":"SERVICE","OBJECT_NAME":"AJSROOT1","ROOT_OBJECT_TYPE":"SERVICE","ROOT_OBJECT_NAME":"AJSROOT1","OBJECT_ID":"AJSROOT1","OCCURRENCE":"START","YAKAN_OCCASION":"service-started"},"origin":{"service":"AJSROOT1","attempts":0}}');
insert into events overriding system value values ('2', '4660', '2026-12-21 10:59:08.002+00', NULL, '{"id":4660,"message":"保存されたイベント","attributes":{},"source":{"host":"vm","user":"root","group":"root","userId":0,"groupId":0,"processId":30821,"address":"127.0.0.1"},"issuedAt":1797850748002}');
insert into events overriding system value values ('3', '16649', '2026-12-21 10:59:08.558+00', NULL, '{"id":16649,"issuedAt":1797850748558,"source":{"host":"vm"},"message":"KAVS0269-W The job ended with a warning. (name: AJSROOT1:/bank/ended/report:@A101, status: warning, code: 3, host: @SYSTEM)","unit":{"service":"AJSROOT1","path":"/bank/ended/report"},"attributes":{"SEVERITY":"Warning","USER_NAME":"root","PRODUCT_NAME":"/HITACHI/JP1/AJS2","OBJECT_TYPE":"JOB","OBJECT_NAME":"AJSROOT1:/bank/ended/report","ROOT_OBJECT_TYPE":"JOBNET","ROOT_OBJECT_NAME":"AJSROOT1:/bank/ended","OBJECT_ID":"AJSROOT1:/bank/ended/report","OCCURRENCE":"END","START_TIME":"1797850748","END_TIME":"1797850748","RESULT_CODE":"3","A0":"AJSROOT1:/bank","A1":"ended","A2":"report","A3":"@A101","YAKAN_OCCASION":"job-warning","YAKAN_EXECUTION_DATE":"2026-12-21","YAKAN_STATUS":"warning","YAKAN_ATTEMPT":"AJSROOT1.A101.0.mxx5wzqa"},"origin":{"service":"AJSROOT1","attempts":1}}');
insert into events overriding system value values ('4', '16648', '2026-12-21 10:59:08.558+00', NULL, '{"id":16648,"issuedAt":1797850748558,"source":{"host":"vm"},"message":"KAVS0268-W The jobnet ended with a warning. (name: AJSROOT1:/bank/ended:@A101, status: warning)","unit":{"service":"AJSROOT1","path":"/bank/ended"},"attributes":{"SEVERITY":"Warning","USER_NAME":"root","PRODUCT_NAME":"/HITACHI/JP1/AJS2","OBJECT_TYPE":"JOBNET","OBJECT_NAME":"AJSROOT1:/bank/ended","ROOT_OBJECT_TYPE":"JOBNET","ROOT_OBJECT_NAME":"AJSROOT1:/bank/ended","OBJECT_ID":"AJSROOT1:/bank/ended","OCCURRENCE":"END","START_TIME":"1797850748","END_TIME":"1797850748","A0":"AJSROOT1:/bank","A1":"ended","A3":"@A101","YAKAN_OCCASION":"jobnet-warning","YAKAN_EXECUTION_DATE":"2026-12-21","YAKAN_STATUS":"warning"},"origin":{"service":"AJSROOT1","attempts":1}}');
delete from execution_agents;
delete from homes;
insert into homes overriding system value values ('vm-8cf0e847ba02', '1', '{AJSROOT1}', E'{"near":{"url":"http://127.0.0.1:40431"},"commandTokenHash":"YVOrYfhi6C-nPgdP5Ea61d3W67bfbzunUSLYqTnFXio","agentTokenHash":"Hs7TS__F6Fbeg5uRy9MBlYIbbHmM6MEPBEY0y91TWvI","jobKey":"-----BEGIN PUBLIC KEY-----\\nMCowBQYDK2VwAyEAXFk8IjA40+gu4sOZRQ2GBsrwbDn0BovVkw32/kkIb0I=\\n-----END PUBLIC KEY-----\\n","machine":"vm"}');
delete from migrations;
insert into migrations overriding system value values ('1', '0001_services_and_runs.sql', '2026-12-21 10:59:04.391314+00');
insert into migrations overriding system value values ('2', '0002_agents.sql', '2026-12-21 10:59:04.391314+00');
insert into migrations overriding system value values ('3', '0003_users.sql', '2026-12-21 10:59:04.391314+00');
insert into migrations overriding system value values ('4', '0004_pools.sql', '2026-12-21 10:59:04.391314+00');
insert into migrations overriding system value values ('5', '0005_queues.sql', '2026-12-21 10:59:04.391314+00');
insert into migrations overriding system value values ('6', '0006_events.sql', '2026-12-21 10:59:04.391314+00');
insert into migrations overriding system value values ('7', '0007_actions.sql', '2026-12-21 10:59:04.391314+00');
insert into migrations overriding system value values ('8', '0008_homes.sql', '2026-12-21 10:59:04.391314+00');
insert into migrations overriding system value values ('9', '0009_console_sessions.sql', '2026-12-21 10:59:04.391314+00');
insert into migrations overriding system value values ('10', '0010_audit_by_unit.sql', '2026-12-21 10:59:04.391314+00');
delete from outputs;
insert into outputs overriding system value values ('AJSROOT1.A101.0.mxx5wzqa', 'AJSROOT1', '@A101', 'false');
insert into outputs overriding system value values ('AJSROOT1.A102.1.mxx5wzx7', 'AJSROOT1', '@A102', 'false');
insert into outputs overriding system value values ('AJSROOT1.A102.2.mxx5wzz0', 'AJSROOT1', '@A102', 'false');
delete from queued_jobs;
delete from queues;
delete from registrations;
insert into registrations overriding system value values ('AJSROOT1', '/bank/planned', '{"path":"/bank/planned","entry":{"user":"root","isServiceOwner":true,"at":1797850748172,"day":20808,"macros":{},"skipIfMissed":false},"plan":{"method":"planned","entry":{"user":"root","isServiceOwner":true,"at":1797850748172,"day":20808,"macros":{},"skipIfMissed":false},"after":1797778799999,"nextRun":"@A100"}}');
insert into registrations overriding system value values ('AJSROOT1', '/bank/ended', '{"path":"/bank/ended","entry":{"user":"root","isServiceOwner":true,"at":1797850748386,"day":20808,"macros":{},"skipIfMissed":false}}');
insert into registrations overriding system value values ('AJSROOT1', '/bank/night', '{"path":"/bank/night","entry":{"user":"root","isServiceOwner":true,"at":1797850748635,"day":20808,"macros":{"AJS2SITE":"osaka"},"skipIfMissed":false}}');
delete from releases;
delete from runs;
insert into runs overriding system value values ('AJSROOT1', '@A100', '/bank/planned', 'time-wait', NULL, '{"execId":"@A100","path":"/bank/planned","method":"planned","registeredBy":"root","isServiceOwner":true,"registeredAt":1797850748172,"executionDay":24112,"numberInDay":1,"occurrence":{"executionDay":24112,"ruleDay":24112,"at":2083323600000,"rule":1,"shifted":true},"expiresAt":2083417200000,"skipIfMissed":false,"macros":{},"root":{"status":"time-wait","scheduledAt":2083323600000,"rule":1}}');
insert into runs overriding system value values ('AJSROOT1', '@A101', '/bank/ended', 'warning', 'P9aFTQ4IV7WCMegNJsKEgxku1CYX0mLgkWlf-oN5V_8', '{"execId":"@A101","path":"/bank/ended","method":"immediate","registeredBy":"root","isServiceOwner":true,"registeredAt":1797850748386,"executionDay":20808,"numberInDay":1,"expiresAt":1797951600000,"skipIfMissed":false,"macros":{},"root":{"status":"warning","scheduledAt":1797850748386,"endedAt":1797850748558,"startedAt":1797850748386},"order":0}');
insert into runs overriding system value values ('AJSROOT1', '@A102', '/bank/night', 'running', 'E-J52T_776Vfr_NNttb3uPOdIKIji25WyT-Ms0F5_OI', '{"execId":"@A102","path":"/bank/night","method":"immediate","registeredBy":"root","isServiceOwner":true,"registeredAt":1797850748635,"executionDay":20808,"numberInDay":1,"expiresAt":1797951600000,"skipIfMissed":false,"macros":{"AJS2SITE":"osaka"},"root":{"status":"running","scheduledAt":1797850748635,"startedAt":1797850748635},"order":1}');
delete from scheduler_log;
insert into scheduler_log overriding system value values ('1', 'AJSROOT1', '2026-12-21 10:59:05.527+00', 'service-started', NULL, NULL, '{"occasion":"service-started","at":1797850745527}');
insert into scheduler_log overriding system value values ('2', 'AJSROOT1', '2026-12-21 10:59:08.386+00', 'jobnet-started', '/bank/ended', '2026-12-21', '{"occasion":"jobnet-started","at":1797850748386,"execId":"@A101","path":"/bank/ended","executionDay":20808}');
insert into scheduler_log overriding system value values ('3', 'AJSROOT1', '2026-12-21 10:59:08.558+00', 'job-started', '/bank/ended/report', '2026-12-21', '{"occasion":"job-started","at":1797850748558,"execId":"@A101","path":"/bank/ended/report","executionDay":20808,"agent":"@SYSTEM","jobNumber":1}');
insert into scheduler_log overriding system value values ('4', 'AJSROOT1', '2026-12-21 10:59:08.558+00', 'job-warning', '/bank/ended/report', '2026-12-21', '{"occasion":"job-warning","at":1797850748558,"execId":"@A101","path":"/bank/ended/report","executionDay":20808,"status":"warning","code":3,"agent":"@SYSTEM","jobNumber":1}');
insert into scheduler_log overriding system value values ('5', 'AJSROOT1', '2026-12-21 10:59:08.558+00', 'jobnet-warning', '/bank/ended', '2026-12-21', '{"occasion":"jobnet-warning","at":1797850748558,"execId":"@A101","path":"/bank/ended","executionDay":20808,"status":"warning"}');
insert into scheduler_log overriding system value values ('6', 'AJSROOT1', '2026-12-21 10:59:08.635+00', 'jobnet-started', '/bank/night', '2026-12-21', '{"occasion":"jobnet-started","at":1797850748635,"execId":"@A102","path":"/bank/night","executionDay":20808}');
insert into scheduler_log overriding system value values ('7', 'AJSROOT1', '2026-12-21 10:59:08.7+00', 'job-started', '/bank/night/first', '2026-12-21', '{"occasion":"job-started","at":1797850748700,"execId":"@A102","path":"/bank/night/first","executionDay":20808,"agent":"@SYSTEM","jobNumber":2}');
insert into scheduler_log overriding system value values ('8', 'AJSROOT1', '2026-12-21 10:59:08.7+00', 'job-normal', '/bank/night/first', '2026-12-21', '{"occasion":"job-normal","at":1797850748700,"execId":"@A102","path":"/bank/night/first","executionDay":20808,"status":"normal","code":0,"agent":"@SYSTEM","jobNumber":2,"tookMs":26}');
insert into scheduler_log overriding system value values ('9', 'AJSROOT1', '2026-12-21 10:59:08.785+00', 'job-started', '/bank/night/slow', '2026-12-21', '{"occasion":"job-started","at":1797850748785,"execId":"@A102","path":"/bank/night/slow","executionDay":20808,"agent":"@SYSTEM","jobNumber":3}');
delete from service_messages;
delete from services;
insert into services overriding system value values ('AJSROOT1', '1', '{"running":true,"suppressed":false,"execIds":3,"runOrders":2,"attempts":3,"startedAt":1797850745527}', '13544882-4577-4d48-a814-b2b0a2c6aa46');
delete from timers;
insert into timers overriding system value values ('AJSROOT1', 'start:@A100:/bank/planned', '{"kind":"start","execId":"@A100","path":"/bank/planned","dueAt":2083323600000}');
delete from unit_runs;
insert into unit_runs overriding system value values ('AJSROOT1', '@A101', '/bank/ended/report', '{"status":"warning","code":3,"attempts":[{"id":"AJSROOT1.A101.0.mxx5wzqa","jobNumber":1,"agent":"@SYSTEM","submittedAt":1797850748386,"host":"vm","startedAt":1797850748498,"launched":{"command":"echo 締め処理; exit 3","user":"root","folder":"/tmp/stored-home-8iUSjC"},"endedAt":1797850748539,"status":"warning","code":3}],"startedAt":1797850748498,"endedAt":1797850748539}');
insert into unit_runs overriding system value values ('AJSROOT1', '@A102', '/bank/night/first', '{"status":"normal","code":0,"attempts":[{"id":"AJSROOT1.A102.1.mxx5wzx7","jobNumber":2,"agent":"@SYSTEM","submittedAt":1797850748635,"macros":{"AJS2SITE":"osaka"},"host":"vm","startedAt":1797850748670,"launched":{"command":"echo first >> $YAKAN_HOME/marks","user":"root","folder":"/tmp/stored-home-8iUSjC"},"endedAt":1797850748696,"status":"normal","code":0}],"startedAt":1797850748670,"endedAt":1797850748696}');
insert into unit_runs overriding system value values ('AJSROOT1', '@A102', '/bank/night/slow', '{"status":"running","attempts":[{"id":"AJSROOT1.A102.2.mxx5wzz0","jobNumber":3,"agent":"@SYSTEM","submittedAt":1797850748700,"macros":{"AJS2SITE":"osaka"},"host":"vm","startedAt":1797850748732,"launched":{"command":"echo slow >> $YAKAN_HOME/marks; n=0; until [ -e $YAKAN_HOME/go ] || [ $((n += 1)) -gt 1200 ]; do sleep 0.1; done; exit 4","user":"root","folder":"/tmp/stored-home-8iUSjC"}}],"startedAt":1797850748732}');
delete from unit_statistics;
insert into unit_statistics overriding system value values ('AJSROOT1', '/bank/night/first', '1', '26');
delete from units;
insert into units overriding system value values ('AJSROOT1', '/', '7_bdGwlh90T1Rzt10Mh-PsK4lbNN7EsIyEejz66qMhs', '2026-12-21 10:59:06.064157+00');
insert into units overriding system value values ('AJSROOT1', '/bank', 'hN5-s2y0-jZ2IL8eBFuOMI85oBiHEJXdyFApyFQmjJw', '2026-12-21 10:59:06.064157+00');
insert into units overriding system value values ('AJSROOT1', '/bank/ended', 'P9aFTQ4IV7WCMegNJsKEgxku1CYX0mLgkWlf-oN5V_8', '2026-12-21 10:59:06.064157+00');
insert into units overriding system value values ('AJSROOT1', '/bank/night', 'E-J52T_776Vfr_NNttb3uPOdIKIji25WyT-Ms0F5_OI', '2026-12-21 10:59:06.064157+00');
insert into units overriding system value values ('AJSROOT1', '/bank/planned', 'Zoz2wdvktgntPdi9En6hrSQlw_ocsi0qkZtPDfh0p9c', '2026-12-21 10:59:06.064157+00');
delete from user_levels;
insert into user_levels overriding system value values ('sato', '*', 'JP1_AJS_Operator');
delete from user_tokens;
delete from users;
insert into users overriding system value values ('sato', '$scrypt$ln=15,r=8,p=3$D3siPqxART_XV3HRk9zwbg$5mVMinIGYxFb_uqwBnWoR4u3mxgKZdkd7kjtCjtLUz4', '2026-12-21 10:59:07.475+00');
select setval('scheduler_log_id_seq', 9);
select setval('audit_id_seq', 5);
select setval('homes_serial_seq', 1);
