import type { GroupCalendar } from '../schedule/calendar.ts';
import type { Schedule } from '../schedule/schedule-rule.ts';
import type { FlowUnitBase, UnitBase } from './unit-base.ts';
import type { Unit } from './unit.ts';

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

export interface JobGroup extends UnitBase {
  readonly kind: 'job-group';
  /** `gty=p` */
  readonly planning: boolean;
  readonly calendar: GroupCalendar;
  readonly orderControl?: OrderControl;
  readonly children: readonly Unit[];
}

export interface Jobnet extends FlowUnitBase {
  readonly kind: 'jobnet' | 'remote-jobnet';
  readonly children: readonly Unit[];
  readonly relations: readonly Relation[];
  readonly schedule: Schedule;
  /** `rg` */
  readonly keptGenerations: number;
  /** `ms=mlt` */
  readonly multiSchedule: boolean;
  /** `mp` */
  readonly concurrent: boolean;
  /** `cd`. Absent means the service's setting. */
  readonly timeoutDays?: 1 | 2 | 'unlimited';
  readonly orderControl?: OrderControl;
  /** `rh` */
  readonly remoteManager?: string;
}

export interface StartCondition extends UnitBase {
  readonly kind: 'start-condition';
  readonly children: readonly Unit[];
  /** `cond` */
  readonly method: 'and' | 'or';
  /** `mcs` */
  readonly whileMonitoring: 'monitor' | 'wait' | 'skip';
  /** `cgs` */
  readonly keepsWaitingGenerations: boolean;
  /** `ab` */
  readonly afterAbnormal: 'execute' | 'hold' | 'stop';
}
