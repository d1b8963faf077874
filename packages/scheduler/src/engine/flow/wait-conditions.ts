import {
  type Day,
  hasEnded,
  joinMessages,
  type Message,
  type Status,
  statusWord,
  type UnitPath,
  type WaitCondition,
} from '@yakan/core-model';
import type { DroppedRuns } from '../../state/dropped-runs.ts';
import type { ExecId, UnitRef } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { executionsOf } from '../events/start-condition.ts';
import type { Wait } from './gate.ts';
import { candidatesFor, pairedRun, type Pairing, placeInDay } from './paired-run.ts';
import { endedWell, statusInTurn } from './predecessors.ts';

export interface WaitTarget {
  readonly target: UnitPath;
  readonly met: boolean;
  /** An operator switched this target off, or on again. */
  readonly manual: boolean;
  readonly found?: { readonly execId: ExecId; readonly path: UnitPath; readonly status: Status };
  readonly state: Message;
  /** The paths whose changes could alter this. */
  readonly watch: readonly UnitPath[];
}

export function waitConditionOf(view: ServiceView, ref: UnitRef): WaitCondition | undefined {
  const { unit } = view.node(ref);
  return 'hold' in unit ? unit.wait : undefined;
}

/** How each unit that this one waits for stands. */
export function waitTargets(view: ServiceView, ref: UnitRef, condition: WaitCondition): WaitTarget[] {
  const switches = view.unit(ref).change?.waits;
  return condition.targets.map((target) => {
    const enabled = switches?.[target];
    const standing = targetStanding(view, ref, target, condition);
    return { ...standing, target, manual: enabled !== undefined, met: enabled === false || standing.met };
  });
}

/** A target that has failed is waited for all the same, since a rerun may mend it. */
export function waitConditionGate(view: ServiceView, ref: UnitRef, waiting: Status): Wait | undefined {
  const condition = waitConditionOf(view, ref);
  const { waitMet, change } = view.unit(ref);
  if (!condition || waitMet) return undefined;
  const targets = waitTargets(view, ref, condition).filter(({ target }) => change?.waits?.[target] !== false);
  const open = targets.filter(({ met }) => !met);
  if (open.length === 0 || (condition.method === 'or' && open.length < targets.length)) return undefined;

  const reason = (): Message =>
    joinMessages(
      open.map(({ target, state }) => ({
        en: `it waits for ${target}, which ${state.en}`,
        ja: `${target} を待ち合わせています（${state.ja}）`,
      })),
      condition.method === 'and' ? { en: '; and ', ja: '。かつ、' } : { en: '; or ', ja: '。または、' },
    );
  return {
    kind: 'wait',
    status: waiting,
    reason,
    causes: () => open.flatMap(({ found }) => found ?? []),
    parkedOn: [...new Set(open.flatMap(({ watch }) => watch))],
  };
}

function targetStanding(
  view: ServiceView,
  ref: UnitRef,
  target: UnitPath,
  condition: WaitCondition,
): Omit<WaitTarget, 'target' | 'manual'> {
  const candidates = candidatesFor(view.definitions, target);
  const watch = [target, ...candidates.flatMap(({ root, path }) => [root, path])];
  const unmet = (en: string, ja: string): ReturnType<typeof targetStanding> => ({
    met: false,
    state: { en, ja },
    watch,
  });
  if (candidates.length === 0)
    return unmet('is not a defined jobnet or job', '定義されたジョブネット・ジョブではありません');

  const pairing = pairedRun(view, candidates, placeInDay(view, view.run(ref.execId)));
  switch (pairing.kind) {
    case 'unregistered':
      return unmet('is not registered', '実行登録されていません');
    case 'later':
      return unmet('has earlier runs to make first', '先の世代がまだ開始していません');
    case 'dropped':
      return unmet(
        'no longer keeps the result of this execution day (rg)',
        'この実行日の結果は保存世代数を超えて削除されています',
      );
    case 'no-run':
      return {
        ...unmet('has no run on this execution day', 'この実行日の世代がありません'),
        met: condition.startWithoutGeneration,
      };
    case 'run':
    case 'remembered': {
      const { met, execId, status } = standingOf(view, pairing, condition);
      const found = execId === undefined ? undefined : { execId, path: pairing.path, status };
      if (view.registrations.get(pairing.kind === 'run' ? pairing.run.path : pairing.root)?.suspended)
        return { ...unmet('is suspended', 'サスペンド中です'), found };
      const isEarly = found && view.unit(found).turn !== undefined;
      const state = isEarly
        ? { en: `has not had its turn in ${found.execId}`, ja: `${found.execId} でまだ順番が来ていません` }
        : {
            en: `is ${status} in ${execId ?? 'a generation that is no longer kept'}`,
            ja: `${execId ? `${execId} ` : '削除済みの世代'}で${statusWord(status, 'ja')}`,
          };
      return { met, found, state, watch };
    }
  }
}

interface Standing {
  /** Absent for a generation that retention has deleted. */
  readonly execId?: ExecId;
  readonly status: Status;
  readonly met: boolean;
}

function standingOf(
  view: ServiceView,
  pairing: Extract<Pairing, { kind: 'run' | 'remembered' }>,
  condition: WaitCondition,
): Standing {
  const { path } = pairing;
  if (pairing.kind === 'remembered') {
    const { runs, root } = pairing;
    if (!runs.monitor) return droppedStanding(runs, path);
    const monitor = { ...runs, path: root, execId: runs.monitor };
    return monitoredStanding(view, monitor, path, condition);
  }
  const { run } = pairing;
  if (!run.monitor) return ownStanding(view, run.execId, path);
  return monitoredStanding(view, { ...run, status: run.root.status }, path, condition);
}

function ownStanding(view: ServiceView, execId: ExecId, path: UnitPath): Standing {
  const status = statusInTurn(view.unit({ execId, path }));
  return { execId, status, met: endedWell(status) };
}

/** A unit that no wait named when its run was deleted goes by the run's own end, as do all of an erased run. */
function droppedStanding(runs: DroppedRuns, path: UnitPath): Standing {
  const status = (runs.dismissed ? undefined : runs.units?.[path]) ?? runs.status;
  return { status, met: endedWell(status) };
}

/** With a start condition, the monitoring must have ended and every run that it triggered must have done well. */
function monitoredStanding(
  view: ServiceView,
  monitor: UnitRef & { readonly executionDay: Day; readonly status: Status },
  path: UnitPath,
  condition: WaitCondition,
): Standing {
  const { status } = monitor;
  const execId = view.runs.get(monitor.execId)?.execId;
  if (status !== 'monitor-normal' && !(status === 'unexec-monitor' && condition.startWhenUnmonitored))
    return { execId, status, met: false };

  const excused = (end: Status): boolean =>
    condition.onAbnormalExecution === 'start'
      ? hasEnded(end)
      : condition.onAbnormalExecution === 'start-if-skipped' && end === 'exec-deffer';
  const kept = executionsOf(view, monitor).map((run) => run.execId);
  if (path !== monitor.path) view.requireLoaded(kept);
  const dropped = view
    .droppedOn(monitor.path, monitor.executionDay)
    .filter(({ triggeredBy }) => triggeredBy === monitor.execId);
  const obstacle = [
    ...kept.map((each) => ownStanding(view, each, path)),
    ...dropped.map((runs) => droppedStanding(runs, path)),
  ].find((each) => !each.met && !excused(each.status));
  return obstacle ?? { execId, status, met: true };
}
