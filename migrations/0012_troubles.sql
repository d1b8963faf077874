-- The troubles that have had their event and are not over, so that a restart tells of none again.
create table troubles (
  -- That of its unit, or else the first of its manager.
  service text not null,
  kind text not null,
  key text not null,
  body json not null,
  primary key (service, kind, key)
);

create index scheduler_log_of_monitoring on scheduler_log (at) where occasion = 'monitoring-ended';
