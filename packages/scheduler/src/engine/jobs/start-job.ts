import {
  expandMacros,
  isProgramJob,
  type Job,
  type Jp1User,
  type JudgmentJob,
  type KindThatRuns,
  LOCAL_AGENT,
  type Macros,
  type Message,
  type PassingInformationJob,
  type Priority,
  type ProgramJob,
} from '@yakan/core-model';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import type { Draft } from '../../state/draft.ts';
import { ancestors, type FlowNode } from '../../state/flow-graph.ts';
import type { UnitRef } from '../../state/run.ts';
import type { Destination } from '../../state/service-state.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { isEventJob, startEventJob } from '../events/event-jobs.ts';
import { macrosAt } from '../events/event-macros.ts';
import { sendEvent } from '../events/send-event.ts';
import { endUnit } from '../flow/end-unit.ts';
import { orWinner, predecessorResult } from '../flow/predecessors.ts';
import { enqueue } from '../queues/enqueue.ts';
import { dispatch } from './attempts.ts';
import { programOf } from './job-program.ts';
import { jobVariables } from './job-variables.ts';
import { jp1User } from './jp1-user.ts';
import { judge } from './judgment.ts';

export const NEEDS_ONE_SOURCE: Message = {
  en: 'a passing-information job needs exactly one preceding job, and one that has run',
  ja: '引き継ぎ情報設定ジョブには、実行済みの先行ジョブがちょうど 1 つ必要です',
};

export function startJob(draft: Draft, ref: UnitRef, node: FlowNode, job: Job): void {
  switch (job.kind) {
    case 'queue-job':
      return enqueue(draft, ref, job, processTask(draft, ref, job));
    case 'judgment-job':
      return startJudgment(draft, ref, node, job);
    case 'passing-information-job':
      return startExtraction(draft, ref, node, job);
    case 'event-sending-job': {
      const owner = job.runAs === 'owner' ? job.source.owner : '';
      return sendEvent(draft, ref, job, jp1User(draft, draft.run(ref.execId), owner));
    }
    case 'or-job':
      draft.updateUnit(ref, { startedAt: draft.now });
      return endUnit(draft, ref, { status: 'normal', code: orWinner(draft, ref.execId, node)?.code ?? 0 });
    default:
      if (isProgramJob(job)) return startProcess(draft, ref, node, job);
      if (isEventJob(job)) return startEventJob(draft, ref, node, job);
      throw new Error(`Nothing starts a ${job.kind satisfies KindThatRuns<'no'>}.`);
  }
}

/** The nearest temporary change or definition decides. */
export function priorityOf(view: ServiceView, ref: UnitRef): Priority {
  const node = view.node(ref);
  for (const { path, unit } of [node, ...ancestors(node)]) {
    const priority =
      view.unit({ execId: ref.execId, path }).change?.priority ??
      ('hold' in unit ? unit.priority : undefined);
    if (priority) return priority;
  }
  return view.rules.defaultPriority;
}

function startProcess(draft: Draft, ref: UnitRef, node: FlowNode, job: ProgramJob): void {
  dispatch(draft, ref, destinationOf(node, job, macrosAt(draft, ref)), processTask(draft, ref, job));
}

/** The part of a job's task that does not depend on its run. */
export function taskOf(
  job: ProgramJob,
  user: Jp1User,
  macros: Macros,
): Omit<ProcessTask, 'priority' | 'variables'> {
  return {
    kind: 'process',
    ...programOf(job),
    user,
    osUser: 'osUser' in job ? job.osUser && expandMacros(job.osUser, macros) : undefined,
    judgmentFile: 'endJudgment' in job && 'file' in job.endJudgment ? job.endJudgment.file : undefined,
    macros,
  };
}

function processTask(draft: Draft, ref: UnitRef, job: ProgramJob): (jobNumber: number) => ProcessTask {
  const run = draft.run(ref.execId);
  const macros = macrosAt(draft, ref);
  const user = jp1User(draft, run, job.runAs === 'owner' ? job.source.owner : '');
  const variables = jobVariables(draft, ref, user);
  return (jobNumber) => ({
    ...taskOf(job, user, macros),
    priority: priorityOf(draft, ref),
    variables: { ...variables, JP1JobID: String(jobNumber) },
  });
}

export function destinationOf(node: Pick<FlowNode, 'agent'>, job: ProgramJob, macros: Macros): Destination {
  if (job.kind !== 'flexible-job')
    return { kind: 'agent', name: expandMacros(node.agent ?? LOCAL_AGENT, macros) };
  return {
    kind: 'flexible',
    name: expandMacros(job.destination ?? '', macros),
    // A jobnet's `ex` says where jobs run, which is no reason to make it a relay.
    relay: job.agent ? expandMacros(job.agent, macros) : undefined,
    broadcast: job.broadcast !== 'none',
  };
}

function startJudgment(draft: Draft, ref: UnitRef, node: FlowNode, { judgment }: JudgmentJob): void {
  const run = draft.run(ref.execId);
  const macros = macrosAt(draft, ref);
  if (judgment.kind === 'file') {
    const user = jp1User(draft, run);
    dispatch(draft, ref, { kind: 'manager' }, () => ({
      kind: 'file-test',
      file: judgment.file,
      user,
      macros,
    }));
    return;
  }
  draft.updateUnit(ref, { startedAt: draft.now });
  endUnit(draft, ref, judge(judgment, predecessorResult(draft, ref.execId, node).code, macros));
}

function startExtraction(
  draft: Draft,
  ref: UnitRef,
  node: FlowNode,
  { extractions }: PassingInformationJob,
): void {
  const [input, another] = node.inputs;
  const source = input && draft.unit({ execId: ref.execId, path: input.path }).attempts?.at(-1)?.id;
  if (source && !another) {
    dispatch(draft, ref, { kind: 'manager' }, () => ({ kind: 'extraction', source, extractions }));
    return;
  }
  endUnit(draft, ref, { status: 'fail', code: -1, reason: NEEDS_ONE_SOURCE });
}
