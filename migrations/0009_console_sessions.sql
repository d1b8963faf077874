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
