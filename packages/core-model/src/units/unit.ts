import type { GroupCalendar } from '../schedule/calendar.ts';
import type { Schedule } from '../schedule/schedule-rule.ts';
import type { ActionJob } from './action-jobs.ts';
import type { DispatchedJob } from './dispatched-jobs.ts';
import type { EventJob } from './event-jobs.ts';
import type { JudgmentJob, OrJob } from './flow-jobs.ts';
import type { Connector, ManagerUnit, OpaqueUnit, OrderControl, Relation } from './links.ts';
import type { PassingInformationJob, ProcessJob } from './standard-jobs.ts';
import type { FlowUnitBase, UnitBase } from './unit-base.ts';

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

export type Job =
  ProcessJob | PassingInformationJob | DispatchedJob | JudgmentJob | OrJob | EventJob | ActionJob;

export type Unit = JobGroup | Jobnet | StartCondition | Connector | ManagerUnit | OpaqueUnit | Job;

export type UnitKind = Unit['kind'];

export function isJobnet(unit: Unit): unit is Jobnet {
  return unit.kind === 'jobnet' || unit.kind === 'remote-jobnet';
}

export function isJob(unit: Unit): unit is Job {
  return unit.kind.endsWith('-job');
}

export function childrenOf(unit: Unit): readonly Unit[] {
  return 'children' in unit ? unit.children : [];
}
