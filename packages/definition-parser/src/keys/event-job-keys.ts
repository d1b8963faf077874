import {
  attribute,
  colonList,
  EVENT_ID,
  EVENT_OUTCOME,
  IP_ADDRESS,
  LEVEL,
  LOG_HEADER,
  LOG_RECORD,
  logFilter,
  PASSED_ITEM,
} from '../values/event-values.ts';
import { choice, either, integer, text, YES_NO } from '../values/value-syntax.ts';
import { defineKeys } from './key.ts';
import { EVENT_JOBS } from './kind-sets.ts';
import { HIGHEST_RETURN_CODE } from './standard-job-keys.ts';

const ISSUER_ID = integer(-1, 9_999_999_999);

// prettier-ignore
export const EVENT_KEYS = defineKeys(EVENT_JOBS, {
  jpoif: { syntax: PASSED_ITEM, occurs: 'repeated', meaning: 'Pass a fact of the event on as a macro variable.' },
  ets: {
    syntax: choice({ kl: 'killed', nr: 'normal', wr: 'warning', an: 'abnormal' }), default: 'kl',
    meaning: 'Status after a time-out.',
  },
});

// prettier-ignore
export const EVENT_RECEPTION_KEYS = defineKeys(['event-reception-job'], {
  evwid: { syntax: EVENT_ID, meaning: 'Event ID.' },
  evusr: { syntax: text(20), meaning: 'Pattern for the issuing user.' },
  evgrp: { syntax: text(20), meaning: 'Pattern for the issuing group.' },
  evhst: { syntax: text(255), meaning: 'Pattern for the issuing host.' },
  evipa: { syntax: IP_ADDRESS, meaning: 'Issuing address.' },
  evwms: { syntax: text(1024), meaning: 'Pattern for the message.' },
  evdet: { syntax: text(1024), meaning: 'Pattern for the detail.' },
  evwsv: { syntax: colonList(LEVEL), meaning: 'Severities.' },
  evwfr: { syntax: attribute(2048), occurs: 'repeated', meaning: 'Pattern for an extended attribute.' },
  evuid: { syntax: ISSUER_ID, meaning: 'Issuing user ID.' },
  evgid: { syntax: ISSUER_ID, meaning: 'Issuing group ID.' },
  evpid: { syntax: ISSUER_ID, meaning: 'Issuing process ID.' },
  evtmc: { syntax: EVENT_OUTCOME, default: 'n', meaning: 'End status: fixed, or by comparing the event with a file.' },
  evesc: { syntax: either(choice({ no: 0 }), integer(1, 720)), default: 'no', meaning: 'Also match events from this many minutes earlier.' },
});

// prettier-ignore
export const FILE_MONITORING_KEYS = defineKeys(['file-monitoring-job'], {
  flwf: { syntax: text(255), meaning: 'File to watch; * is a wildcard.' },
  flwc: {
    syntax: colonList(choice({ c: 'created', d: 'deleted', s: 'resized', m: 'modified' })), default: 'c',
    meaning: 'Changes to wait for: created, deleted, size, write time.',
  },
  flwi: { syntax: integer(1, 600), default: '60', meaning: 'Seconds between looks.' },
  flco: { syntax: YES_NO, default: 'n', meaning: 'A file that is already there counts as created.' },
});

export const INTERVAL_KEYS = defineKeys(['interval-job'], {
  tmitv: { syntax: integer(1, 1440), default: '10', meaning: 'Minutes to wait.' },
  etn: { syntax: YES_NO, default: 'n', meaning: 'In a start condition, fire at once the first time.' },
});

// prettier-ignore
export const LOG_MONITORING_KEYS = defineKeys(['log-monitoring-job'], {
  lftpd: { syntax: logFilter(2048), occurs: 'repeated', meaning: 'Patterns that a trapped record must all meet.' },
  lffnm: { syntax: text(256), occurs: 'repeated', atMost: 8, meaning: 'A log file.' },
  lfdft: {
    syntax: choice({ s: 'sequential', s2: 'rotated', w1: 'overwritten', w2: 'truncated' }), default: 's',
    meaning: 'How the log is written: appended to, rotated, or wrapped around.',
  },
  lfrft: { syntax: LOG_RECORD, default: "v:'\\n'", meaning: 'Record format.' },
  lfhds: { syntax: LOG_HEADER, meaning: 'Header to skip.' },
  lfmks: { syntax: logFilter(1024), occurs: 'repeated', meaning: 'Patterns for records that are not log data.' },
  lfsiv: { syntax: integer(1, 86_400), default: '10', meaning: 'Seconds between looks.' },
  lfmxl: { syntax: integer(2, 512), default: '512', meaning: 'Bytes of a record that go into the event.' },
  lfsrc: { syntax: YES_NO, default: 'n', meaning: 'Read the file from its top.' },
  lfcre: { syntax: YES_NO, default: 'n', meaning: 'Fail when the file is missing.' },
});

// prettier-ignore
export const WINDOWS_LOG_KEYS = defineKeys(['windows-log-job'], {
  ntlgt: {
    syntax: choice({ sys: 'system', sec: 'security', app: 'application', dns: 'dns', dir: 'directory', frs: 'file-replication', oth: 'other' }),
    default: 'sys', meaning: 'Which Windows event log.',
  },
  ntolg: { syntax: text(255), meaning: 'Name of the log, with ntlgt=oth.' },
  ntevt: {
    syntax: colonList(choice({ v: 'verbose', i: 'information', w: 'warning', e: 'error', s: 'audit-success', c: 'critical', f: 'audit-failure' })),
    default: 'v:i:w:e:s:c:f', meaning: 'Event types.',
  },
  ntsrc: { syntax: text(255), meaning: 'Event source.' },
  ntcls: { syntax: text(), meaning: 'Event category.' },
  nteid: { syntax: integer(0, HIGHEST_RETURN_CODE), meaning: 'Event ID.' },
  ntdis: { syntax: text(), meaning: 'Description.' },
  ntnsr: { syntax: YES_NO, default: 'y', meaning: 'Match that source, or every other.' },
  ntncl: { syntax: YES_NO, default: 'y', meaning: 'Match that category, or every other.' },
  ntnei: { syntax: YES_NO, default: 'y', meaning: 'Match that event ID, or every other.' },
});
