import {
  findUnit,
  formatInstant,
  hasEnded,
  type Instant,
  type JobGroup,
  type UnitPath,
} from '@yakan/core-model';
import { Draft } from '../state/draft.ts';
import { isPending } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { redefine } from './redefine.ts';

/** What new definitions mean for one registered root jobnet. */
export interface RegistrationPreview {
  readonly path: UnitPath;
  /** The start of its earliest run that is still to begin. */
  readonly nextRun: { readonly before: string | null; readonly after: string | null };
  /** That run is overdue afterwards, and so starts as soon as nothing holds it. */
  readonly startsAtOnce: boolean;
  /** The runs that have begun and not ended. They keep their definition. */
  readonly running: readonly string[];
  /** Runs of a fixed registration, which take the new units and keep their dates. */
  readonly fixedRuns: number;
  /** A booked release, which will replace the new definition in its turn. */
  readonly waitingRelease?: string;
}

/** Tries definitions out from the next run on. It throws what the engine would refuse them with. */
export function previewEdits(view: ServiceView, definitions: JobGroup): RegistrationPreview[] {
  const draft = view.afresh(Draft);
  redefine(draft, definitions, true);
  const text = (at: Instant | undefined): string | null =>
    at === undefined ? null : formatInstant(at, view.rules.zone);
  return view.registrations.values().flatMap(({ path }) => {
    const [before, after] = [nextStart(view, path), nextStart(draft, path)];
    if (before === after && findUnit(view.definitions, path) === findUnit(definitions, path)) return [];
    const open = view.runsOf(path).filter(({ root }) => !hasEnded(root.status));
    return {
      path,
      nextRun: { before: text(before), after: text(after) },
      startsAtOnce: after !== undefined && after !== before && after <= view.now,
      running: open.filter((run) => !isPending(run)).map(({ execId }) => execId),
      fixedRuns: open.filter((run) => isPending(run) && run.method === 'fixed').length,
      waitingRelease: view.releases.get(path)?.find(({ jobnet }) => jobnet)?.id,
    };
  });
}

function nextStart(view: ServiceView, path: UnitPath): Instant | undefined {
  return view
    .runsOf(path)
    .flatMap((run) => (isPending(run) && !hasEnded(run.root.status) ? (run.root.scheduledAt ?? []) : []))
    .sort((a, b) => a - b)[0];
}
