export * from './actions/action-results.ts';
export * from './actions/action-state.ts';
export * from './agents/agent-directory.ts';
export { loadSnapshot } from './backup/load-snapshot.ts';
export * from './backup/read-snapshot.ts';
export { reviseServices } from './backup/restored-services.ts';
export { checkDatabase, connect, isReachable, OLDEST_MAJOR } from './connection/connect.ts';
export { latestSchemaVersion, migrate, schemaVersion } from './connection/migrate.ts';
export { poolsByTransaction } from './connection/pooler.ts';
export { serverFacts } from './connection/server-facts.ts';
export * from './history/audit.ts';
export * from './history/events.ts';
export * from './history/housekeeping.ts';
export * from './history/unit-statistics.ts';
export * from './history/scheduler-log.ts';
export * from './history/outputs.ts';
export * from './history/troubles.ts';
export { unitUpdates } from './history/unit-updates.ts';
export { dropOldLedgerMonths } from './ledger/months.ts';
export * from './ledger/read-ledger.ts';
export type * from './ledger/records.ts';
export { usualDurations } from './ledger/usual-durations.ts';
export type { Database, Schema } from './schema.ts';
export { type Commit, commit, CommitInDoubt } from './service/commit.ts';
export * from './service/load.ts';
export { ownedByAnother, type Ownership, takeOwnership } from './standby/ownership.ts';
export {
  deleteRequestKeysBefore,
  findRequestKey,
  type KeyedRequest,
  saveOutcome,
} from './service/request-keys.ts';
export * from './standby/homes.ts';
export { Lease, standingBy, type Term } from './standby/lease.ts';
export * from './users/console-sessions.ts';
export { hasManagers } from './standby/locks.ts';
export * from './users/user-tokens.ts';
export {
  deleteGrant,
  deleteUser,
  insertGrants,
  insertUser,
  listUsers,
  lockPasswordHash,
  readPasswordHash,
  updatePasswordHash,
} from './users/users.ts';
export { DeepSocket, MAX_SOCKET_PATH_BYTES } from './connection/unix-socket.ts';
