import type { ErrorCode } from '@yakan/core-model';

export const WARNING_ID = 'KAVS9900-W';

/**
 * JP1 fails with a multiple of 4 from 4 to 124 and does not document which, so the exit codes are Yakan's
 * choice. Three message IDs are JP1's, because scripts look for them. The block KAVS99nn is Yakan's own.
 */
// prettier-ignore
export const FAILURES: Readonly<Record<ErrorCode, { readonly id: string; readonly exitCode: number }>> = {
  'bad-argument':         { id: 'KAVS9901-E', exitCode: 4 },
  'bad-definition':       { id: 'KAVS9902-E', exitCode: 8 },
  'bad-file':             { id: 'KAVS9903-E', exitCode: 8 },
  'bad-setting':          { id: 'KAVS9904-E', exitCode: 8 },
  'unit-not-found':       { id: 'KAVS0161-I', exitCode: 16 },
  'run-not-found':        { id: 'KAVS9905-E', exitCode: 16 },
  'service-not-found':    { id: 'KAVS9906-E', exitCode: 16 },
  'agent-not-found':      { id: 'KAVS9970-E', exitCode: 16 },
  'agent-exists':         { id: 'KAVS9971-E', exitCode: 20 },
  'queue-not-found':      { id: 'KAVS9980-E', exitCode: 16 },
  'queue-exists':         { id: 'KAVS9981-E', exitCode: 20 },
  'job-not-found':        { id: 'KAVS9982-E', exitCode: 16 },
  'output-not-found':     { id: 'KAVS9964-E', exitCode: 16 },
  'action-not-found':     { id: 'KAVS9965-E', exitCode: 16 },
  'trap-not-found':       { id: 'KAVS9956-E', exitCode: 16 },
  'trap-exists':          { id: 'KAVS9957-E', exitCode: 20 },
  'unit-exists':          { id: 'KAVS9907-E', exitCode: 20 },
  'alert-not-found':      { id: 'KAVS9962-E', exitCode: 16 },
  'alert-exists':         { id: 'KAVS9963-E', exitCode: 20 },
  'already-registered':   { id: 'KAVS0681-E', exitCode: 20 },
  'not-registered':       { id: 'KAVS9908-E', exitCode: 20 },
  'wrong-state':          { id: 'KAVS9909-E', exitCode: 20 },
  'stale-version':        { id: 'KAVS9945-E', exitCode: 20 },
  'wrong-unit-type':      { id: 'KAVS9910-E', exitCode: 20 },
  'limit-exceeded':       { id: 'KAVS9911-E', exitCode: 24 },
  'not-authenticated':    { id: 'KAVS9912-E', exitCode: 28 },
  'not-permitted':        { id: 'KAVS0113-E', exitCode: 28 },
  'too-many-attempts':    { id: 'KAVS9930-E', exitCode: 28 },
  'user-not-found':       { id: 'KAVS9931-E', exitCode: 16 },
  'token-not-found':      { id: 'KAVS9932-E', exitCode: 16 },
  'user-exists':          { id: 'KAVS9933-E', exitCode: 20 },
  'key-not-found':        { id: 'KAVS9934-E', exitCode: 16 },
  'not-running':          { id: 'KAVS9913-E', exitCode: 32 },
  'port-in-use':          { id: 'KAVS9914-E', exitCode: 32 },
  'database-unavailable': { id: 'KAVS9915-E', exitCode: 32 },
  'database-full':        { id: 'KAVS9966-E', exitCode: 32 },
  'schema-too-new':       { id: 'KAVS9916-E', exitCode: 32 },
  'connection-lost':      { id: 'KAVS9917-E', exitCode: 36 },
  'internal':             { id: 'KAVS9999-E', exitCode: 124 },
};
