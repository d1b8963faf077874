import type { ErrorCode, Message, UnitPath } from '@yakan/core-model';
import type { ExecId, Input, ServiceView, StepResult, UnitRef } from '@yakan/scheduler';
import { forEachUnit, type Outcomes, type ServiceCall } from '../operation/operation.ts';
import type { AutoSelection, Selection } from '../operation/request-parts.ts';
import { notesOf } from '../operation/step-notes.ts';
import { type RunTarget, selectRunTargets } from './choose-run.ts';

/** A unit that was operated on, and the generation that it turned out to mean. */
export interface Operated {
  readonly path: UnitPath;
  readonly execId: ExecId | null;
  /** What the caller may not expect, such as a run that was added. */
  readonly notes?: readonly Message[];
}

interface RunRequest {
  readonly unit: UnitPath;
  readonly select?: Selection;
  readonly autoSelect?: AutoSelection;
}

export interface RunOperation {
  /** Which of the units that `-R` finds it is meant for. */
  readonly narrow: (targets: readonly RunTarget[], view: ServiceView) => readonly RunTarget[];
  /** Chooses the generation too, in the same turn as the step. */
  readonly decide: (view: ServiceView, target: RunTarget) => Input;
  /** Refusals that only say that a unit was not among those meant, provided that another was. */
  readonly passOver?: readonly ErrorCode[];
  /** The generation to report, where the step may make a new one. */
  readonly execIdAfter?: (result: StepResult) => ExecId | undefined;
  /** What to say of a run once all the steps are taken. It is asked once for each run, with the last unit in it. */
  readonly notesAfter?: NotesAfter;
}

type NotesAfter = (view: ServiceView, last: UnitRef) => (Message | undefined)[];

/** Takes a step for each unit that the request selects. */
export async function operateOnRuns(
  call: ServiceCall,
  { unit, select, autoSelect }: RunRequest,
  { narrow, decide, passOver = [], execIdAfter, notesAfter }: RunOperation,
): Promise<Outcomes<Operated>> {
  const targets = await call.service.read((view) => {
    const found = selectRunTargets(view, unit, select, autoSelect);
    return select?.recursive ? narrow(found, view) : found;
  });
  const { done, failures } = await forEachUnit(targets, async (target) => {
    let operated: Operated = { path: target.path, execId: null };
    const chooseInput = (view: ServiceView): Input => {
      const input = decide(view, target);
      if ('unit' in input) operated = input.unit;
      if (input.kind === 'change-plan') operated = { path: input.path, execId: input.execId ?? null };
      return input;
    };
    const result = await call.change(target.path, chooseInput, undefined, execIdAfter);
    return { path: operated.path, execId: execIdAfter?.(result) ?? operated.execId, notes: notesOf(result) };
  });
  // The steps are taken, so a failure to read the notes must not pass for a refusal.
  const noted =
    notesAfter && !call.dryRun
      ? await call.service.read((view) => withNotes(view, done, notesAfter)).catch(() => done)
      : done;
  return {
    done: noted,
    failures: done.length === 0 ? failures : failures.filter(({ error }) => !passOver.includes(error.code)),
  };
}

function withNotes(view: ServiceView, done: readonly Operated[], notesAfter: NotesAfter): Operated[] {
  const lastInRun = new Map(done.map((each) => [each.execId, each]));
  return done.map((each) => {
    const { execId, path, notes = [] } = each;
    if (execId === null || lastInRun.get(execId) !== each) return each;
    const added = notesAfter(view, { execId, path }).filter((note) => note !== undefined);
    return added.length > 0 ? { ...each, notes: [...notes, ...added] } : each;
  });
}
