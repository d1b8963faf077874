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
