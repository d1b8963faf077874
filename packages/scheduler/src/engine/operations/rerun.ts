import { hasEnded, isJobnet, type Retry, statusClass, YakanError } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { ancestors, type FlowNode, subtree } from '../../state/flow-graph.ts';
import {
  type ExecId,
  isPending,
  type RerunState,
  rootRef,
  type Run,
  type UnitRef,
  type UnitRun,
} from '../../state/run.ts';
import { markRunning } from '../flow/advance.ts';
import { watchForDelay } from '../flow/delays.ts';
import { reconsiderFollowers } from '../flow/end-unit.ts';
import { endedWell } from '../flow/predecessors.ts';
import { rivalRun } from '../flow/root-gates.ts';
import { processesLeft } from '../jobs/attempts.ts';
import { retryOf } from '../jobs/reports.ts';
import { requireWholeRemotes } from '../remote/remote-rerun.ts';
import { makeUpForSkip } from '../registration/missed-runs.ts';
import { refusal, requireNotSuspended } from './refusal.ts';
import { relabel } from './relabel.ts';
import { isInRecovery, type RerunMode, rerunScope, withAllThatFollows } from './rerun-scope.ts';
import { takeCurrentDefinition } from './take-definition.ts';

export interface RerunRequest {
  readonly mode: RerunMode;
  /** Hold the units that it starts at. */
  readonly hold?: boolean;
  /** Turn their failed predecessors into warnings. */
  readonly excusePredecessors?: boolean;
  /** Retry the restarted jobs automatically, whatever their definitions say. */
  readonly retry?: Partial<Pick<Retry, 'count' | 'intervalMinutes'>>;
  readonly user?: string;
}

const STEPPED_OVER = { en: 'a rerun went on after it', ja: '後続から再実行されました' };

/**
 * A rerun stays within its generation: the chosen units go back to waiting, their jobnets run again,
 * and the ordinary rules of the flow do the rest. Earlier attempts stay on record.
 */
export function rerun(draft: Draft, named: UnitRef, request: RerunRequest): void {
  const { execId } = named;
  const run = draft.run(execId);
  checkRerunnable(draft, named, run, request);
  const { renamed } = takeCurrentDefinition(draft, run);
  // An edit may have removed all that failed. The root must still be rerun, to end anew.
  if (hasEnded(run.root.status)) draft.updateUnit(rootRef(run), { status: run.root.status });
  const ref = { execId, path: [...renamed].find(([, old]) => old === named.path)?.[0] ?? named.path };
  if (!draft.graph(execId).has(ref.path)) throw removedUnit(ref, run);
  const { starts, passed, reset, kept = [], reopened = [] } = rerunScope(draft, ref, request.mode);
  const forced = request.mode === 'from' || request.mode === 'only' || request.mode === 'warning';
  if (forced) requireNothingAddedBefore(draft, run, starts);
  const at = ({ path }: FlowNode): UnitRef => ({ execId, path });
  const kindOf = (node: FlowNode): string => statusClass(draft.unit(at(node)).status);

  requireWholeRemotes(draft, execId, reset, [...passed, ...reopened]);
  const targets = unitsToReset(draft, execId, reset, request.hold ? [] : starts);
  if (request.hold && starts.some(({ unit }) => unit.kind === 'connector')) {
    throw refusal(draft, ref, {
      en: 'a jobnet connector cannot be held',
      ja: 'ジョブネットコネクタは保留できません',
    });
  }

  const failedBefore = starts
    .flatMap(({ predecessors }) => predecessors)
    .filter((node) => kindOf(node) === 'abnormal' && !targets.has(node));
  for (const node of [...passed, ...(request.excusePredecessors ? failedBefore : [])]) {
    const { code } = draft.unit(at(node));
    const status = kindOf(node) === 'not-run' ? 'bypass' : 'warning';
    relabel(draft, at(node), { status, code, reason: STEPPED_OVER }, request.user);
  }

  // First, since the units of a run whose root has ended all read as ended.
  reopen(
    draft,
    execId,
    [...reopened, ...[...targets, ...passed, ...reopened].flatMap((node) => [...ancestors(node)])],
    targets,
  );
  const startSet = new Set(starts);
  for (const node of targets) {
    const isStart = startSet.has(node);
    const isRecovery = [node, ...ancestors(node)].some((each) => each.unit.recovery && targets.has(each));
    resetUnit(draft, at(node), {
      recovered: isRecovery && node.parent ? lastEnd(draft.unit(at(node))) : undefined,
      forced: (isStart && forced) || undefined,
      afterWarning: (request.mode === 'warning' && isStart) || undefined,
      retry: request.retry && retryFor(node, request.retry),
    });
    if (isStart && request.hold)
      draft.updateUnit(at(node), { change: { ...draft.unit(at(node)).change, hold: true } });
  }
  for (const node of kept.filter((each) => hasEnded(draft.unit(at(each)).status))) {
    draft.updateUnit(at(node), { turn: 'pending' });
    draft.visit(at(node));
    reconsiderFollowers(draft, at(node));
  }
  // The operator has named the very unit to run, or to go on after.
  const { change } = draft.unit(ref);
  if (forced && change?.cancelled) draft.updateUnit(ref, { change: { ...change, cancelled: undefined } });
  if (request.mode === 'next') draft.updateUnit(ref, { turn: undefined });
  if (!run.root.startedAt) makeUpForSkip(draft, run);
  draft.updateRun(execId, { stopped: undefined, expiresAt: undefined, wasDue: true });
  draft.runsChanged(run.path);
}

