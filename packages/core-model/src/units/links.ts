import type { OtherService } from './containers.ts';
import type { UnitBase } from './unit-base.ts';

export interface Connector extends UnitBase {
  readonly kind: 'connector';
  /** `ncr` */
  readonly target?: string;
  readonly elsewhere?: OtherService;
}

/** A pointer for viewing a unit of another manager. */
export interface ManagerUnit extends UnitBase {
  readonly kind: 'manager-group' | 'manager-jobnet';
  /** `mh` */
  readonly host?: string;
  /** `mu` */
  readonly unit?: string;
}

/** A unit whose keys have no known meaning. It is kept as it was written. */
export interface OpaqueUnit extends UnitBase {
  readonly kind: 'host-link' | 'unknown';
}
