import { childPath, hasEnded, isWithin, statusClass, type UnitPath } from '@yakan/core-model';
import { executionsOf, monitoringPlanOf, startConditionOf } from '../engine/events/start-condition.ts';
import { addedSinceFailure } from '../engine/flow/owed.ts';
import { ancestors } from '../state/flow-graph.ts';
import { isPending, type Run, type UnitRef } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { inShort } from '../summary/cause.ts';
import { hasRun, traceCauses } from '../summary/trace-causes.ts';
import type { Finding, Verdict } from './explanation.ts';
import { finding } from './finding.ts';

/** A start condition's jobs are at work in its monitoring generation, and the others in the runs that it triggers. */
export function speaksFor(view: ServiceView, run: Run, path: UnitPath): boolean {
  if (path === run.path) return true;
  if (isInStartCondition(view, run, path)) return !run.condition;
  return !run.monitor || executionsOf(view, run).length === 0;
}

/** The unit that stands for this one in a run's flow. */
export function unitInFlow(view: ServiceView, run: Run, path: UnitPath): UnitPath {
  const isMonitored = run.monitor ?? monitoringPlanOf(view, run);
  return isMonitored && isInStartCondition(view, run, path) ? run.path : path;
}

function isInStartCondition(view: ServiceView, run: Run, path: UnitPath): boolean {
  const condition = startConditionOf(view.jobnetOf(run.execId));
  return condition !== undefined && isWithin(path, childPath(run.path, condition.name));
}

/** What has become of a unit in a generation that is still kept. */
export function explainGeneration(view: ServiceView, run: Run, unit: UnitPath): Finding {
  const { execId, executionDay } = run;
  const path = unitInFlow(view, run, unit);
  if (!view.graph(execId).has(path) && addedSinceFailure(view, run).some((added) => isWithin(added, path))) {
    const why = {
      en: 'it was added after this run had failed, and a rerun runs it',
      ja: 'この世代の異常終了後に追加されました。再実行すると実行されます',
    };
    return finding('not-executed', executionDay, why, { execId });
  }
  if (!view.graph(execId).has(path)) {
    const why = {
      en: 'it is not part of the flow that this run started with',
      ja: 'この世代が開始した時点のフローに含まれていません',
    };
    return finding('left-out', executionDay, why, { execId });
  }
  const ref = { execId, path };
  const causes = traceCauses(view, ref);
  const facts = { execId, status: view.unit(ref).status, causes };
  return finding(verdictOf(view, run, ref), executionDay, inShort(causes), facts);
}

function verdictOf(view: ServiceView, run: Run, ref: UnitRef): Verdict {
  const unit = view.unit(ref);
  const { status } = unit;
  if (status === 'exec-deffer') return 'skipped';
  if (hasEnded(status) && hasRun(unit) && (status !== 'shutdown' || unit.startedAt)) return 'ran';
  if (statusClass(status) === 'running') return status === 'queuing' ? 'waiting' : 'running';

  const node = view.node(ref);
  const line = [node, ...ancestors(node)].map(({ path }) => view.unit({ execId: ref.execId, path }));
  if (line.some(({ change }) => change?.cancelled)) return 'cancelled';
  if (status === 'bypass' || line.some((each) => each.status === 'no plan')) return 'left-out';
  if (hasEnded(status)) return 'not-executed';
  return isPending(run) && (run.root.scheduledAt ?? 0) > view.now ? 'planned' : 'waiting';
}
