export type { ErrorBody } from './api/errors.ts';
export type { Outcomes } from './api/operation.ts';
export type { Api } from './api/operations.ts';
export type { SavedRegistration } from './api/registrations/export.ts';
export type { ListedRunJson } from './api/registrations/listed-run.ts';
export { type Disarmed, disarmRestored } from './restore/disarm.ts';
export { type ManagerOptions, type RunningManager, startManager } from './start-manager.ts';
export type { Detail, Listing, ShownGeneration, ShownUnit, ShownWait } from './listing/records.ts';
export type { Peer } from './remote/peer.ts';
