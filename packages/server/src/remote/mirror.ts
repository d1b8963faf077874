import { hasEnded, instant, type Instant, type Status, type UnitPath } from '@yakan/core-model';
import type { MirroredUnit, RemoteEnd, RunSummary, Standing, UnitSummary } from '@yakan/scheduler';

const SAME_HERE: readonly Status[] = ['normal', 'warning', 'abnormal', 'kill', 'interrupt', 'invalid-seq'];

/** The units that differ from the summary before, under their names below `here`. */
export function changedUnits(
  run: RunSummary,
  before: RunSummary | undefined,
  here: UnitPath,
): MirroredUnit[] {
  const known = new Map(before?.units.map((unit) => [unit.path, JSON.stringify(unit)]));
  return run.units
    .filter((unit) => known.get(unit.path) !== JSON.stringify(unit))
    .map((unit) => mirrored(unit, here + unit.path.slice(run.path.length)));
}

/** A run that the peer skipped or shut down has no status that would mean the same here. */
export function endOf({ status, reason, startedAt }: RunSummary): RemoteEnd {
  if (SAME_HERE.includes(status)) return { status, reason: reason ?? undefined };
  return {
    status: startedAt === null ? 'fail' : 'unknown',
    reason: {
      en: `the peer ended it ${status}${reason ? `: ${reason.en}` : ''}`,
      ja: `転送先で ${status} になりました${reason ? `: ${reason.ja}` : ''}`,
    },
  };
}

function mirrored(unit: UnitSummary, path: UnitPath): MirroredUnit {
  const attempts = unit.attempts.map((attempt) => ({
    ...standingOf(attempt),
    status: hasEnded(attempt.status) ? attempt.status : undefined,
    agent: attempt.agent,
    host: attempt.host ?? undefined,
  }));
  return { ...standingOf(unit), path, attempts };
}

function standingOf({
  status,
  code,
  reason,
  startedAt,
  endedAt,
}: Standing): Omit<MirroredUnit, 'path' | 'attempts'> {
  const at = (text: string | null): Instant | undefined =>
    text === null ? undefined : instant(Date.parse(text));
  return {
    status,
    code: code ?? undefined,
    reason: reason ?? undefined,
    startedAt: at(startedAt),
    endedAt: at(endedAt),
  };
}
