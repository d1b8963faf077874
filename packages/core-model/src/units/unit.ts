import type { ActionJob } from './action-jobs.ts';
import type { JobGroup, Jobnet, StartCondition } from './containers.ts';
import type { FlexibleJob, HttpJob, QueueJob } from './dispatched-jobs.ts';
import type { EventJob } from './event-jobs.ts';
import type { JudgmentJob, OrJob } from './flow-jobs.ts';
import type { Connector, ManagerUnit, OpaqueUnit } from './links.ts';
import type { PassingInformationJob, ProcessJob } from './standard-jobs.ts';

export type Job =
  | ProcessJob
  | PassingInformationJob
  | QueueJob
  | FlexibleJob
  | HttpJob
  | JudgmentJob
  | OrJob
  | EventJob
  | ActionJob;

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
