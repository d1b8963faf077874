-- What an attempt had written when it ended, so that missing output does not pass for empty. Null where its agent did not say.
alter table outputs add column stdout_bytes bigint, add column stderr_bytes bigint;

alter table action_results add column event_serial bigint;
-- The operators of json refuse a body that holds \u0000 anywhere.
update action_results set event_serial = coalesce(substring(body::text from '"event":\{"serial":(\d+)')::bigint, 0);
alter table action_results alter column event_serial set not null;
create index action_results_by_event on action_results (event_serial);