/**
 * A running recovery unit is left to finish, since it is often the very job that asks for the rerun.
 * Its jobnet then cannot go back to waiting, which is no obstacle only where the rerun starts.
 */
function unitsToReset(
  draft: Draft,
  execId: ExecId,
  scope: ReadonlySet<FlowNode>,
  starts: readonly FlowNode[],
): Set<FlowNode> {
  const targets = new Set(scope);
  const running = [...scope].filter(
    ({ path }) => statusClass(draft.unit({ execId, path }).status) === 'running',
  );
  const refuse = ({ path }: FlowNode): YakanError =>
    refusal(
      draft,
      { execId, path },
      { en: 'the rerun would start it a second time', ja: '再実行すると二重に起動されます' },
    );

  for (const node of running.filter(({ parent, unit }) => parent && unit.recovery)) {
    if (!targets.has(node)) continue;
    for (const each of subtree(node)) targets.delete(each);
    for (const jobnet of ancestors(node))
      if (targets.delete(jobnet) && !starts.includes(jobnet)) throw refuse(node);
  }
  const busy = running.find((node) => targets.has(node) && !isJobnet(node.unit));
  if (busy) throw refuse(busy);
  for (const { path } of targets) {
    if (processesLeft(draft, { execId, path }).length === 0) continue;
    throw refusal(
      draft,
      { execId, path },
      {
        en: `its process is still running; wait for that to end, or end it with ajskill ${path}:${execId}`,
        ja: `プロセスがまだ実行中です。終了を待つか、ajskill ${path}:${execId} で強制終了してください`,
      },
    );
  }
  return targets;
}

function checkRerunnable(draft: Draft, ref: UnitRef, run: Run, { mode, hold }: RerunRequest): void {
  requireNotSuspended(draft, ref);
  const root = rootRef(run);
  const ended = hasEnded(run.root.status);
  if (isPending(run) || statusClass(run.root.status) === 'waiting') {
    throw refusal(draft, root, {
      en: 'it has not started, so there is nothing to rerun',
      ja: 'まだ開始していないため再実行できません',
    });
  }
  if (run.monitor) {
    throw refusal(draft, root, {
      en: 'a monitoring generation has no jobs to rerun',
      ja: '監視世代は再実行できません',
    });
  }
  if (run.root.status === 'shutdown') {
    throw refusal(draft, root, {
      en: 'cancel its registration and register it again',
      ja: '登録を解除してから再登録してください',
    });
  }
  if (ended && !run.root.startedAt && ref.path !== run.path) {
    throw refusal(draft, root, {
      en: 'it never started, so rerun it whole with ajsrerun -t',
      ja: '開始していない世代は ajsrerun -t で先頭から再実行してください',
    });
  }
  if (run.stopped && !ended)
    throw refusal(draft, root, { en: 'it is still being stopped', ja: '停止処理が終わっていません' });
  if (hold && mode === 'next')
    throw refusal(draft, ref, {
      en: 'a rerun from the next unit cannot be held',
      ja: '次のユニットからの再実行では保留を指定できません',
    });
  const rival = ended ? rivalRun(draft, run) : undefined;
  if (rival) {
    throw refusal(draft, root, {
      en: `${rival.execId} is running, and the jobnet may not overlap itself`,
      ja: `世代 ${rival.execId} が実行中で、多重起動は許可されていません`,
    });
  }
}

