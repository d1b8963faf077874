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
