import {
  findUnit,
  formatInstant,
  hasEnded,
  type Instant,
  type JobGroup,
  type UnitPath,
} from '@yakan/core-model';
import type { Changes } from '../state/changes.ts';
import { isPending, type Run } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { isStart } from './coming-starts.ts';

/** What new definitions mean for one registered root jobnet. */
export interface RegistrationPreview {
  readonly path: UnitPath;
  /** The start of its earliest run that is still to begin. */
  readonly nextRun: { readonly before: string | null; readonly after: string | null };
  /** The edit starts a run, or makes one that is overdue and starts as soon as nothing holds it. */
  readonly startsAtOnce: boolean;
  /** The runs that have begun and not ended. They keep their definition. */
  readonly running: readonly string[];
  /** Runs of a fixed registration, which take the new units and keep their dates. */
  readonly fixedRuns: number;
  /** The units whose temporary changes, such as a hold, are lost, as when they are renamed. */
  readonly droppedChanges: readonly UnitPath[];
  /** A booked release, which will replace the new definition in its turn. */
  readonly waitingRelease?: string;
}

/** Reads the changes of a `define` step against the state before it. */
export function previewRegistrations(view: ServiceView, changes: Changes): RegistrationPreview[] {
  const definitions: JobGroup = changes.definitions ?? view.definitions;
  const text = (at: Instant | undefined): string | null =>
    at === undefined ? null : formatInstant(at, view.rules.zone);
  const written = new Map<UnitPath, Run[]>();
  for (const run of changes.runs.values())
    if (run) written.set(run.path, [...(written.get(run.path) ?? []), run]);
  const atOnce = new Set(startedAtOnce(view, changes));

  return view.registrations.values().flatMap(({ path }) => {
    const open = view.runsOf(path).filter(({ root }) => !hasEnded(root.status));
    const untouched = open.filter(({ execId }) => !changes.runs.has(execId));
    const before = nextStart(view, open);
    const after = nextStart(view, [...untouched, ...(written.get(path) ?? [])]);
    const isEdited = findUnit(view.definitions, path) !== findUnit(definitions, path);
    if (before === after && !isEdited && !atOnce.has(path)) return [];
    return {
      path,
      nextRun: { before: text(before), after: text(after) },
      startsAtOnce: atOnce.has(path),
      running: open.filter((run) => !isPending(run)).map(({ execId }) => execId),
      fixedRuns: open.filter((run) => isPending(run) && run.method === 'fixed').length,
      droppedChanges: [...new Set(open.flatMap((run) => droppedChanges(view, changes, run)))],
      waitingRelease: view.releases.get(path)?.find(({ jobnet }) => jobnet)?.id,
    };
  });
}

/** The root jobnets of which a step starts a run, or makes one that is due already, sorted. */
export function startedAtOnce(view: ServiceView, changes: Changes): UnitPath[] {
  const paths = [...changes.runs.values()].flatMap((run) => {
    if (!run || !isStart(run) || hadBegun(view, run)) return [];
    const at = run.root.scheduledAt ?? Infinity;
    const isNewlyDue = at <= view.now && at !== view.runs.get(run.execId)?.root.scheduledAt;
    return !isPending(run) || isNewlyDue ? run.path : [];
  });
  return [...new Set(paths)].sort();
}

function droppedChanges(view: ServiceView, { units, runs }: Changes, { execId }: Run): UnitPath[] {
  const written = units.get(execId);
  const isReplaced = runs.has(execId) && !runs.get(execId);
  const successors = isReplaced ? [...units.values()] : [written];
  return view.touchedUnits(execId).flatMap(([path, { change }]) => {
    const isTouched = isReplaced || written?.has(path);
    return change && isTouched && !successors.some((each) => each?.get(path)?.change) ? path : [];
  });
}

function hadBegun(view: ServiceView, { execId }: Run): boolean {
  const known = view.runs.get(execId);
  return known !== undefined && !isPending(known);
}

function nextStart(view: ServiceView, runs: readonly Run[]): Instant | undefined {
  return runs
    .flatMap((run) => (isStart(run) && !hadBegun(view, run) ? (run.root.scheduledAt ?? []) : []))
    .sort((a, b) => a - b)[0];
}