function removedUnit({ path }: UnitRef, run: Run): YakanError {
  const root = `${run.path}:${run.execId}`;
  return new YakanError(
    'unit-not-found',
    {
      en: `${path} is not in the definition that a rerun of ${run.execId} takes.`,
      ja: `${path} は、${run.execId} の再実行で使う定義にありません。`,
    },
    { en: `ajsrerun ${root} runs what is owed.`, ja: `ajsrerun ${root} で未実行のユニットを実行します。` },
  );
}

/** Starting a unit regardless of its predecessors must not pass one that the run has never shown. */
function requireNothingAddedBefore(draft: Draft, run: Run, starts: readonly FlowNode[]): void {
  for (const [path, { added, status }] of draft.touchedUnits(run.execId)) {
    const node = added && !endedWell(status) ? draft.graph(run.execId).get(path) : undefined;
    const behind = node && !isInRecovery(node) ? withAllThatFollows([], [node]) : undefined;
    const start = starts.find((each) => behind?.has(each));
    if (!start) continue;
    const [root, unit] = [`${run.path}:${run.execId}`, `${path}:${run.execId}`];
    throw refusal(
      draft,
      { execId: run.execId, path: start.path },
      {
        en: `${path} was added before it and has not run; run both with ajsrerun ${root}, or first leave that out with ajsplan -p ${unit}`,
        ja: `前に追加された ${path} が未実行です。ajsrerun ${root} で両方を実行するか、先に ajsplan -p ${unit} で実行中止してください`,
      },
    );
  }
}

function lastEnd({ status, code, reason, startedAt, endedAt, rerun }: UnitRun): RerunState['recovered'] {
  return endedAt === undefined ? rerun?.recovered : { status, code, reason, startedAt, endedAt };
}

function resetUnit(draft: Draft, ref: UnitRef, state: RerunState): void {
  const { startedAt, change, waitMet } = draft.unit(ref);
  const { parent, unit } = draft.node(ref);
  draft.standDown(ref);
  draft.updateUnit(ref, {
    status: parent ? 'term-wait' : 'time-wait',
    // A jobnet keeps its first start, and gets a rerun time beside it.
    startedAt: isJobnet(unit) ? startedAt : undefined,
    endedAt: undefined,
    code: undefined,
    reason: undefined,
    retries: undefined,
    retryAt: undefined,
    unfinished: undefined,
    turn: undefined,
    relabelled: undefined,
    added: undefined,
    rerun: state,
    waitMet: waitMet && !Object.values(change?.waits ?? {}).includes(true),
  });
  watchForDelay(draft, ref);
  reconsiderFollowers(draft, ref);
  draft.visit(ref);
}

/** The jobnets around the reset units run again, so that those can start. */
function reopen(
  draft: Draft,
  execId: ExecId,
  jobnets: readonly FlowNode[],
  reset: ReadonlySet<FlowNode>,
): void {
  for (const node of [...new Set(jobnets)].sort((a, b) => a.path.length - b.path.length)) {
    if (reset.has(node)) continue;
    const ref = { execId, path: node.path };
    if (hasEnded(draft.unit(ref).status)) {
      markRunning(draft, ref);
      reconsiderFollowers(draft, ref);
      draft.log('jobnet-started', ref);
    }
    draft.visit(ref);
  }
}

function retryFor({ unit }: FlowNode, wanted: NonNullable<RerunRequest['retry']>): Retry | undefined {
  if (!('endJudgment' in unit) || unit.endJudgment.kind !== 'threshold') return undefined;
  const own = retryOf(unit);
  return {
    lowestCode: own?.lowestCode ?? unit.endJudgment.abnormal + 1,
    highestCode: own?.highestCode ?? Number.MAX_SAFE_INTEGER,
    count: wanted.count ?? own?.count ?? 1,
    intervalMinutes: wanted.intervalMinutes ?? own?.intervalMinutes ?? 1,
  };
}
