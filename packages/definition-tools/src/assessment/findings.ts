import { type Message, type Unit, type UnitPath } from '@yakan/core-model';
import { type FileDiagnostic, type FilePlace, isWorthSaying } from '@yakan/definition-parser';
import { whyNoHostRuns } from '@yakan/executor';
import type { Examination, RunDates } from '@yakan/scheduler';
import { DATE_WAYS_OUT, OBSTACLE_WAYS_OUT, wayOutOf } from './ways-out.ts';

/** The worst first: its file cannot be defined, it will not do its work, it needs a look, it changes nothing. */
export const EFFECTS = ['refused', 'fails', 'review', 'note'] as const;
export type Effect = (typeof EFFECTS)[number];

interface Statement {
  readonly effect: Effect;
  readonly code: string;
  readonly message: Message;
  readonly wayOut: Message;
}

/** A finding that has yet to be given its place. */
export interface Remark extends Statement {
  readonly path: UnitPath;
  readonly unit: Unit;
  readonly key?: string;
}

/** One without a unit is about its whole file. */
export interface Finding extends Statement, FilePlace {
  readonly path?: UnitPath;
  readonly unit?: Unit;
}

const FAILING_WARNINGS: readonly string[] = [
  'not-runnable',
  'unknown-type',
  'never-runs',
  'bad-pattern',
  'incomplete-unit',
];

export function parserFinding(diagnostic: FileDiagnostic, paths: ReadonlyMap<Unit, UnitPath>): Finding {
  const { unit } = diagnostic;
  return {
    ...diagnostic,
    path: unit && paths.get(unit),
    effect: effectOf(diagnostic),
    wayOut: wayOutOf(diagnostic),
  };
}

/** A warning that is not known here needs a look, so a new one never passes for harmless. */
function effectOf({ severity, code, unit }: FileDiagnostic): Effect {
  if (severity === 'error' || code === 'unreadable-file') return 'refused';
  // With nothing to run it ends normally, and sites use that to join flows.
  if (code === 'incomplete-unit' && (unit?.kind === 'unix-job' || unit?.kind === 'custom-unix-job'))
    return 'review';
  if (FAILING_WARNINGS.includes(code)) return 'fails';
  return isWorthSaying({ code }) ? 'review' : 'note';
}

/** What the engine, and then any agent, would refuse. */
export function engineRemarks({ path, unit, obstacles, work }: Examination): Remark[] {
  const fault = work && whyNoHostRuns(work.task);
  return [...obstacles, ...(fault ? [{ code: 'cannot-start', ...fault } as const] : [])].map(
    ({ code, key, reason: message }) => ({
      path,
      unit,
      key,
      effect: 'fails',
      code,
      message,
      wayOut: OBSTACLE_WAYS_OUT[code],
    }),
  );
}

/** The caveats that may well mean a run on the wrong day, or none. The others are shown only with the dates. */
export function dateRemarks({ path, caveats }: RunDates, unit: Unit | undefined): Remark[] {
  return caveats.flatMap(({ code, message }): Remark[] => {
    const wayOut = DATE_WAYS_OUT[code];
    return unit && wayOut ? [{ path, unit, key: 'sd', effect: 'review', code, message, wayOut }] : [];
  });
}
