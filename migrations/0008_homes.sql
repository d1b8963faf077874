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
