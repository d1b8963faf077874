import { hasEnded, isJobnet, type Status, type UnitPath } from '@yakan/core-model';
import type { Input } from '../engine/input.ts';
import { step, type StepResult } from '../engine/step.ts';
import { flowGraph } from '../state/flow-graph.ts';
import type { ExecId, UnitRef, UnitRun } from '../state/run.ts';
import { asShownIn, ServiceView } from '../state/service-view.ts';
import { instantText } from '../summary/summarize-run.ts';

/** What a step would do to one unit. */
export interface Consequence {
  readonly path: UnitPath;
  /** Null in a run that the step would make. */
  readonly execId: ExecId | null;
  readonly isJobnet: boolean;
  readonly from: Status | null;
  /** Null where its run would be removed. */
  readonly to: Status | null;
  /** What the statuses do not say. */
  readonly mark: 'starts' | 'killed' | 'held' | 'released' | 'skipped' | 'restored' | 'code' | null;
  /** Its start time, if that would be new. */
  readonly scheduledAt: string | null;
}

class Trial extends ServiceView {
  take(input: Input): StepResult {
    return step(this.state, input, this.now);
  }
}

/** The very step that an input would be, without applying it. It is refused as the real one would be. */
export function tryOut(view: ServiceView, input: Input): StepResult {
  return view.afresh(Trial).take(input);
}

/** Reads a step's changes against the state before it. No rule of any operation is repeated here. */
export function consequencesOf(view: ServiceView, { changes }: StepResult): Consequence[] {
  const open = new Set(view.outstanding().dispatches.map(({ attemptId }) => attemptId));
  const orders = new Map<string, 'starts' | 'killed'>();
  for (const dispatch of changes.dispatches.values()) {
    if (dispatch?.kill) orders.set(dispatch.execId + dispatch.path, 'killed');
    else if (dispatch && !open.has(dispatch.attemptId)) orders.set(dispatch.execId + dispatch.path, 'starts');
  }
  const dispatched = [...changes.dispatches.values()].flatMap((dispatch) => dispatch?.execId ?? []);

  return [...new Set([...changes.runs.keys(), ...changes.units.keys(), ...dispatched])].flatMap((execId) => {
    const known = view.runs.get(execId);
    const run = changes.runs.has(execId) ? changes.runs.get(execId) : known;
    if (!run) return known ? removal(known.path, execId, known.root.status) : [];
    // A rerun takes the edited definition, whose added units it may start.
    const jobnet =
      changes.keptDefinitions.get(execId) ?? (known ? view.jobnetOf(execId) : view.jobnet(run.path));
    const graph = flowGraph(jobnet, run.path);
    return [...graph.values()].flatMap(({ path, unit, parent }): Consequence | [] => {
      const ref: UnitRef = { execId, path };
      const before = known && view.graph(execId).has(path) ? view.unit(ref) : undefined;
      const order = orders.get(execId + path);
      const written = parent ? (changes.units.get(execId)?.get(path) ?? (order && before)) : run.root;
      const after = written && asShownIn(run.root, written);
      if (!after || (!known && parent && !order && !hasEnded(after.status))) return [];
      const mark = order ?? markOf(before, after);
      const isMoved = after.scheduledAt !== before?.scheduledAt;
      if (after.status === before?.status && !mark && !isMoved) return [];
      return {
        path,
        execId: known ? execId : null,
        isJobnet: isJobnet(unit),
        from: before?.status ?? null,
        to: after.status,
        mark,
        scheduledAt: isMoved ? instantText(view, after.scheduledAt) : null,
      };
    });
  });
}

function removal(path: UnitPath, execId: ExecId, from: Status): Consequence {
  return { path, execId, isJobnet: true, from, to: null, mark: null, scheduledAt: null };
}

function markOf(before: UnitRun | undefined, { change, code, status }: UnitRun): Consequence['mark'] {
  if (change?.hold !== undefined && change.hold !== before?.change?.hold)
    return change.hold ? 'held' : 'released';
  if (!change?.cancelled !== !before?.change?.cancelled) return change?.cancelled ? 'skipped' : 'restored';
  return status === before?.status && code !== before.code ? 'code' : null;
}
