import type { ActionJob, ActionJobBase } from '@yakan/core-model';
import {
  EVENT_SENDING_KEYS,
  LOCAL_POWER_KEYS,
  PLATFORM_KEYS,
  REMOTE_POWER_KEYS,
  STATUS_REPORT_KEYS,
} from '../keys/action-job-keys.ts';
import { JOB_KEYS } from '../keys/common-keys.ts';
import { MAIL_KEYS, MAIL_SENDING_KEYS, MQ_SENDING_KEYS, MSMQ_SENDING_KEYS } from '../keys/messaging-keys.ts';
import type { UnitValues } from '../keys/unit-values.ts';
import { jobBase, runAs } from './build-base.ts';
import { mqMessage, msmqMessage } from './build-event-jobs.ts';

export const ACTION_JOB_BUILDERS: Readonly<Record<ActionJob['kind'], (values: UnitValues) => ActionJob>> = {
  'event-sending-job': (values) => ({
    kind: 'event-sending-job',
    ...actionJobBase(values),
    eventId: values.get(EVENT_SENDING_KEYS.evsid),
    host: values.get(EVENT_SENDING_KEYS.evhst),
    message: values.get(EVENT_SENDING_KEYS.evsms),
    level: values.get(EVENT_SENDING_KEYS.evssv),
    attributes: values.all(EVENT_SENDING_KEYS.evsfr),
    arrivalCheck: values.get(EVENT_SENDING_KEYS.evsrt)
      ? { intervalSeconds: values.get(EVENT_SENDING_KEYS.evspl), count: values.get(EVENT_SENDING_KEYS.evsrc) }
      : undefined,
  }),
  'mail-sending-job': (values) => ({
    kind: 'mail-sending-job',
    ...actionJobBase(values),
    profile: values.get(MAIL_KEYS.mlprf),
    attachmentListFile: values.get(MAIL_KEYS.mlafl),
    recipients: values.all(MAIL_SENDING_KEYS.mladr),
    subject: values.get(MAIL_SENDING_KEYS.mlsbj),
    body: values.get(MAIL_SENDING_KEYS.mltxt),
    bodyFile: values.get(MAIL_SENDING_KEYS.mlftx),
    attachments: values.all(MAIL_SENDING_KEYS.mlatf),
  }),
  'mq-sending-job': (values) => ({
    kind: 'mq-sending-job',
    ...actionJobBase(values),
    ...mqMessage(values),
    queueManager: values.get(MQ_SENDING_KEYS.mqmgr),
    deadLetterQueue: values.get(MQ_SENDING_KEYS.mqeqn),
    persistent: values.get(MQ_SENDING_KEYS.mqprm),
    program: values.get(MQ_SENDING_KEYS.mqpgm),
    formatName: values.get(MQ_SENDING_KEYS.mqmfn),
    dataFile: values.get(MQ_SENDING_KEYS.mqmdn),
    retention: values.get(MQ_SENDING_KEYS.mqhld),
    messagePriority: values.get(MQ_SENDING_KEYS.mqpri),
  }),
  'msmq-sending-job': (values) => ({
    kind: 'msmq-sending-job',
    ...actionJobBase(values),
    ...msmqMessage(values),
    queueLabel: values.get(MSMQ_SENDING_KEYS.msqlb),
    deliveryLimit: values.get(MSMQ_SENDING_KEYS.mslmt),
    retention: values.get(MSMQ_SENDING_KEYS.mshld),
    delivery: values.get(MSMQ_SENDING_KEYS.msmod),
    journal: values.get(MSMQ_SENDING_KEYS.msjnl),
    deadLetter: values.get(MSMQ_SENDING_KEYS.msunr),
    messagePriority: values.get(MSMQ_SENDING_KEYS.mspri),
    bodyFile: values.get(MSMQ_SENDING_KEYS.mstfn),
    bodyType: values.get(MSMQ_SENDING_KEYS.msttp),
  }),
  'status-report-job': (values) => ({
    kind: 'status-report-job',
    ...actionJobBase(values),
    reportedStatus: values.get(STATUS_REPORT_KEYS.cmsts),
    information: values.get(STATUS_REPORT_KEYS.cmaif),
  }),
  'local-power-job': (values) => ({
    kind: 'local-power-job',
    ...actionJobBase(values),
    action: values.get(LOCAL_POWER_KEYS.pwlt),
    termination: values.get(LOCAL_POWER_KEYS.pwlf),
  }),
  'remote-power-job': (values) => ({
    kind: 'remote-power-job',
    ...actionJobBase(values),
    host: values.get(REMOTE_POWER_KEYS.pwrh),
    action:
      values.get(REMOTE_POWER_KEYS.pwrf) ??
      (values.get(REMOTE_POWER_KEYS.pwrp) === 'unix' ? 'monitored' : 'planned'),
    nextPowerOn: values.get(REMOTE_POWER_KEYS.pwrn),
    restarts: values.get(REMOTE_POWER_KEYS.pwrr),
    waitsForPowerOff: values.get(REMOTE_POWER_KEYS.pwrw),
    targetPlatform: values.get(REMOTE_POWER_KEYS.pwrp),
  }),
};

function actionJobBase(values: UnitValues): ActionJobBase {
  return {
    ...jobBase(values),
    platform: values.get(PLATFORM_KEYS.pfm),
    timeoutMinutes: values.get(JOB_KEYS.etm),
    runAs: runAs(values),
    queueless: values.get(JOB_KEYS.jty) === 'queueless',
  };
}
