import { isJobnet, type Jobnet, statusClass, type UnitPath } from '@yakan/core-model';
import { ancestors, flowGraph, type FlowNode } from '../../state/flow-graph.ts';
import { countedStatus } from '../../state/left-out.ts';
import { appliedRelease } from '../../state/registration.ts';
import { type ExecId, rootRef, type Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { renamedUnits } from '../operations/renamed-units.ts';

// A unit that ended `unexec` is owed: its jobnets end well only once it has run, or has been left out.
// A recovery unit is never owed, since a good night does not run it.

/** What a run owes, in the order of definition. A jobnet is named only where nothing within it can be. */
export function owedUnits(view: ServiceView, execId: ExecId): UnitPath[] {
  const owedAt = (node: FlowNode): UnitPath[] => {
    const unit = view.unit({ execId, path: node.path });
    const status = countedStatus(unit);
    if (node.unit.recovery || status === 'bypass') return [];
    const within = node.remote ? [] : node.children.flatMap(owedAt);
    return within.length === 0 && statusClass(status) === 'not-run' ? [node.path] : within;
  };
  const run = view.run(execId);
  if (run.monitor || !run.root.startedAt) return [];
  return [...view.node(rootRef(run)).children.flatMap(owedAt), ...addedSinceFailure(view, run)];
}

/** Whether the run has ended badly, so that whatever an operator does to it next takes the current definition. */
export function awaitsMending({ root, monitor }: Run): boolean {
  return (
    !monitor &&
    root.startedAt !== undefined &&
    root.status !== 'shutdown' &&
    statusClass(root.status) === 'abnormal'
  );
}

/** The definition that mending the run takes. A generation of an earlier release keeps its own. */
export function definitionForMending(view: ServiceView, { execId, path, releaseId }: Run): Jobnet {
  const isCurrent = releaseId === undefined || releaseId === appliedRelease(view.releases.get(path))?.id;
  return isCurrent ? view.jobnet(path) : view.jobnetOf(execId);
}

/** The jobs that an edit has added since the run failed. It has yet to take them in, and owes them already. */
export function addedSinceFailure(view: ServiceView, run: Run): UnitPath[] {
  if (!awaitsMending(run)) return [];
  const [before, after] = [view.graph(run.execId), flowGraph(definitionForMending(view, run), run.path)];
  if (before === after) return [];
  const renamed = renamedUnits(before, after);
  const isWanted = ({ path, unit }: FlowNode): boolean =>
    !unit.recovery &&
    !(before.has(path) && countedStatus(view.unit({ execId: run.execId, path })) === 'bypass');
  return [...after.values()]
    .filter(({ path, unit }) => !isJobnet(unit) && !before.has(path) && !renamed.has(path))
    .filter((node) => [node, ...ancestors(node)].every(isWanted))
    .map(({ path }) => path);
}
