import type { UnitBase } from './unit-base.ts';

/** `ar`. A conditional relation ties a judgment job to its dependent unit. */
export interface Relation {
  readonly from: string;
  readonly to: string;
  readonly kind: 'sequential' | 'conditional';
}

/** `nchn` and `ncsv`, present when `ncex=y`. */
export interface OtherService {
  readonly host?: string;
  readonly service?: string;
}

/** `ncl=y`: the start of this root jobnet, or of this planning group's, is tied to a jobnet connector. */
export interface OrderControl {
  /** `ncn` */
  readonly connector?: string;
  /** `ncs` */
  readonly synchronous: boolean;
  readonly elsewhere?: OtherService;
}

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
