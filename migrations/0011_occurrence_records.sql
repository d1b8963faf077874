-- Which of a root jobnet's occurrences have been dealt with. A row outlives the registration and its generations.
create table occurrence_records (
  service text not null references services,
  path text not null,
  body json not null,
  primary key (service, path)
);
