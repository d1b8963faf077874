import type { Unit, UnitKind, UnitSource } from '@yakan/core-model';
import { ACTION_JOB_BUILDERS } from '../build/build-action-jobs.ts';
import { jobBase, unitBase } from '../build/build-base.ts';
import {
  buildConnector,
  buildJobGroup,
  buildJobnet,
  buildManagerUnit,
  buildStartCondition,
} from '../build/build-containers.ts';
import { buildFlexibleJob, buildHttpJob, buildQueueJob } from '../build/build-dispatched-jobs.ts';
import { EVENT_JOB_BUILDERS } from '../build/build-event-jobs.ts';
import { buildJudgmentJob } from '../build/build-judgment-job.ts';
import { buildPassingInformationJob, buildProcessJob } from '../build/build-standard-jobs.ts';
import { UnitValues } from '../keys/unit-values.ts';

type Builder = (values: UnitValues, children: readonly Unit[]) => Unit;

const BUILDERS: Readonly<Record<UnitKind, Builder>> = {
  'job-group': buildJobGroup,
  jobnet: (values, children) => buildJobnet('jobnet', values, children),
  'remote-jobnet': (values, children) => buildJobnet('remote-jobnet', values, children),
  'start-condition': buildStartCondition,
  connector: buildConnector,
  'manager-group': (values) => buildManagerUnit('manager-group', values),
  'manager-jobnet': (values) => buildManagerUnit('manager-jobnet', values),
  'host-link': (values) => ({ kind: 'host-link', ...unitBase(values) }),
  'unix-job': (values) => buildProcessJob('unix-job', values),
  'pc-job': (values) => buildProcessJob('pc-job', values),
  'custom-unix-job': (values) => buildProcessJob('custom-unix-job', values),
  'custom-pc-job': (values) => buildProcessJob('custom-pc-job', values),
  'passing-information-job': buildPassingInformationJob,
  'judgment-job': buildJudgmentJob,
  'or-job': (values) => ({ kind: 'or-job', ...jobBase(values) }),
  'queue-job': buildQueueJob,
  'flexible-job': buildFlexibleJob,
  'http-job': buildHttpJob,
  ...EVENT_JOB_BUILDERS,
  ...ACTION_JOB_BUILDERS,
  unknown: (values) => ({ kind: 'unknown', ...unitBase(values) }),
};

/**
 * The typed unit for what was written. It never fails: a bad value gives the default, and saying that it
 * is bad is left to the checks. A kind of unit that holds nothing drops the children.
 */
export function buildUnit(source: UnitSource, children: readonly Unit[]): Unit {
  const values = new UnitValues(source);
  return BUILDERS[values.kind](values, children);
}
