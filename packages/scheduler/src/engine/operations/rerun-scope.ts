import {
  hasEnded,
  isJobnet,
  type Message,
  type Status,
  statusClass,
  type YakanError,
} from '@yakan/core-model';
import { ancestors, type FlowNode, subtree } from '../../state/flow-graph.ts';
import type { UnitRef } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { endedWell } from '../flow/predecessors.ts';
import { refusal, wrongType } from './refusal.ts';

/** The first six are for a root jobnet, the others for a unit within it. `owed` leaves failed jobs as they are. */
export type RerunMode =
  | 'top'
  | 'abnormal-job'
  | 'abnormal-next'
  | 'abnormal-jobnet'
  | 'warning'
  | 'owed'
  | 'from'
  | 'next'
  | 'only';

/** What a rerun touches. */
export interface RerunScope {
  /** Where it starts. */
  readonly starts: readonly FlowNode[];
  /** Failures that it steps over, which become warnings. */
  readonly passed: readonly FlowNode[];
  /** Everything that goes back to waiting. */
  readonly reset: ReadonlySet<FlowNode>;
  /** What follows the reset units but keeps its end. Its successors wait for those units all the same. */
  readonly kept?: readonly FlowNode[];
  /** Stopped jobnets with nothing to redo in them, which only have to end anew. */
  readonly reopened?: readonly FlowNode[];
}

export function rerunScope(view: ServiceView, ref: UnitRef, mode: RerunMode): RerunScope {
  const node = view.node(ref);
  const statusOf = ({ path }: FlowNode): Status => view.unit({ execId: ref.execId, path }).status;
  const forRoot = mode !== 'from' && mode !== 'next' && mode !== 'only';
  if (forRoot === (node.parent !== undefined)) {
    throw wrongType(
      ref,
      forRoot
        ? {
            en: 'this kind of rerun is for a root jobnet; a unit within one takes -f, -p or -e',
            ja: 'この再実行方法はルートジョブネット用です。配下のユニットには -f、-p、-e を指定します',
          }
        : {
            en: 'this kind of rerun is for a unit within a jobnet; a root takes -t, -s, -n, -a or -w',
            ja: 'この再実行方法は配下のユニット用です。ルートジョブネットには -t、-s、-n、-a、-w を指定します',
          },
    );
  }
  if ((mode === 'top' || !forRoot) && !hasEnded(statusOf(node))) {
    throw refusal(view, ref, {
      en: 'it can be rerun only once it has ended',
      ja: '終了するまで再実行できません',
    });
  }

  switch (mode) {
    case 'top':
    case 'only':
      return { starts: [node], passed: [], reset: new Set(subtree(node)) };
    case 'from':
      return { starts: [node], passed: [], reset: withAllThatFollows([node], []) };
    case 'next': {
      const reset = withAllThatFollows([], [node]);
      if (reset.size === 0)
        throw refusal(view, ref, { en: 'nothing follows it', ja: '後続ユニットがありません' });
      const reopened = [...ancestors(node)].filter((each) => ['kill', 'interrupt'].includes(statusOf(each)));
      return { starts: following(node), passed: endedWell(statusOf(node)) ? [] : [node], reset, reopened };
    }
    case 'warning': {
      // Such a unit shows an earlier result, and has nothing to recover from any more.
      const isPastRecovery = (each: FlowNode): boolean =>
        isInRecovery(each) && view.unit({ execId: ref.execId, path: each.path }).turn !== undefined;
      const starts = [...subtree(node)].filter(
        (each) => !isJobnet(each.unit) && statusOf(each) === 'warning' && !isPastRecovery(each),
      );
      if (starts.length === 0)
        throw refusal(view, ref, {
          en: 'no job in it ended with a warning',
          ja: '警告検出終了したジョブがありません',
        });
      return { starts, passed: [], reset: new Set(starts) };
    }
    default:
      return abnormalScope(view, ref, node, mode, statusOf);
  }
}

