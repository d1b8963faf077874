import type { EventJob, EventJobBase, MqMessage, MsmqMessage, WindowsLogFilter } from '@yakan/core-model';
import { PLATFORM_KEYS } from '../keys/action-job-keys.ts';
import { JOB_KEYS } from '../keys/common-keys.ts';
import {
  EVENT_KEYS,
  EVENT_RECEPTION_KEYS,
  FILE_MONITORING_KEYS,
  INTERVAL_KEYS,
  LOG_MONITORING_KEYS,
  WINDOWS_LOG_KEYS,
} from '../keys/event-job-keys.ts';
import { MAIL_KEYS, MAIL_RECEPTION_KEYS, MQ_KEYS, MSMQ_KEYS } from '../keys/messaging-keys.ts';
import type { UnitValues } from '../keys/unit-values.ts';
import { jobBase } from './build-base.ts';

export const EVENT_JOB_BUILDERS: Readonly<Record<EventJob['kind'], (values: UnitValues) => EventJob>> = {
  'event-reception-job': (values) => ({
    kind: 'event-reception-job',
    ...eventJobBase(values),
    eventId: values.get(EVENT_RECEPTION_KEYS.evwid),
    user: values.get(EVENT_RECEPTION_KEYS.evusr),
    group: values.get(EVENT_RECEPTION_KEYS.evgrp),
    host: values.get(EVENT_RECEPTION_KEYS.evhst),
    address: values.get(EVENT_RECEPTION_KEYS.evipa),
    message: values.get(EVENT_RECEPTION_KEYS.evwms),
    detail: values.get(EVENT_RECEPTION_KEYS.evdet),
    levels: values.get(EVENT_RECEPTION_KEYS.evwsv),
    attributes: values.all(EVENT_RECEPTION_KEYS.evwfr),
    userId: values.get(EVENT_RECEPTION_KEYS.evuid),
    groupId: values.get(EVENT_RECEPTION_KEYS.evgid),
    processId: values.get(EVENT_RECEPTION_KEYS.evpid),
    outcome: values.get(EVENT_RECEPTION_KEYS.evtmc),
    lookBackMinutes: values.get(EVENT_RECEPTION_KEYS.evesc),
  }),
  'file-monitoring-job': (values) => ({
    kind: 'file-monitoring-job',
    ...eventJobBase(values),
    file: values.get(FILE_MONITORING_KEYS.flwf),
    changes: values.get(FILE_MONITORING_KEYS.flwc),
    intervalSeconds: values.get(FILE_MONITORING_KEYS.flwi),
    acceptsExisting: values.get(FILE_MONITORING_KEYS.flco),
  }),
  'interval-job': (values) => ({
    kind: 'interval-job',
    ...eventJobBase(values),
    minutes: values.get(INTERVAL_KEYS.tmitv),
    firesAtOnce: values.get(INTERVAL_KEYS.etn),
  }),
  'log-monitoring-job': (values) => ({
    kind: 'log-monitoring-job',
    ...eventJobBase(values),
    files: values.all(LOG_MONITORING_KEYS.lffnm),
    traps: values.all(LOG_MONITORING_KEYS.lftpd),
    exclusions: values.all(LOG_MONITORING_KEYS.lfmks),
    fileFormat: values.get(LOG_MONITORING_KEYS.lfdft),
    record: values.get(LOG_MONITORING_KEYS.lfrft),
    header: values.get(LOG_MONITORING_KEYS.lfhds),
    intervalSeconds: values.get(LOG_MONITORING_KEYS.lfsiv),
    maxEventBytes: values.get(LOG_MONITORING_KEYS.lfmxl),
    readsFromTop: values.get(LOG_MONITORING_KEYS.lfsrc),
    failsWithoutFile: values.get(LOG_MONITORING_KEYS.lfcre),
  }),
  'mail-reception-job': (values) => ({
    kind: 'mail-reception-job',
    ...eventJobBase(values),
    platform: values.get(PLATFORM_KEYS.pfm),
    profile: values.get(MAIL_KEYS.mlprf),
    attachmentListFile: values.get(MAIL_KEYS.mlafl),
    senders: values.all(MAIL_RECEPTION_KEYS.mladr),
    subjects: values.all(MAIL_RECEPTION_KEYS.mlsbj),
    bodies: values.all(MAIL_RECEPTION_KEYS.mltxt),
    keepsMail: values.get(MAIL_RECEPTION_KEYS.mlsav),
    mailListFile: values.get(MAIL_RECEPTION_KEYS.mllst),
    bodyFile: values.get(MAIL_RECEPTION_KEYS.mlstx),
    attachmentFolder: values.get(MAIL_RECEPTION_KEYS.mlsfd),
  }),
  'mq-reception-job': (values) => ({
    kind: 'mq-reception-job',
    ...eventJobBase(values),
    ...mqMessage(values),
    messageFile: values.get(MQ_KEYS.mqsfn),
  }),
  'msmq-reception-job': (values) => ({
    kind: 'msmq-reception-job',
    ...eventJobBase(values),
    ...msmqMessage(values),
    messageFile: values.get(MSMQ_KEYS.mssvf),
  }),
  'windows-log-job': (values) => ({
    kind: 'windows-log-job',
    ...eventJobBase(values),
    log: values.get(WINDOWS_LOG_KEYS.ntlgt),
    otherLog: values.get(WINDOWS_LOG_KEYS.ntolg),
    eventTypes: values.get(WINDOWS_LOG_KEYS.ntevt),
    eventSource: logFilter(values.get(WINDOWS_LOG_KEYS.ntsrc), values.get(WINDOWS_LOG_KEYS.ntnsr)),
    category: logFilter(values.get(WINDOWS_LOG_KEYS.ntcls), values.get(WINDOWS_LOG_KEYS.ntncl)),
    eventId: logFilter(values.get(WINDOWS_LOG_KEYS.nteid), values.get(WINDOWS_LOG_KEYS.ntnei)),
    description: values.get(WINDOWS_LOG_KEYS.ntdis),
  }),
};

export function mqMessage(values: UnitValues): MqMessage {
  return {
    queue: values.get(MQ_KEYS.mqque),
    modelQueue: values.get(MQ_KEYS.mqmdl),
    correlationId: values.get(MQ_KEYS.mqcor),
    messageId: values.get(MQ_KEYS.mqdsc),
  };
}

export function msmqMessage(values: UnitValues): MsmqMessage {
  return {
    queuePath: values.get(MSMQ_KEYS.msqpt),
    correlationId: values.get(MSMQ_KEYS.msrer),
    label: values.get(MSMQ_KEYS.mslbl),
    applicationInformation: values.get(MSMQ_KEYS.msapl),
  };
}

function eventJobBase(values: UnitValues): EventJobBase {
  return {
    ...jobBase(values),
    passes: values.all(EVENT_KEYS.jpoif),
    timeoutMinutes: values.get(JOB_KEYS.etm),
    onTimeout: values.get(EVENT_KEYS.ets),
  };
}

function logFilter<T>(value: T | undefined, matches: boolean): WindowsLogFilter<T> | undefined {
  return value === undefined ? undefined : { value, matches };
}
