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
