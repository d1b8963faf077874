-- Queues belong to the manager as a whole, like the execution agents that serve them.
create table queues (
  name text primary key,
  body json not null
);

-- Submit jobs, and the attempts of QUEUE jobs, by job number. A row outlasts its job for some days.
create table queued_jobs (
  service text not null references services,
  key text not null,
  body json not null,
  primary key (service, key)
);
