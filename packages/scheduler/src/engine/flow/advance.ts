import { hasEnded, isJob, isJobnet, statusClass, whyNotRunnable } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { type FlowNode, subtree } from '../../state/flow-graph.ts';
import { isPending, type Run, type UnitRef } from '../../state/run.ts';
import { jobnetEnd, jobnetProgress } from '../../state/tally.ts';
import { bypassRivals } from '../events/event-jobs.ts';
import { inheritedEventMacros, mergeEventMacros } from '../events/event-macros.ts';
import { startMonitoring } from '../events/monitoring.ts';
import { monitoringPlanOf } from '../events/start-condition.ts';
import { startJob } from '../jobs/start-job.ts';
import { beginRun, skipRun } from '../registration/planner.ts';
import { isMirrored, runsElsewhere, sendToPeer } from '../remote/remote-jobnet.ts';
import { startConnector } from './connectors.ts';
import { watchForDelay } from './delays.ts';
import { endUnit } from './end-unit.ts';
import type { Wait } from './gate.ts';
import { startGate } from './start-gate.ts';
import { reviewTurn } from './turn.ts';

/** Moves a unit on as far as it can go now. Calling it needlessly does no harm. */
export function advance(draft: Draft, ref: UnitRef): void {
  const run = draft.runs.get(ref.execId);
  if (!run || run.monitor || (hasEnded(run.root.status) && (ref.path === run.path || !run.root.startedAt)))
    return;
  const node = draft.graph(ref.execId).get(ref.path);
  if (!node || isMirrored(draft, ref.execId, node)) return;

  const unit = draft.unit(ref);
  if (hasEnded(unit.status)) return reviewTurn(draft, ref.execId, node);
  const runsHere = isJobnet(node.unit) && !runsElsewhere(draft, ref.execId, node);
  if (statusClass(unit.status) === 'running' && runsHere) followChildren(draft, run, ref, node);
  if (statusClass(unit.status) !== 'waiting') return;

  const gate = startGate(draft, ref);
  if (gate.kind !== 'wait') {
    const eventMacros = inheritedEventMacros(draft, ref, node);
    if (eventMacros ?? unit.eventMacros) draft.updateUnit(ref, { eventMacros });
  }
  if (gate.kind === 'start') start(draft, run, ref, node);
  else if (gate.kind === 'wait') keepWaiting(draft, run, ref, node, gate);
  else if (node.parent) endUnit(draft, ref, { ...gate, code: unit.retryAt ? unit.code : undefined });
  else skipRun(draft, run, gate.reason);
  if (gate.kind !== 'wait' && node.unit.kind === 'or-job' && !run.stopped) bypassRivals(draft, ref, node);
}

function keepWaiting(
  draft: Draft,
  run: Run,
  ref: UnitRef,
  node: FlowNode,
  { status, until, parkedOn, logged, reason }: Wait,
): void {
  const unit = draft.unit(ref);
  draft.setTimer('start', ref, until);
  if (status !== unit.status || parkedOn?.join() !== unit.parkedOn?.join()) {
    draft.updateUnit(ref, { status, parkedOn });
    if (logged) draft.log(logged, ref, { reason: reason() });
  }
  if (status === 'holding' && unit.status !== 'holding')
    draft.log(isJob(node.unit) ? 'job-held' : 'jobnet-held', ref);

  const isDue = !node.parent && draft.control.running && (unit.scheduledAt ?? Infinity) <= draft.now;
  if (isDue && !run.wasDue) draft.updateRun(run.execId, { wasDue: true });
}

function start(draft: Draft, run: Run, ref: UnitRef, node: FlowNode): void {
  const { unit } = node;
  const monitoring = node.parent ? undefined : monitoringPlanOf(draft, run);
  if (isPending(run)) beginRun(draft, run);
  if (run.condition && !node.parent) {
    draft.keepDefinition(run.execId, draft.jobnetOf(run.execId));
    draft.wake(run.execId);
  }
  const { change, broken, waitMet } = draft.unit(ref);
  if ('hold' in unit && unit.wait && !waitMet)
    draft.log(isJob(unit) ? 'job-wait-met' : 'jobnet-wait-met', ref);
  draft.setTimer('start', ref, undefined);
  // A temporary hold or release is used up by the start, so a rerun meets the defined hold again.
  draft.updateUnit(ref, {
    parkedOn: undefined,
    waitMet: ('hold' in unit && unit.wait !== undefined) || undefined,
    change: change && { ...change, hold: undefined },
  });

  const obstacle = whyNotRunnable(unit) ?? broken;
  if (obstacle) {
    endUnit(draft, ref, { status: 'fail', code: isJob(unit) ? -1 : undefined, reason: obstacle });
  } else if (monitoring) {
    startMonitoring(draft, draft.run(run.execId), monitoring);
  } else if (node.cycle) {
    const loop = node.cycle.join(' -> ');
    const reason = { en: `its relations form a loop: ${loop}`, ja: `関連線がループしています: ${loop}` };
    endUnit(draft, ref, { status: 'invalid-seq', reason });
  } else if (isJob(unit)) {
    startJob(draft, ref, node, unit);
  } else {
    if (isJobnet(unit) && runsElsewhere(draft, ref.execId, node)) sendToPeer(draft, ref, unit);
    markRunning(draft, ref);
    if (unit.kind === 'connector') startConnector(draft, ref, unit);
    else startJobnet(draft, ref, node);
  }
}

/** Shows a jobnet or connector as running, for the first time or again. */
export function markRunning(draft: Draft, ref: UnitRef): void {
  const { startedAt } = draft.unit(ref);
  const times = startedAt ? { rerunAt: draft.now } : { startedAt: draft.now };
  draft.updateUnit(ref, {
    status: 'running',
    endedAt: undefined,
    reason: undefined,
    unfinished: undefined,
    turn: undefined,
    relabelled: undefined,
    ...times,
  });
  watchForDelay(draft, ref);
}

function startJobnet(draft: Draft, ref: UnitRef, node: FlowNode): void {
  const { execId } = ref;
  draft.log('jobnet-started', ref);
  // What a recovery jobnet did the last time does not stand in for this time.
  for (const { path } of node.unit.recovery ? subtree(node) : []) {
    const { rerun } = draft.unit({ execId, path });
    if (rerun?.recovered) draft.updateUnit({ execId, path }, { rerun: { ...rerun, recovered: undefined } });
  }
  for (const { path, predecessors } of node.children)
    if (predecessors.length === 0) draft.visit({ execId, path });
  draft.visit(ref);
  if (!node.parent) draft.runsChanged(node.path);
}

function followChildren(draft: Draft, run: Run, ref: UnitRef, node: FlowNode): void {
  const tally = draft.tally(ref);
  const running = jobnetProgress(tally);
  if (tally.endedChildren === node.children.length) {
    const inside = node.children.map(({ path }) => draft.unit({ ...ref, path }).eventMacros);
    const eventMacros = node.parent && mergeEventMacros(inside);
    if (eventMacros) draft.updateUnit(ref, { eventMacros });
    endUnit(draft, ref, run.stopped ? { status: run.stopped } : jobnetEnd(tally));
  } else if (running !== draft.unit(ref).status) {
    draft.updateUnit(ref, { status: running });
    if (node.parent) draft.visit({ execId: ref.execId, path: node.parent.path });
    else draft.runsChanged(node.path);
  }
}
