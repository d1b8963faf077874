import { choice, integer, oneOf, refine, text, YES_NO } from '../values/value-syntax.ts';
import { defineKeys, worksOnly } from './key.ts';
import { BUILT_IN_STANDARD_JOBS, PROCESS_JOBS, STANDARD_JOBS } from './kind-sets.ts';

export const HIGHEST_RETURN_CODE = 4_294_967_295;
export const HIGHEST_SIGNED = 2_147_483_647;

const FILE = text(511);
const WRITE_MODE = oneOf('new', 'add');
const WITH_SCRIPT = [...PROCESS_JOBS, 'passing-information-job', 'flexible-job', 'queue-job'] as const;
const WITH_OUTPUT = [...PROCESS_JOBS, ...BUILT_IN_STANDARD_JOBS] as const;
const WITH_THRESHOLDS = [...STANDARD_JOBS, 'passing-information-job'] as const;

const VARIABLE = {
  ...refine(text(20_479), (entry) => {
    const equals = entry.indexOf('=');
    return equals > 0 ? { name: entry.slice(0, equals), value: entry.slice(equals + 1) } : undefined;
  }),
  expected: { en: '"NAME=value" of up to 20479 bytes', ja: '20479 バイト以内の "変数名=値"' },
  example: '"LANG=C"',
};

// prettier-ignore
export const COMMAND_KEYS = defineKeys(PROCESS_JOBS, {
  te: { syntax: text(1023), meaning: 'Command text.' },
  sc: { syntax: FILE, isFile: true, kinds: WITH_SCRIPT, meaning: 'Script or executable file.' },
  prm: { syntax: text(1023), kinds: WITH_SCRIPT, meaning: 'Its parameters. On a passing-information job, -o NAME for each macro variable.' },
  wkp: { syntax: FILE, isFile: true, meaning: 'Working folder.' },
  ev: { syntax: FILE, isFile: true, meaning: 'File of environment variables.' },
  env: {
    syntax: VARIABLE, occurs: 'repeated', kinds: [...PROCESS_JOBS, 'passing-information-job', 'flexible-job'],
    meaning: 'An environment variable. On a passing-information job, AJS2SO_RE_NAME holds a pattern.',
  },
  si: { syntax: FILE, isFile: true, meaning: 'File for standard input.' },
  so: { syntax: FILE, isFile: true, kinds: WITH_OUTPUT, meaning: 'File for standard output.' },
  se: { syntax: FILE, isFile: true, kinds: WITH_OUTPUT, meaning: 'File for standard error.' },
  soa: { syntax: WRITE_MODE, default: 'new', kinds: WITH_OUTPUT, meaning: 'Replace the standard output file, or append.' },
  sea: { syntax: WRITE_MODE, default: 'new', kinds: WITH_OUTPUT, meaning: 'Replace the standard error file, or append.' },
  un: {
    syntax: text(63), kinds: WITH_OUTPUT, meaning: 'OS user who runs the job.',
    limitation: worksOnly('Another OS user than its own needs an agent that runs as root.'),
  },
  cty: {
    syntax: text(16), kinds: ['custom-unix-job', 'custom-pc-job', 'passing-information-job'],
    meaning: 'Class of a custom job. AJSVAR makes a cpj a passing-information job.',
  },
});

// prettier-ignore
export const END_KEYS = defineKeys(STANDARD_JOBS, {
  jd: {
    syntax: choice({ cod: 'threshold', nm: 'always-normal', ab: 'always-abnormal', mdf: 'file-updated', exf: 'file-exists' }),
    default: 'cod', meaning: 'End judgment: by thresholds, always normal, always abnormal, file updated, or file exists.',
  },
  wth: { syntax: integer(0, HIGHEST_SIGNED), kinds: WITH_THRESHOLDS, meaning: 'A return code above this is a warning.' },
  tho: { syntax: integer(0, HIGHEST_SIGNED), default: '0', kinds: WITH_THRESHOLDS, meaning: 'A return code above this is abnormal.' },
  jdf: { syntax: FILE, isFile: true, kinds: [...WITH_OUTPUT, 'flexible-job'], meaning: 'File for the end judgment.' },
  abr: { syntax: YES_NO, default: 'n', meaning: 'Retry after an abnormal end.' },
  rjs: { syntax: integer(1, HIGHEST_RETURN_CODE), meaning: 'Lowest return code that is retried; by default tho + 1.' },
  rje: { syntax: integer(1, HIGHEST_RETURN_CODE), default: String(HIGHEST_RETURN_CODE), meaning: 'Highest return code that is retried.' },
  rec: { syntax: integer(1, 12), default: '1', meaning: 'Most retries.' },
  rei: { syntax: integer(1, 10), default: '1', meaning: 'Minutes between attempts.' },
});

const SOURCE = { syntax: FILE, meaning: "File on the manager's host to transfer to the agent." };
const DESTINATION = { isFile: true, syntax: FILE, meaning: 'Its name on the agent.' };
const DISPOSAL = {
  syntax: oneOf('sav', 'del'),
  kinds: PROCESS_JOBS,
  meaning: 'Keep or delete it afterwards; by default it is kept when it was given a name.',
};

// prettier-ignore
export const TRANSFER_KEYS = defineKeys([...PROCESS_JOBS, 'queue-job'], {
  ts1: SOURCE, td1: DESTINATION, top1: DISPOSAL,
  ts2: SOURCE, td2: DESTINATION, top2: DISPOSAL,
  ts3: SOURCE, td3: DESTINATION, top3: DISPOSAL,
  ts4: SOURCE, td4: DESTINATION, top4: DISPOSAL,
});

export const TRANSFER_NUMBERS = [1, 2, 3, 4] as const;
