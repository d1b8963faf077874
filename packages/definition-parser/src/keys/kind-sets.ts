import { UNIT_TYPES, type UnitFamily, type UnitKind, type UnitTypeKind } from '@yakan/core-model';

const TYPE_KINDS = Object.keys(UNIT_TYPES) as UnitTypeKind[];

function kindsOf(family: UnitFamily): readonly UnitKind[] {
  return TYPE_KINDS.filter((kind) => UNIT_TYPES[kind].family === family);
}

export const ALL_KINDS: readonly UnitKind[] = [...TYPE_KINDS, 'passing-information-job', 'unknown'];
export const JOBNETS = kindsOf('jobnet');
export const CONTAINERS = [...kindsOf('group'), ...JOBNETS];
export const STANDARD_JOBS = kindsOf('standard-job');
export const EVENT_JOBS = kindsOf('event-job');
export const ACTION_JOBS = kindsOf('action-job');
export const PROCESS_JOBS: readonly UnitKind[] = ['unix-job', 'pc-job', 'custom-unix-job', 'custom-pc-job'];
export const BUILT_IN_STANDARD_JOBS = TYPE_KINDS.filter(
  (kind) => STANDARD_JOBS.includes(kind) && UNIT_TYPES[kind].runs === 'built-in',
);

/** The jobs that do work of their own: all but judgment and OR jobs. */
export const WORKING_JOBS: readonly UnitKind[] = [
  ...STANDARD_JOBS,
  'passing-information-job',
  ...EVENT_JOBS,
  ...ACTION_JOBS,
];

export function except(kinds: readonly UnitKind[], ...excluded: readonly UnitKind[]): readonly UnitKind[] {
  return kinds.filter((kind) => !excluded.includes(kind));
}
