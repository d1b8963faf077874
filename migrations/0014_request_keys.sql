-- The requests that came with a key and changed something, each written in the commit of its change.
create table request_keys (
  user_name text not null,
  key text not null,
  service text not null,
  at timestamptz not null,
  -- A hash of the operation and its body.
  fingerprint text not null,
  -- The answer or the error. Null while a request that takes several commits is under way.
  outcome json,
  primary key (user_name, key)
);
