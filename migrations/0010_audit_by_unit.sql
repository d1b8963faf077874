-- A unit's audit trail: the records that target it, and those that may name it among changed definitions.
create index audit_by_target on audit (target);
create index audit_of_definitions on audit (id) where operation like 'units/%';
