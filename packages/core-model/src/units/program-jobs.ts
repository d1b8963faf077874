import type { ActionJobBase } from './action-jobs.ts';
import type { StandardJobBase } from './standard-jobs.ts';
import type { JobFiles } from './unit-base.ts';
import { type KindThatRuns, UNIT_KINDS } from './unit-types.ts';
import type { Unit } from './unit.ts';

/** A job that is a process on an agent. */
export type ProgramJob = Extract<Unit, { kind: KindThatRuns<'command' | 'built-in'> }>;

/** A job whose program is Yakan's own. */
export type BuiltInJob = Extract<Unit, { kind: KindThatRuns<'built-in'> }>;

type CommonMember = keyof StandardJobBase | keyof ActionJobBase | 'stdout' | 'stderr';

/** For each built-in job, the part of its definition that its program works from. */
export type BuiltIns = { [Job in BuiltInJob as Job['kind']]: Omit<Job, CommonMember> };
export type BuiltIn = BuiltIns[keyof BuiltIns];

// prettier-ignore
const COMMON_MEMBERS: Readonly<Record<CommonMember, true>> = {
  name: true, type: true, recovery: true, comment: true, source: true, hold: true, wait: true, agent: true,
  priority: true, expectedMinutes: true, endJudgment: true, retry: true, timeoutMinutes: true, osUser: true,
  runAs: true, platform: true, queueless: true, stdout: true, stderr: true,
};

export function isProgramJob(unit: Unit): unit is ProgramJob {
  return UNIT_KINDS[unit.kind].runs === 'command' || isBuiltInJob(unit);
}

export function isBuiltInJob(unit: Unit): unit is BuiltInJob {
  return UNIT_KINDS[unit.kind].runs === 'built-in';
}

export function builtInOf(job: BuiltInJob): BuiltIn {
  return Object.fromEntries(Object.entries(job).filter(([member]) => !(member in COMMON_MEMBERS))) as BuiltIn;
}

export function builtInFiles<Kind extends keyof BuiltIns>(job: BuiltIns[Kind] & { kind: Kind }): JobFiles {
  const rows: { [Each in keyof BuiltIns]: { files: (job: BuiltIns[Each]) => JobFiles } } = UNIT_KINDS;
  return rows[job.kind].files(job);
}
