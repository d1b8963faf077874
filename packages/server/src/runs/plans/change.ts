import { hasEnded, rootJobnetPath, statusClass, type UnitPath } from '@yakan/core-model';
import {
  type ExecId,
  type PlanChange,
  requireZone,
  type ServiceView,
  type StepResult,
} from '@yakan/scheduler';
import { serviceOperation } from '../../operation/operation.ts';
import { runSelection } from '../../operation/request-parts.ts';
import { timeZone } from '../../operation/time-zone.ts';
import { chooseRun, generationsOf, type RunTarget } from '../../selection/choose-run.ts';
import { operateOnRuns } from '../../selection/operate-on-runs.ts';
import { outermost } from '../../selection/outermost.ts';
import { latestFailure, owedNote, whichRunNote } from '../../selection/run-notes.ts';
import { planChange } from './plan-change.ts';

/** A temporary change. It answers with the generation that was changed, which a move may have added. */
export const changePlan = serviceOperation(
  { name: 'plans/change', need: 'operate' },
  {
    ...runSelection,
    change: planChange,
    /** A date or time is refused if the registration is in another zone. */ zone: timeZone.optional(),
  },
  (call, request) => {
    const { generation, change, select, zone } = request;
    return operateOnRuns(call, request, {
      // A jobnet takes its contents along when it is moved or cancelled. A hold or a priority is each unit's own.
      narrow: (targets) => (change.start ? outermost(targets) : targets),
      // With two changes, a unit that cannot take one would silently miss the other.
      passOver: select?.recursive && Object.keys(change).length === 1 ? ['wrong-unit-type'] : [],
      decide(view, target) {
        const where = generation
          ? chooseRun(view, target, generation, 'next').ref
          : runToChange(view, target, change, select?.recursive ?? false);
        if (namesTime(change))
          requireZone(view, rootJobnetPath(view.definitions, where.path) ?? where.path, zone);
        return {
          kind: 'change-plan',
          ...where,
          change,
          user: call.user,
          isServiceOwner: call.isServiceOwner,
        };
      },
      notesAfter: (view, ref) => [
        generation ? undefined : whichRunNote(view, ref),
        change.start && owedNote(view, ref.execId),
      ],
      execIdAfter: (result) => (change.start?.kind === 'move' ? movedRun(result, change) : undefined),
    });
  },
);

/** Without `execId` there is no run to come, and the engine adds one or refuses. */
function runToChange(
  view: ServiceView,
  target: RunTarget,
  { start, hold, monitoring }: PlanChange,
  recursive: boolean,
): { readonly path: UnitPath; readonly execId?: ExecId } {
  const { run, ref } = chooseRun(view, target, undefined, 'next');
  const isRoot = ref.path === run.path;
  const [next] = generationsOf(view, target).coming;
  if (isRoot && (start ?? monitoring)) return next?.ref ?? { path: ref.path };
  // With no run to come, a change to a unit can only be meant for the rerun of a failed one.
  const isOver = hasEnded(run.root.status);
  const failed = !isRoot && (isOver || run.root.scheduledAt === undefined) && latestFailure(view, run.path);
  if (failed) return { path: ref.path, execId: failed.execId };
  if (isOver) return { path: ref.path };

  // A running root cannot be held, so its next run is meant. A release goes there only to lift such a hold.
  const isPastHolding = isRoot && !recursive && statusClass(run.root.status) === 'running';
  const meansNext = hold === true || (hold === false && next?.run.root.change?.hold === true);
  return next && isPastHolding && meansNext ? next.ref : ref;
}

function namesTime({ start, startDeadline, endDeadline }: PlanChange): boolean {
  const isMovedTo = start?.kind === 'move' && start.to !== 'now' && !('byMinutes' in start.to);
  return (
    isMovedTo || [startDeadline, endDeadline].some((each) => each !== 'none' && each?.from === 'midnight')
  );
}

function movedRun({ changes }: StepResult, change: PlanChange): ExecId | undefined {
  return [...changes.runs.values()].find((run) => run?.root.changeLog?.at(-1)?.change === change)?.execId;
}
