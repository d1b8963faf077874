-- The destinations of flexible jobs under which hosts come and go. Their members are in agent_hosts.
create table agent_pools (
  name text primary key,
  body json not null
);
