import { mailFiles } from './action-jobs.ts';
import { httpFiles } from './dispatched-jobs.ts';
import type { JobFiles } from './unit-base.ts';
import type { UnitKind } from './unit.ts';

export type UnitFamily =
  'group' | 'jobnet' | 'link' | 'standard-job' | 'flow-job' | 'event-job' | 'action-job';

interface KindRow {
  /** As the user's command on an agent, as a program of Yakan's own there, in the engine's own way, or not at all. */
  readonly runs: 'command' | 'built-in' | 'engine' | 'no';
  /** Its `unitType` in JP1's REST API. */
  readonly restName: string;
}

interface UnitTypeRow extends KindRow {
  readonly family: UnitFamily;
  /** The `ty` code and the word that `ajsshow` prints, then the same for the recovery form. */
  readonly normal: readonly [code: string, word: string];
  readonly recovery?: readonly [code: string, word: string];
  /** For a built-in job: the files that its definition names. */
  readonly files?: (job: never) => JobFiles;
}

/** The kinds that have `ty` codes of their own. */
export type UnitTypeKind = Exclude<UnitKind, 'passing-information-job' | 'unknown'>;

// prettier-ignore
export const UNIT_TYPES = {
  'job-group':            { family: 'group',        runs: 'engine',   restName: 'GROUP',       normal: ['g', 'group'] },
  'manager-group':        { family: 'link',         runs: 'no',       restName: 'MANGROUP',    normal: ['mg', 'mgroup'] },
  'manager-jobnet':       { family: 'link',         runs: 'no',       restName: 'MANNET',      normal: ['mn', 'mnet'] },
  'host-link':            { family: 'link',         runs: 'no',       restName: 'UNSUPPORTED', normal: ['hln', 'hlnet'] },
  'connector':            { family: 'link',         runs: 'engine',   restName: 'NETCN',       normal: ['nc', 'netcn'] },
  'start-condition':      { family: 'group',        runs: 'engine',   restName: 'COND',        normal: ['rc', 'condn'] },
  'jobnet':               { family: 'jobnet',       runs: 'engine',   restName: 'NET',         normal: ['n', 'net'],      recovery: ['rn', 'rnet'] },
  'remote-jobnet':        { family: 'jobnet',       runs: 'engine',   restName: 'RMNET',       normal: ['rm', 'rmnet'],   recovery: ['rr', 'rrnet'] },
  'unix-job':             { family: 'standard-job', runs: 'command',  restName: 'JOB',         normal: ['j', 'job'],      recovery: ['rj', 'rjob'] },
  'pc-job':               { family: 'standard-job', runs: 'command',  restName: 'PJOB',        normal: ['pj', 'pjob'],    recovery: ['rp', 'rpjob'] },
  'queue-job':            { family: 'standard-job', runs: 'command',  restName: 'QJOB',        normal: ['qj', 'qjob'],    recovery: ['rq', 'rqjob'] },
  'custom-unix-job':      { family: 'standard-job', runs: 'command',  restName: 'CUSTOM',      normal: ['cj', 'cuujb'],   recovery: ['rcj', 'rcuujb'] },
  'custom-pc-job':        { family: 'standard-job', runs: 'command',  restName: 'CUSTOM',      normal: ['cpj', 'cupjb'],  recovery: ['rcpj', 'rcupjb'] },
  'flexible-job':         { family: 'standard-job', runs: 'command',  restName: 'FXJ',         normal: ['fxj', 'fxj'],    recovery: ['rfxj', 'rfxj'] },
  'http-job':             { family: 'standard-job', runs: 'built-in', restName: 'HTPJ',        normal: ['htpj', 'htpjb'], recovery: ['rhtpj', 'rhtpjb'], files: httpFiles },
  'judgment-job':         { family: 'flow-job',     runs: 'engine',   restName: 'JDJOB',       normal: ['jdj', 'jdjob'],  recovery: ['rjdj', 'rjdjob'] },
  'or-job':               { family: 'flow-job',     runs: 'engine',   restName: 'ORJOB',       normal: ['orj', 'orjob'],  recovery: ['rorj', 'rorjob'] },
  'event-reception-job':  { family: 'event-job',    runs: 'engine',   restName: 'EVWJB',       normal: ['evwj', 'evwjb'], recovery: ['revwj', 'revwjb'] },
  'file-monitoring-job':  { family: 'event-job',    runs: 'engine',   restName: 'FLWJB',       normal: ['flwj', 'flwjb'], recovery: ['rflwj', 'rflwjb'] },
  'mail-reception-job':   { family: 'event-job',    runs: 'engine',   restName: 'MLWJB',       normal: ['mlwj', 'mlwjb'], recovery: ['rmlwj', 'rmlwjb'] },
  'mq-reception-job':     { family: 'event-job',    runs: 'no',       restName: 'MQWJB',       normal: ['mqwj', 'mqwjb'], recovery: ['rmqwj', 'rmqwjb'] },
  'msmq-reception-job':   { family: 'event-job',    runs: 'no',       restName: 'MSWJB',       normal: ['mswj', 'mswjb'], recovery: ['rmswj', 'rmswjb'] },
  'log-monitoring-job':   { family: 'event-job',    runs: 'engine',   restName: 'LFWJB',       normal: ['lfwj', 'lfwjb'], recovery: ['rlfwj', 'rlfwjb'] },
  'windows-log-job':      { family: 'event-job',    runs: 'no',       restName: 'NTWJB',       normal: ['ntwj', 'ntwjb'], recovery: ['rntwj', 'rntwjb'] },
  'interval-job':         { family: 'event-job',    runs: 'engine',   restName: 'TMWJB',       normal: ['tmwj', 'tmwjb'], recovery: ['rtmwj', 'rtmwjb'] },
  'event-sending-job':    { family: 'action-job',   runs: 'engine',   restName: 'EVSJB',       normal: ['evsj', 'evsjb'], recovery: ['revsj', 'revsjb'] },
  'mail-sending-job':     { family: 'action-job',   runs: 'built-in', restName: 'MLSJB',       normal: ['mlsj', 'mlsjb'], recovery: ['rmlsj', 'rmlsjb'], files: mailFiles },
  'mq-sending-job':       { family: 'action-job',   runs: 'no',       restName: 'MQSJB',       normal: ['mqsj', 'mqsjb'], recovery: ['rmqsj', 'rmqsjb'] },
  'msmq-sending-job':     { family: 'action-job',   runs: 'no',       restName: 'MSSJB',       normal: ['mssj', 'mssjb'], recovery: ['rmssj', 'rmssjb'] },
  'status-report-job':    { family: 'action-job',   runs: 'no',       restName: 'CMSJB',       normal: ['cmsj', 'cmsjb'], recovery: ['rcmsj', 'rcmsjb'] },
  'local-power-job':      { family: 'action-job',   runs: 'no',       restName: 'PWLJB',       normal: ['pwlj', 'pwljb'], recovery: ['rpwlj', 'rpwljb'] },
  'remote-power-job':     { family: 'action-job',   runs: 'no',       restName: 'PWRJB',       normal: ['pwrj', 'pwrjb'], recovery: ['rpwrj', 'rpwrjb'] },
} as const satisfies Record<UnitTypeKind, UnitTypeRow>;

export const UNIT_KINDS = {
  ...UNIT_TYPES,
  'passing-information-job': { runs: 'engine', restName: 'AJSVAR' },
  unknown: { runs: 'no', restName: 'UNSUPPORTED' },
} as const satisfies Record<UnitKind, KindRow>;

/** The kinds that run in one of these ways. */
export type KindThatRuns<Way extends KindRow['runs']> = {
  [Kind in UnitKind]: (typeof UNIT_KINDS)[Kind]['runs'] extends Way ? Kind : never;
}[UnitKind];

export interface UnitType {
  readonly code: string;
  readonly word: string;
  readonly kind: UnitTypeKind;
  readonly family: UnitFamily;
  readonly recovery: boolean;
}

const BY_CODE = new Map<string, UnitType>();
for (const [kind, row] of Object.entries(UNIT_TYPES) as [UnitTypeKind, UnitTypeRow][]) {
  for (const form of row.recovery ? [row.normal, row.recovery] : [row.normal]) {
    const [code, word] = form;
    BY_CODE.set(code, { code, word, kind, family: row.family, recovery: form === row.recovery });
  }
}

/** What a `ty` code stands for, if it is a known one. */
export function unitType(code: string): UnitType | undefined {
  return BY_CODE.get(code);
}
