import { ELEMENT, FULL_NAME, MAP_SIZE, TYPE_CODE } from '../values/name-values.ts';
import { choice, integer, oneOf, text, YES_NO } from '../values/value-syntax.ts';
import { defineKeys, kept } from './key.ts';
import {
  ACTION_JOBS,
  ALL_KINDS,
  BUILT_IN_STANDARD_JOBS,
  CONTAINERS,
  except,
  JOBNETS,
  PROCESS_JOBS,
  WORKING_JOBS,
} from './kind-sets.ts';

// prettier-ignore
export const UNIT_KEYS = defineKeys(ALL_KINDS, {
  ty: { syntax: TYPE_CODE, meaning: 'Unit type.' },
  cm: { syntax: text(80), meaning: 'Comment.' },
  el: { syntax: ELEMENT, occurs: 'repeated', kinds: CONTAINERS, meaning: 'A child and the position of its icon.' },
  sz: { syntax: MAP_SIZE, default: '10x8', kinds: CONTAINERS, meaning: 'Size of the map, in icons.' },
});

// prettier-ignore
export const FLOW_KEYS = defineKeys([...JOBNETS, ...WORKING_JOBS], {
  ex: {
    syntax: text(255), kinds: except([...JOBNETS, ...WORKING_JOBS], 'queue-job', 'passing-information-job'),
    meaning: 'Execution agent or group that runs the job, or the jobs below that name none. On a flexible job, the relay.',
  },
  pr: {
    syntax: choice({ 1: 1, 2: 2, 3: 3, 4: 4, 5: 5 }), kinds: [...JOBNETS, ...PROCESS_JOBS, 'queue-job', ...BUILT_IN_STANDARD_JOBS],
    meaning: 'Priority, 1 being the lowest. Inherited from the enclosing jobnet.',
  },
  eun: { syntax: FULL_NAME, occurs: 'repeated', atMost: 32, meaning: 'A unit whose end is waited for.' },
  mm: { syntax: oneOf('and', 'or'), default: 'and', meaning: 'Wait for all of those units, or for any one.' },
  nmg: { syntax: YES_NO, default: 'n', meaning: 'Start when the awaited unit has no generation.' },
  ega: {
    syntax: choice({ exec: 'start', execdeffer: 'start-if-skipped', none: 'wait' }), default: 'none',
    meaning: 'Whether to start when an awaited jobnet with a start condition ends abnormally.',
  },
  uem: { syntax: YES_NO, default: 'n', meaning: 'Start when the awaited start condition was never met.' },
});

// prettier-ignore
export const JOB_KEYS = defineKeys(WORKING_JOBS, {
  ha: {
    syntax: choice({ y: 'always', n: 'never' }), default: 'n', kinds: [...WORKING_JOBS, 'judgment-job'],
    meaning: 'Hold the job until it is released.',
  },
  etm: {
    syntax: integer(1, 1440), kinds: except(WORKING_JOBS, 'queue-job', 'flexible-job', 'passing-information-job'),
    meaning: 'Minutes after which the job is timed out.',
  },
  fd: {
    syntax: integer(1, 1440), kinds: except(WORKING_JOBS, 'flexible-job'),
    meaning: 'Minutes after which the job counts as delayed.',
  },
  eu: {
    syntax: choice({ ent: 'registrant', def: 'owner' }), default: 'ent',
    meaning: 'Run as the JP1 user who registered the jobnet, or as the owner of the job.',
  },
  jty: {
    syntax: choice({ q: 'queued', n: 'queueless' }), default: 'q', kinds: ['unix-job', 'pc-job', ...ACTION_JOBS],
    meaning: 'Whether the job is queued or queueless.',
    limitation: kept('Every job is queued.'),
  },
});
