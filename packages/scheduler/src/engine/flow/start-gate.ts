import {
  formatWallTime,
  type Instant,
  type Message,
  type Status,
  statusClass,
  type UnitPath,
} from '@yakan/core-model';
import type { FlowNode } from '../../state/flow-graph.ts';
import { type ExecId, isPending, type Run, type UnitRef } from '../../state/run.ts';
import { SERVICE } from '../../state/service-state.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { executionGate, monitorGate, monitoringPlanOf } from '../events/start-condition.ts';
import { type Gate, START, type Wait } from './gate.ts';
import { whyLeftOut } from '../../state/left-out.ts';
import { predecessorGate } from './predecessors.ts';
import { connectorGate, missedGate, overlapGate, stoppingGate } from './root-gates.ts';
import { waitConditionGate } from './wait-conditions.ts';

export const STOPPED_REASONS = {
  kill: { en: 'the root jobnet was killed', ja: 'ルートジョブネットが強制終了されました' },
  interrupt: { en: 'the root jobnet was interrupted', ja: 'ルートジョブネットが中断されました' },
} as const satisfies Record<string, Message>;

/** Decides what becomes of a waiting unit now. The first objection wins, so their order is the rule. */
export function startGate(view: ServiceView, ref: UnitRef): Gate {
  const run = view.run(ref.execId);
  const node = view.node(ref);
  return node.parent ? nestedGate(view, run, ref, node, node.parent) : rootGate(view, run, ref, node);
}

function rootGate(view: ServiceView, run: Run, ref: UnitRef, node: FlowNode): Gate {
  const { scheduledAt, reason } = run.root;
  if (scheduledAt === undefined) {
    return {
      kind: 'wait',
      status: 'no plan',
      reason: () => reason ?? { en: 'it has no plan', ja: '実行予定がありません' },
    };
  }
  if (run.condition && !run.root.startedAt) {
    return (
      executionGate(view, run) ??
      holdGate(view, run, ref, node) ??
      serviceGate(view, run, 'condition-wait') ??
      stoppingGate(view, run) ??
      START
    );
  }
  const monitoring = monitoringPlanOf(view, run);
  const early = run.wasDue ? undefined : timeGate(view, scheduledAt, 'time-wait');
  const gate =
    early ??
    (view.control.running ? missedGate(view, run) : undefined) ??
    (run.root.status === 'holding' ? holdGate(view, run, ref, node) : undefined) ??
    serviceGate(view, run, 'time-wait') ??
    stoppingGate(view, run) ??
    (monitoring ? monitorGate(view, run, monitoring) : overlapGate(view, run)) ??
    connectorGate(view, run) ??
    waitConditionGate(view, ref, 'time-wait') ??
    // A defined hold is for the runs that a start condition triggers, not for its monitoring.
    (monitoring && !run.root.change?.hold ? undefined : holdGate(view, run, ref, node)) ??
    START;
  return gate.kind === 'wait' && !early && view.control.running ? { ...gate, until: run.expiresAt } : gate;
}

function nestedGate(view: ServiceView, run: Run, ref: UnitRef, node: FlowNode, parent: FlowNode): Gate {
  const unit = view.unit(ref);
  const leftOut = whyLeftOut(unit);
  const waiting = leftOut ? 'no plan' : 'term-wait';

  if (run.monitor ?? statusClass(view.unit({ execId: run.execId, path: parent.path }).status) !== 'running') {
    const reason = (): Message =>
      leftOut ?? {
        en: `its jobnet ${parent.path} has not started`,
        ja: `上位の ${parent.path} が開始していません`,
      };
    const causes = (): UnitRef[] => (leftOut ? [] : [{ execId: run.execId, path: parent.path }]);
    return { kind: 'wait', status: waiting, reason, causes };
  }
  if (run.stopped) {
    const unretried = run.stopped === 'kill' ? 'kill' : 'abnormal';
    return { kind: 'end', status: unit.retryAt ? unretried : 'unexec', reason: STOPPED_REASONS[run.stopped] };
  }
  if (unit.retryAt) return timeGate(view, unit.retryAt, waiting) ?? serviceGate(view, run, waiting) ?? START;

  const before = unit.rerun?.forced ? undefined : predecessorGate(view, run.execId, node, waiting);
  if (before) return before;
  if (leftOut) return { kind: 'end', status: 'bypass', reason: leftOut };
  return (
    timeGate(view, unit.scheduledAt, 'time-wait') ??
    waitConditionGate(view, ref, waiting) ??
    holdGate(view, run, ref, node) ??
    serviceGate(view, run, waiting) ??
    START
  );
}

function timeGate(view: ServiceView, until: Instant | undefined, status: Status): Wait | undefined {
  if (until === undefined || until <= view.now) return undefined;
  const reason = (): Message => {
    const time = formatWallTime(until, view.rules.zone);
    return { en: `it waits until ${time}`, ja: `${time} まで待っています` };
  };
  return { kind: 'wait', status, reason, until };
}

function serviceGate(view: ServiceView, run: Run, status: Status): Wait | undefined {
  const wait = (cause: string, en: string, ja: string): Wait => ({
    kind: 'wait',
    status,
    reason: () => ({ en, ja }),
    parkedOn: [cause],
  });
  const { name, control } = view;
  if (!control.running)
    return wait(SERVICE, `the service ${name} is stopped`, `サービス ${name} が停止しています`);
  if (control.suppressed)
    return wait(SERVICE, `execution is suppressed in ${name}`, `${name} は実行抑止中です`);
  if (view.registrations.get(run.path)?.suspended) {
    return wait(run.path, `${run.path} is suspended`, `${run.path} はサスペンド中です`);
  }
  return undefined;
}

function holdGate(view: ServiceView, run: Run, ref: UnitRef, node: FlowNode): Wait | undefined {
  const held = (en: string, ja: string): Wait => ({
    kind: 'wait',
    status: 'holding',
    reason: () => ({ en, ja }),
  });
  const temporary = view.unit(ref).change?.hold;
  if (temporary !== undefined)
    return temporary ? held('an operator put it on hold', '保留が設定されました') : undefined;

  const hold = 'hold' in node.unit ? node.unit.hold : 'never';
  if (hold === 'always') return held('its definition holds it (ha=y)', '定義で保留されています（ha=y）');
  if (hold === 'never' || node.parent || !isPending(run)) return undefined;

  const previous = previousRun(view, run.path);
  if (!previous) return undefined;
  const { status, execId } = previous;
  if (statusClass(status) !== 'abnormal' && !(hold === 'after-warning' && status === 'warning'))
    return undefined;
  return held(
    `it is held because the previous run${execId ? `, ${execId},` : ''} ended ${status}`,
    `前回の世代${execId ? ` ${execId} ` : ''}が正常に終了しなかったため保留されています`,
  );
}

interface Previous {
  readonly execId?: ExecId;
  readonly order?: number;
  readonly status: Status;
}

/** The last to start or be skipped, even if retention has deleted it and a later one has been taken away since. */
function previousRun(view: ServiceView, path: UnitPath): Previous | undefined {
  const kept = view.runsOf(path).map(({ execId, order, root }) => ({ execId, order, status: root.status }));
  return [...kept, ...(view.registrations.get(path)?.dropped ?? [])].reduce<Previous | undefined>(
    (latest, other) => ((other.order ?? -1) > (latest?.order ?? -1) ? other : latest),
    undefined,
  );
}
