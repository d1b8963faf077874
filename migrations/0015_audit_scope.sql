-- The resource groups that a record concerned when it was written, and the units that it changed.
alter table audit add column scope json;
