import type { UnitKind } from '@yakan/core-model';
import { ACTION_JOB_BUILDERS } from '../build/build-action-jobs.ts';
import { jobBase, unitBase } from '../build/build-base.ts';
import {
  buildConnector,
  buildJobGroup,
  buildJobnet,
  buildManagerUnit,
  buildStartCondition,
} from '../build/build-containers.ts';
import { buildFlexibleJob, buildQueueJob } from '../build/build-dispatched-jobs.ts';
import { EVENT_JOB_BUILDERS } from '../build/build-event-jobs.ts';
import { buildJudgmentJob } from '../build/build-judgment-job.ts';
import { buildPassingInformationJob, buildProcessJob } from '../build/build-standard-jobs.ts';
import { checkEventJob } from '../check/check-event-job.ts';
import { checkConnection } from '../check/check-jobnet.ts';
import {
  checkAnyJobnet,
  checkEventSending,
  checkFileMonitoring,
  checkFlexibleJob,
  checkInterval,
  checkJobGroup,
  checkLocalPower,
  checkMailReception,
  checkMailSending,
  checkProcessJob,
  checkUnknownType,
  checkWindowsLog,
} from '../check/check-kind.ts';
import {
  checkJudgmentJob,
  checkPassingInformationJob,
  checkStandardJob,
} from '../check/check-standard-jobs.ts';
import type { UnitCheck } from '../check/unit-check.ts';
import { HTTP_JOB } from './http-job.ts';
import type { KindParser } from './kind-parser.ts';

export const KIND_PARSERS: { readonly [Kind in UnitKind]: KindParser<Kind> } = {
  'job-group': { build: buildJobGroup, check: checkJobGroup },
  jobnet: { build: (values, children) => buildJobnet('jobnet', values, children), check: checkAnyJobnet },
  'remote-jobnet': {
    build: (values, children) => buildJobnet('remote-jobnet', values, children),
    check: checkAnyJobnet,
  },
  'start-condition': { build: buildStartCondition },
  connector: { build: buildConnector, check: checkConnection },
  'manager-group': { build: (values) => buildManagerUnit('manager-group', values) },
  'manager-jobnet': { build: (values) => buildManagerUnit('manager-jobnet', values) },
  'host-link': { build: (values) => ({ kind: 'host-link', ...unitBase(values) }) },
  'unix-job': { build: (values) => buildProcessJob('unix-job', values), check: checkProcessJob },
  'pc-job': { build: (values) => buildProcessJob('pc-job', values), check: checkProcessJob },
  'custom-unix-job': {
    build: (values) => buildProcessJob('custom-unix-job', values),
    check: checkProcessJob,
  },
  'custom-pc-job': { build: (values) => buildProcessJob('custom-pc-job', values), check: checkProcessJob },
  'passing-information-job': { build: buildPassingInformationJob, check: checkPassingInformationJob },
  'judgment-job': { build: buildJudgmentJob, check: checkJudgmentJob },
  'or-job': { build: (values) => ({ kind: 'or-job', ...jobBase(values) }) },
  'queue-job': { build: buildQueueJob },
  'flexible-job': { build: buildFlexibleJob, check: checkFlexibleJob },
  'http-job': HTTP_JOB,
  'event-reception-job': { build: EVENT_JOB_BUILDERS['event-reception-job'] },
  'file-monitoring-job': { build: EVENT_JOB_BUILDERS['file-monitoring-job'], check: checkFileMonitoring },
  'interval-job': { build: EVENT_JOB_BUILDERS['interval-job'], check: checkInterval },
  'log-monitoring-job': { build: EVENT_JOB_BUILDERS['log-monitoring-job'] },
  'mail-reception-job': { build: EVENT_JOB_BUILDERS['mail-reception-job'], check: checkMailReception },
  'mq-reception-job': { build: EVENT_JOB_BUILDERS['mq-reception-job'] },
  'msmq-reception-job': { build: EVENT_JOB_BUILDERS['msmq-reception-job'] },
  'windows-log-job': { build: EVENT_JOB_BUILDERS['windows-log-job'], check: checkWindowsLog },
  'event-sending-job': { build: ACTION_JOB_BUILDERS['event-sending-job'], check: checkEventSending },
  'mail-sending-job': { build: ACTION_JOB_BUILDERS['mail-sending-job'], check: checkMailSending },
  'mq-sending-job': { build: ACTION_JOB_BUILDERS['mq-sending-job'] },
  'msmq-sending-job': { build: ACTION_JOB_BUILDERS['msmq-sending-job'] },
  'status-report-job': { build: ACTION_JOB_BUILDERS['status-report-job'] },
  'local-power-job': { build: ACTION_JOB_BUILDERS['local-power-job'], check: checkLocalPower },
  'remote-power-job': { build: ACTION_JOB_BUILDERS['remote-power-job'] },
  unknown: { build: (values) => ({ kind: 'unknown', ...unitBase(values) }), check: checkUnknownType },
};

/** The rules between keys that hold for one kind of unit. */
export function checkKind(check: UnitCheck): void {
  const { unit } = check;
  if ('endJudgment' in unit) checkStandardJob(check);
  if ('passes' in unit) checkEventJob(check);
  parserOf(unit.kind).check?.(check, unit);
}

function parserOf<Kind extends UnitKind>(kind: Kind): KindParser<Kind> {
  return KIND_PARSERS[kind];
}
