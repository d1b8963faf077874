export type UnitFamily =
  'group' | 'jobnet' | 'link' | 'standard-job' | 'flow-job' | 'event-job' | 'action-job';

interface UnitTypeRow {
  readonly family: UnitFamily;
  /** The `ty` code and the word that `ajsshow` prints, then the same for the recovery form. */
  readonly normal: readonly [code: string, word: string];
  readonly recovery?: readonly [code: string, word: string];
}

// prettier-ignore
export const UNIT_TYPES = {
  'job-group':            { family: 'group',        normal: ['g', 'group'] },
  'manager-group':        { family: 'link',         normal: ['mg', 'mgroup'] },
  'manager-jobnet':       { family: 'link',         normal: ['mn', 'mnet'] },
  'host-link':            { family: 'link',         normal: ['hln', 'hlnet'] },
  'connector':            { family: 'link',         normal: ['nc', 'netcn'] },
  'start-condition':      { family: 'group',        normal: ['rc', 'condn'] },
  'jobnet':               { family: 'jobnet',       normal: ['n', 'net'],      recovery: ['rn', 'rnet'] },
  'remote-jobnet':        { family: 'jobnet',       normal: ['rm', 'rmnet'],   recovery: ['rr', 'rrnet'] },
  'unix-job':             { family: 'standard-job', normal: ['j', 'job'],      recovery: ['rj', 'rjob'] },
  'pc-job':               { family: 'standard-job', normal: ['pj', 'pjob'],    recovery: ['rp', 'rpjob'] },
  'queue-job':            { family: 'standard-job', normal: ['qj', 'qjob'],    recovery: ['rq', 'rqjob'] },
  'custom-unix-job':      { family: 'standard-job', normal: ['cj', 'cuujb'],   recovery: ['rcj', 'rcuujb'] },
  'custom-pc-job':        { family: 'standard-job', normal: ['cpj', 'cupjb'],  recovery: ['rcpj', 'rcupjb'] },
  'flexible-job':         { family: 'standard-job', normal: ['fxj', 'fxj'],    recovery: ['rfxj', 'rfxj'] },
  'http-job':             { family: 'standard-job', normal: ['htpj', 'htpjb'], recovery: ['rhtpj', 'rhtpjb'] },
  'judgment-job':         { family: 'flow-job',     normal: ['jdj', 'jdjob'],  recovery: ['rjdj', 'rjdjob'] },
  'or-job':               { family: 'flow-job',     normal: ['orj', 'orjob'],  recovery: ['rorj', 'rorjob'] },
  'event-reception-job':  { family: 'event-job',    normal: ['evwj', 'evwjb'], recovery: ['revwj', 'revwjb'] },
  'file-monitoring-job':  { family: 'event-job',    normal: ['flwj', 'flwjb'], recovery: ['rflwj', 'rflwjb'] },
  'mail-reception-job':   { family: 'event-job',    normal: ['mlwj', 'mlwjb'], recovery: ['rmlwj', 'rmlwjb'] },
  'mq-reception-job':     { family: 'event-job',    normal: ['mqwj', 'mqwjb'], recovery: ['rmqwj', 'rmqwjb'] },
  'msmq-reception-job':   { family: 'event-job',    normal: ['mswj', 'mswjb'], recovery: ['rmswj', 'rmswjb'] },
  'log-monitoring-job':   { family: 'event-job',    normal: ['lfwj', 'lfwjb'], recovery: ['rlfwj', 'rlfwjb'] },
  'windows-log-job':      { family: 'event-job',    normal: ['ntwj', 'ntwjb'], recovery: ['rntwj', 'rntwjb'] },
  'interval-job':         { family: 'event-job',    normal: ['tmwj', 'tmwjb'], recovery: ['rtmwj', 'rtmwjb'] },
  'event-sending-job':    { family: 'action-job',   normal: ['evsj', 'evsjb'], recovery: ['revsj', 'revsjb'] },
  'mail-sending-job':     { family: 'action-job',   normal: ['mlsj', 'mlsjb'], recovery: ['rmlsj', 'rmlsjb'] },
  'mq-sending-job':       { family: 'action-job',   normal: ['mqsj', 'mqsjb'], recovery: ['rmqsj', 'rmqsjb'] },
  'msmq-sending-job':     { family: 'action-job',   normal: ['mssj', 'mssjb'], recovery: ['rmssj', 'rmssjb'] },
  'status-report-job':    { family: 'action-job',   normal: ['cmsj', 'cmsjb'], recovery: ['rcmsj', 'rcmsjb'] },
  'local-power-job':      { family: 'action-job',   normal: ['pwlj', 'pwljb'], recovery: ['rpwlj', 'rpwljb'] },
  'remote-power-job':     { family: 'action-job',   normal: ['pwrj', 'pwrjb'], recovery: ['rpwrj', 'rpwrjb'] },
} as const satisfies Record<string, UnitTypeRow>;

export type UnitTypeKind = keyof typeof UNIT_TYPES;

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
