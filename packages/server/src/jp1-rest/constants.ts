import { type Deadline, type Hold, type Status, type Unit, UNIT_KINDS } from '@yakan/core-model';
import type { Delay } from '@yakan/scheduler';

export function unitTypeOf(unit: Unit, isRoot: boolean): string {
  if (unit.kind === 'job-group' && unit.planning) return 'PLNGROUP';
  return (isRoot ? 'ROOT' : '') + UNIT_KINDS[unit.kind].restName;
}

/** The API has no constants for the `-W` and `-WR` forms. */
export const STATUSES: Readonly<Record<Status, string>> = {
  'no plan': 'NOPLAN',
  'time-wait': 'TIMEWAIT',
  'term-wait': 'TERMWAIT',
  holding: 'HOLDING',
  'condition-wait': 'CONDITIONWAIT',
  'exec-wait': 'EXECWAIT',
  queuing: 'QUEUING',
  running: 'RUNNING',
  'WA-cont': 'WACONT',
  'AB-cont': 'ABCONT',
  monitoring: 'MONITORING',
  normal: 'NORMAL',
  'normal-false': 'NORMALFALSE',
  bypass: 'BYPASS',
  'monitor-normal': 'MONITORNORMAL',
  'unexec-monitor': 'UNEXECMONITOR',
  'monitor-intrpt': 'MONITORINTRPT',
  warning: 'WARNING',
  abnormal: 'ABNORMAL',
  'invalid-seq': 'INVALIDSEQ',
  interrupt: 'INTERRUPT',
  kill: 'KILL',
  fail: 'FAIL',
  unknown: 'UNKNOWN',
  'exec-deffer': 'EXECDEFFER',
  shutdown: 'SHUTDOWN',
  'monitor-close': 'MONITORCLOSE',
  'abnormal-WR': 'ABNORMAL',
  'kill-WR': 'KILL',
  'fail-WR': 'FAIL',
  'unknown-WR': 'UNKNOWN',
  unexec: 'UNEXEC',
  'unexec-W': 'UNEXEC',
};

/** Values of the `status` filter only. They do not follow the classes of the engine. */
export const STATUS_GROUPS: Readonly<Record<string, readonly string[]>> = {
  GRP_WAIT: ['TIMEWAIT', 'TERMWAIT', 'EXECWAIT', 'QUEUING', 'CONDITIONWAIT'],
  GRP_RUN: ['RUNNING', 'WACONT', 'ABCONT', 'MONITORING'],
  GRP_ABNORMAL: ['ABNORMAL', 'INVALIDSEQ', 'INTERRUPT', 'KILL', 'FAIL', 'UNKNOWN', 'MONITORCLOSE'],
  GRP_NORMAL: ['NORMAL', 'NORMALFALSE', 'UNEXECMONITOR', 'MONITORINTRPT', 'MONITORNORMAL'],
};

export const HOLDS: Readonly<Record<Hold, string>> = {
  never: 'NO',
  always: 'YES',
  'after-abnormal': 'YES_ERR',
  'after-warning': 'YES_WAR',
};

export const DEADLINE_ORIGINS = {
  ABSOLUTE: 'midnight',
  ROOT: 'root',
  TOP: 'parent',
  OWN: 'self',
} as const satisfies Record<string, Deadline['from']>;

export function yesOrNo(value: boolean): 'YES' | 'NO' {
  return value ? 'YES' : 'NO';
}

/** `NONE` where there is no unit to tell of. */
export function delayFlags(delays: readonly Delay[] | undefined): Record<string, string> {
  const has = (delay: Delay): string => (delays ? yesOrNo(delays.includes(delay)) : 'NONE');
  return {
    startDelayStatus: has('start'),
    nestStartDelayStatus: has('nested-start'),
    endDelayStatus: has('end'),
    nestEndDelayStatus: has('nested-end'),
  };
}
