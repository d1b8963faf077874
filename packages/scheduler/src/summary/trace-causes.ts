import {
  formatWallTime,
  hasEnded,
  type Instant,
  isWithin,
  type Message,
  sameMessage,
  type Status,
  statusClass,
  statusWord,
} from '@yakan/core-model';
import { executionsOf } from '../engine/events/start-condition.ts';
import { predecessorGate } from '../engine/flow/predecessors.ts';
import { startGate } from '../engine/flow/start-gate.ts';
import type { FlowNode } from '../state/flow-graph.ts';
import { rootRef, type Run, type UnitRef, type UnitRun } from '../state/run.ts';
import { refKey } from '../state/service-state.ts';
import type { ServiceView } from '../state/service-view.ts';
import { type Cause, describeEnd } from './cause.ts';

// Nothing is decided here. The reasons are the gates' own or those stored with a status, and a
// gate names the units that it objected to. This only chooses which of them to follow.

interface Link {
  readonly reason: Message;
  readonly next?: readonly UnitRef[];
}

/** Why the unit stands as it does, then why the unit behind that does, and so on to the root cause. */
export function traceCauses(view: ServiceView, start: UnitRef): Cause[] {
  const causes: Cause[] = [];
  const seen = new Set<string>();
  for (let ref: UnitRef | undefined = start; ref;) {
    seen.add(refKey(ref));
    const { reason, next = [] } = linkOf(view, ref);
    const known = next.filter(({ execId, path }) => view.graph(execId).has(path));
    const fresh = known.filter((each) => !seen.has(refKey(each)));
    const isLoop = known.length > 0 && fresh.length === 0 && !hasEnded(view.unit(ref).status);
    const { execId, path } = ref;
    causes.push({ path, execId, status: view.unit(ref).status, reason: isLoop ? inLoop(reason) : reason });
    ref = mostTelling(view, fresh);
  }
  return causes;
}

/** What will not mend itself comes before what only takes time. */
function mostTelling(view: ServiceView, refs: readonly UnitRef[]): UnitRef | undefined {
  const having = (test: (status: Status) => boolean): UnitRef | undefined =>
    refs.find((ref) => test(view.unit(ref).status));
  return (
    having((status) => status === 'holding' || statusClass(status) === 'abnormal') ??
    having((status) => statusClass(status) === 'running') ??
    refs[0]
  );
}

function linkOf(view: ServiceView, ref: UnitRef): Link {
  const unit = view.unit(ref);
  const node = view.node(ref);
  const kind = statusClass(unit.status);
  if (kind === 'waiting') return waitingLink(view, ref, unit);
  if (unit.status === 'monitoring') return monitoringLink(view, view.run(ref.execId));
  if (kind === 'running') return runningLink(view, ref, node, unit);
  if (!hasRun(unit)) return passedOverLink(view, ref, node, unit);

  const culprits = childrenOf(view, ref, node, (child) => kind !== 'normal' && statusClass(child) === kind);
  const endedAt = timeText(view, unit.endedAt);
  return { reason: describeEnd(unit.status, unit.code, endedAt, unit.reason), next: culprits };
}

/** For a unit that has an end status: whether it got there by being started. */
export function hasRun({ status, endedAt }: UnitRun): boolean {
  return endedAt !== undefined && status !== 'exec-deffer';
}

function waitingLink(view: ServiceView, ref: UnitRef, { retryAt, code }: UnitRun): Link {
  const gate = startGate(view, ref);
  if (gate.kind === 'start') return { reason: { en: 'it is about to start', ja: 'まもなく開始します' } };
  const reason = gate.kind === 'wait' ? gate.reason() : gate.reason;
  if (retryAt === undefined) return { reason, next: gate.causes?.() };
  return {
    reason: {
      en: `it failed with code ${code ?? -1} and is to be retried; ${reason.en}`,
      ja: `終了コード ${code ?? -1} で失敗し、リトライします。${reason.ja}`,
    },
  };
}

