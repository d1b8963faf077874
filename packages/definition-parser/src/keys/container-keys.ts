import type { Priority } from '@yakan/core-model';
import { DEFINITION_LIMITS } from '../limits.ts';
import {
  CYCLE,
  DAYS_FROM_START,
  DEADLINE,
  MONITORING_COUNT,
  MONITORING_END,
  START_TIME,
  TWO_DAYS_OF_MINUTES,
} from '../values/rule-values.ts';
import { START_DATE } from '../values/start-date.ts';
import { BASE_DAY, clockTime, DATE, WEEKDAY } from '../values/time-values.ts';
import { FULL_NAME, RELATION, UNIT_NAME } from '../values/name-values.ts';
import { choice, either, integer, oneOf, refine, text, word, YES_NO } from '../values/value-syntax.ts';
import { defineKeys } from './key.ts';
import { JOBNETS } from './kind-sets.ts';

const CALENDAR_DAY = either(DATE, WEEKDAY);
function priorityOfNice(nice: number): Priority {
  if (nice === 0) return 3;
  if (nice < 0) return nice < -10 ? 1 : 2;
  return nice > 10 ? 5 : 4;
}

// prettier-ignore
export const GROUP_KEYS = defineKeys(['job-group'], {
  gty: { syntax: choice({ p: 'planning', n: 'ordinary' }), default: 'n', meaning: 'Planning group or ordinary job group.' },
  op: { syntax: CALENDAR_DAY, occurs: 'repeated', meaning: 'An open date or weekday.' },
  cl: { syntax: CALENDAR_DAY, occurs: 'repeated', meaning: 'A closed date or weekday.' },
  sdd: { syntax: BASE_DAY, meaning: 'Base day, on which the business month starts. Inherited; else 1.' },
  md: {
    syntax: choice({ th: 'this', ne: 'next' }),
    meaning: 'Name a business month after the month it starts in, or the next. Inherited; else th.',
  },
  stt: { syntax: clockTime(23), meaning: 'Base time, at which the business day starts. Inherited; else 00:00.' },
});

// prettier-ignore
export const RULE_KEYS = defineKeys(JOBNETS, {
  sd: { syntax: START_DATE, occurs: 'per-rule', default: 'en', meaning: 'First execution date.' },
  st: { syntax: START_TIME, occurs: 'per-rule', default: '+00:00', meaning: 'Start time; + counts from the base time.' },
  sy: { syntax: DEADLINE, occurs: 'per-rule', meaning: 'Deadline for the start.' },
  ey: { syntax: DEADLINE, occurs: 'per-rule', meaning: 'Deadline for the end.' },
  ln: {
    syntax: integer(1, DEFINITION_LIMITS.scheduleRules), occurs: 'per-rule',
    meaning: "The parent's rule that this rule is tied to; by default the one of the same number.",
  },
  cy: { syntax: CYCLE, occurs: 'per-rule', meaning: 'Processing cycle.' },
  sh: {
    syntax: choice({ be: 'before', af: 'after', ca: 'cancel', no: 'run-anyway' }), occurs: 'per-rule', default: 'ca',
    meaning: 'On a closed day: run earlier, run later, cancel, or run anyway.',
  },
  shd: { syntax: integer(1, 31), occurs: 'per-rule', default: '2', meaning: 'How many days a run may be moved.' },
  cftd: { syntax: DAYS_FROM_START, occurs: 'per-rule', default: 'no', meaning: 'Further offset, in open days or in days.' },
  wc: {
    syntax: MONITORING_COUNT, occurs: 'per-rule', default: 'no',
    meaning: 'How many times the start condition may fire.',
  },
  wt: {
    syntax: MONITORING_END, occurs: 'per-rule', default: 'no',
    meaning: 'When monitoring of the start condition ends.',
  },
});

// prettier-ignore
export const JOBNET_KEYS = defineKeys(JOBNETS, {
  ar: { syntax: RELATION, occurs: 'repeated', meaning: 'A relation; con ties a judgment job to its dependent unit.' },
  ed: { syntax: DATE, meaning: 'Last date of the schedule.' },
  jc: { syntax: FULL_NAME, meaning: 'Job group whose calendar is used, in place of the enclosing one.' },
  ejn: { syntax: UNIT_NAME, meaning: 'Do not run on days when this sibling jobnet is scheduled.' },
  de: { syntax: YES_NO, meaning: "Follow the parent's schedule; by default, when there is no sd." },
  rg: { syntax: integer(1, 999), default: '1', meaning: 'Generations kept.' },
  ni: { syntax: refine(integer(-39, 39), priorityOfNice), meaning: 'Priority as a nice value. The later of pr and ni counts.' },
  ha: {
    syntax: choice({ y: 'always', w: 'after-warning', a: 'after-abnormal', n: 'never' }), default: 'n',
    meaning: 'Hold always, after a warning or abnormal run, after an abnormal run, or never.',
  },
  cd: {
    syntax: choice({ no: 'service', un: 'unlimited', 1: 1, 2: 2 }), default: 'no',
    meaning: "Days for which a waiting root jobnet may still start; no takes the service's setting.",
  },
  ms: { syntax: oneOf('sch', 'mlt'), default: 'sch', meaning: 'Skip a run that the next one overtakes, or make every run.' },
  mp: { syntax: YES_NO, default: 'n', meaning: 'Generations may run at the same time.' },
  fd: { syntax: TWO_DAYS_OF_MINUTES, meaning: 'Minutes after which the jobnet counts as delayed.' },
  rh: { syntax: text(255), kinds: ['remote-jobnet'], meaning: 'The peer that runs the remote jobnet.' },
});

// prettier-ignore
export const CONNECTION_KEYS = defineKeys(['job-group', ...JOBNETS, 'connector'], {
  ncl: { syntax: YES_NO, default: 'n', kinds: ['job-group', ...JOBNETS], meaning: 'A jobnet connector controls the run order.' },
  ncn: { syntax: FULL_NAME, kinds: ['job-group', ...JOBNETS], meaning: 'That jobnet connector.' },
  ncs: { syntax: YES_NO, default: 'n', kinds: ['job-group', ...JOBNETS], meaning: 'Wait until the connector starts.' },
  ncr: { syntax: FULL_NAME, kinds: ['connector'], meaning: 'Root jobnet or planning group to connect to.' },
  ncex: { syntax: YES_NO, default: 'n', meaning: 'The other end is in another scheduler service.' },
  nchn: { syntax: text(255), meaning: 'Host of the other end.' },
  ncsv: { syntax: word(30), meaning: 'Scheduler service of the other end.' },
});

// prettier-ignore
export const START_CONDITION_KEYS = defineKeys(['start-condition'], {
  cond: { syntax: oneOf('and', 'or'), default: 'and', meaning: 'All events are needed, or any one.' },
  mcs: {
    syntax: choice({ m: 'monitor', w: 'wait', s: 'skip' }), default: 'm',
    meaning: 'While an earlier generation is monitoring: monitor too, wait, or skip.',
  },
  cgs: { syntax: YES_NO, default: 'y', meaning: 'Keep a generation that fires during a run waiting.' },
  ab: {
    syntax: choice({ exec: 'execute', hold: 'hold', stop: 'stop' }), default: 'exec',
    meaning: 'After an abnormal run: go on, hold later generations, or stop monitoring.',
  },
});

export const MANAGER_KEYS = defineKeys(['manager-group', 'manager-jobnet'], {
  mh: { syntax: text(255), meaning: 'The other manager host.' },
  mu: { syntax: word(1024), meaning: 'The unit on that host.' },
});
