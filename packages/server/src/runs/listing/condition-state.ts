import { childrenOf, findChild, hasEnded, pathNames, type Unit, type UnitPath } from '@yakan/core-model';
import { EVENT_CODES } from '@yakan/protocol/agent/watches.ts';
import { isPending, type Run, type ServiceView, type UnitRun } from '@yakan/scheduler';

/** A start condition and its event jobs are no part of the flow, so their state is told from that of the run. */
export function conditionUnit(
  view: ServiceView,
  run: Run,
  path: UnitPath,
): { readonly unit: Unit; readonly state: UnitRun } | undefined {
  const [first, name, below] = pathNames(path.slice(run.path.length));
  const condition = first === undefined ? undefined : findChild(view.jobnetOf(run.execId), first);
  if (condition?.kind !== 'start-condition' || below !== undefined) return undefined;
  if (name === undefined) return { unit: condition, state: conditionState(run) };
  const unit = childrenOf(condition).find((job) => job.name === name);
  return unit && { unit, state: eventJobState(run, name) };
}

function conditionState(run: Run): UnitRun {
  const { monitor, condition, root } = run;
  const { status, startedAt, endedAt, reason } = root;
  if (monitor) return { status, startedAt, endedAt, reason };
  if (condition) return { status: condition.isMet ? 'normal' : 'condition-wait' };
  return { status: isPending(run) && status !== 'no plan' ? 'term-wait' : unusedStatus(run) };
}

function eventJobState(run: Run, name: string): UnitRun {
  const { monitor, condition, root } = run;
  const { status, startedAt, endedAt, reason } = root;
  const notMet = { status: 'bypass', code: EVENT_CODES.notMet } as const;
  const fired = { status: 'normal', code: EVENT_CODES.fired } as const;
  if (condition) return condition.met[name] ? fired : condition.isMet ? notMet : { status: 'running' };
  if (!monitor) return conditionState(run);
  if (!hasEnded(status)) return { status: 'running', startedAt };
  const killed = { status: 'kill', code: EVENT_CODES.killed, reason } as const;
  const end = status === 'monitor-normal' ? fired : status === 'unexec-monitor' ? notMet : killed;
  return { ...end, startedAt, endedAt };
}

function unusedStatus({ root }: Run): UnitRun['status'] {
  return root.status === 'no plan' ? 'no plan' : 'bypass';
}
