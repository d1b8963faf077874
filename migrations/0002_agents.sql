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