function abnormalScope(
  view: ServiceView,
  ref: UnitRef,
  root: FlowNode,
  mode: RerunMode,
  statusOf: (node: FlowNode) => Status,
): RerunScope {
  const failed: FlowNode[] = [];
  // An owed unit may have no failed predecessor to lead to it.
  const unreached: FlowNode[] = [];
  const stopped: FlowNode[] = [];
  // These are about to run anyway, since an edit has added them to a jobnet that is running.
  const added: FlowNode[] = [];
  const search = (node: FlowNode): void => {
    const kind = statusClass(statusOf(node));
    // A remote jobnet that failed to start has run nothing.
    const entered =
      isJobnet(node.unit) &&
      !(node.remote === node && statusOf(node) === 'fail') &&
      view.unit({ execId: ref.execId, path: node.path }).startedAt !== undefined;
    if (node.parent && node.unit.recovery) return;
    if (!hasEnded(statusOf(node)) && view.unit({ ...ref, path: node.path }).added) added.push(node);
    else if (kind === 'not-run') {
      // An operator may have marked a job in it as failed.
      const known = unreached.push(node);
      node.children.forEach(search);
      unreached.length = known;
    } else if (kind === 'abnormal' && !entered) failed.push(node);
    else if (kind === 'abnormal' || kind === 'running' || statusOf(node) === 'normal') {
      const found = failed.length + unreached.length;
      node.children.forEach(search);
      if (kind === 'abnormal' && found === failed.length + unreached.length) stopped.push(node);
    }
  };
  search(root);
  // What a failure that stays would only block again is left alone, or its recovery would run a second time.
  const blocked = withAllThatFollows([], mode === 'owed' ? failed.splice(0) : []);
  const owed = unreached.filter((node) => !blocked.has(node));
  if (mode !== 'owed' && failed.length + stopped.length + unreached.length === 0) {
    throw refusal(view, ref, nothingToMend(view, ref));
  }

  const steppedOver = mode === 'abnormal-next' ? failed.filter(({ parent }) => parent) : [];
  const restarts = mode === 'abnormal-jobnet' ? failed.map((node) => node.parent ?? node) : failed;
  const again = restarts.filter((node) => !steppedOver.includes(node));
  const afterFailures = withAllThatFollows(again, steppedOver);
  const isToRun = (node: FlowNode): boolean => {
    const { status, relabelled } = view.unit({ execId: ref.execId, path: node.path });
    if (statusClass(status) === 'not-run' || isInRecovery(node)) return true;
    // An operator who marks a job that never ran as done has seen to its work in another way.
    const isDoneByHand =
      relabelled && statusClass(relabelled.was) === 'not-run' && endedWell(status) && status !== 'bypass';
    return afterFailures.has(node) && !(isDoneByHand && mode !== 'abnormal-jobnet');
  };
  const reached = [...withAllThatFollows([...again, ...owed], [...steppedOver, ...added])];
  const reset = new Set(reached.filter(isToRun));
  // A jobnet that comes after something to be run waits for it again, and so does all that it holds.
  const holders = new Set([...reset, ...steppedOver, ...stopped].flatMap((node) => [...ancestors(node)]));
  for (const node of reached.filter((each) => holders.has(each) || stopped.includes(each))) {
    if (!reset.has(node) && statusClass(statusOf(node)) === 'running')
      throw overtaking(view, { ...ref, path: node.path });
    reset.add(node);
  }
  const kept = reached.filter((node) => !reset.has(node) && hasEnded(statusOf(node)));
  const resumed = owed.filter(({ predecessors }) => !predecessors.some((before) => reset.has(before)));
  return { starts: [...again, ...resumed], passed: steppedOver, reset, kept, reopened: stopped };
}

function overtaking(view: ServiceView, ref: UnitRef): YakanError {
  return refusal(view, ref, {
    en: 'a unit before it has not run, and its jobs would overtake that; wait for it to end',
    ja: '先行ユニットが未実行のため、再実行すると順序が逆になります。終了を待ってください',
  });
}

/** The latest generation is the one that is meant by default, and it may be an earlier one that failed. */
function nothingToMend(view: ServiceView, { execId, path }: UnitRef): Message {
  const other = view
    .runsOf(path)
    .findLast((run) => run.execId !== execId && !run.monitor && statusClass(run.root.status) === 'abnormal');
  const name = `${path}:${other?.execId ?? ''}`;
  return {
    en: `nothing in it ended abnormally${other ? `; to rerun the generation that did, name ${name}` : ''}`,
    ja: `異常終了したジョブがありません${other ? `。異常終了した世代を再実行するには ${name} を指定します` : ''}`,
  };
}

export function isInRecovery(node: FlowNode): boolean {
  return [node, ...ancestors(node)].some(({ unit, parent }) => parent && unit.recovery);
}

/** The next units in the flow, looking outward where the unit is the last of its jobnet. */
function following(node: FlowNode): FlowNode[] {
  const next = node.successors.filter(({ unit }) => !unit.recovery || node.unit.recovery);
  return next.length > 0 || !node.parent ? next : following(node.parent);
}

/** The `included` units with their contents, and whatever comes after them, the `excluded` ones, or their jobnets. */
export function withAllThatFollows(
  included: readonly FlowNode[],
  excluded: readonly FlowNode[],
): Set<FlowNode> {
  const tops = new Set(included);
  for (const node of [...included, ...excluded]) {
    for (const each of [node, ...ancestors(node)]) for (const next of each.successors) tops.add(next);
  }
  for (const node of tops) for (const next of node.successors) tops.add(next);
  return new Set([...tops].flatMap((node) => [...subtree(node)]));
}
