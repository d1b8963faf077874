import type { Instant, UnitPath } from '@yakan/core-model';

/** Who did what, and when. Written in the commit of the change itself. */
export interface AuditRecord {
  readonly at: Instant;
  readonly user: string;
  readonly operation: string;
  readonly target?: UnitPath;
  readonly details: object;
}