/** A monitoring generation runs no unit itself. It goes on to the runs that wait for its events, or have had them. */
function monitoringLink(view: ServiceView, run: Run): Link {
  const since = timeText(view, run.root.startedAt);
  const fired = run.monitor?.fired ?? 0;
  return {
    reason: {
      en: `it has been monitoring its start condition since ${since} (times met: ${fired})`,
      ja: `${since} から起動条件を監視しています（成立 ${fired} 回）`,
    },
    next: executionsOf(view, run)
      .filter(({ root }) => !hasEnded(root.status))
      .map(rootRef),
  };
}

function runningLink(view: ServiceView, ref: UnitRef, node: FlowNode, unit: UnitRun): Link {
  const attempt = unit.attempts?.at(-1);
  if (attempt && attempt.startedAt === undefined) {
    const since = timeText(view, attempt.submittedAt);
    return {
      reason: {
        en: `it has been queued since ${since}: the agent ${attempt.agent} has no free slot, or is not connected`,
        ja: `${since} からキューイング中です（エージェント ${attempt.agent} に空きがないか、接続されていません）`,
      },
    };
  }
  if (node.unit.kind === 'connector' && unit.reason) {
    // Execution IDs repeat across services, so the run must also be the target's and point back.
    const target = unit.connectedTo === undefined ? undefined : view.runs.get(unit.connectedTo);
    const isHere = target?.root.connectedTo === ref.execId && isWithin(target.path, node.unit.target ?? '');
    return { reason: unit.reason, next: isHere ? [rootRef(target)] : [] };
  }
  const since = timeText(view, attempt?.startedAt ?? unit.rerunAt ?? unit.startedAt);
  const reason = { en: `it has been running since ${since}`, ja: `${since} から実行中です` };
  const isUpNext = ({ path, predecessors }: FlowNode): boolean =>
    view.tally({ execId: ref.execId, path }).endedPredecessors >= predecessors.length;
  const front = { ...node, children: node.children.filter(isUpNext) };
  return { reason, next: childrenOf(view, ref, front, (status) => !hasEnded(status)) };
}

function passedOverLink(view: ServiceView, ref: UnitRef, node: FlowNode, unit: UnitRun): Link {
  const { execId } = ref;
  const parent = node.parent && { execId, path: node.parent.path };
  const reason =
    unit.reason ??
    (parent
      ? { en: `its jobnet ${parent.path} did not run it`, ja: `上位の ${parent.path} で実行されませんでした` }
      : { en: `it ended ${unit.status}`, ja: statusWord(unit.status, 'ja') });
  if (parent && (!unit.reason || view.unit(parent).startedAt === undefined))
    return { reason, next: [parent] };

  // After a rerun the gate may see other predecessors than it did. Then the stored reason stands alone.
  const gate = parent && predecessorGate(view, execId, node, unit.status);
  return { reason, next: gate?.kind === 'end' && sameMessage(gate.reason, reason) ? gate.causes?.() : [] };
}

/** Those that ended first come first, and recovery units, which decide no jobnet's status, last. */
function childrenOf(
  view: ServiceView,
  { execId }: UnitRef,
  { children }: FlowNode,
  test: (status: Status) => boolean,
): UnitRef[] {
  return children
    .map(({ path, unit: { recovery } }) => ({ path, recovery, unit: view.unit({ execId, path }) }))
    .filter(({ unit }) => test(unit.status))
    .sort((a, b) => Number(a.recovery) - Number(b.recovery) || (a.unit.endedAt ?? 0) - (b.unit.endedAt ?? 0))
    .map(({ path }) => ({ execId, path }));
}

function inLoop({ en, ja }: Message): Message {
  return { en: `${en}; these units wait for each other`, ja: `${ja}。互いに待ち合っています` };
}

function timeText(view: ServiceView, at: Instant | undefined): string {
  return formatWallTime(at ?? view.now, view.rules.zone);
}
