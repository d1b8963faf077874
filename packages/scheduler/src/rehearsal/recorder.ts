import {
  type Day,
  formatInstant,
  hasEnded,
  type Instant,
  type Period,
  type UnitPath,
  formatDay,
  YakanError,
} from '@yakan/core-model';
import type { LogEntry, Occasion } from '../state/effects.ts';
import { type ExecId, rootRef } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import type { Cause } from '../summary/cause.ts';
import { type RunSummary, summarizeRun } from '../summary/summarize-run.ts';
import { traceCauses } from '../summary/trace-causes.ts';
import type { Audience } from './stage.ts';
import type { Launch } from './stand-in-agent.ts';

export interface MissedDeadline {
  readonly path: UnitPath;
  /** `sy`; or `ey` and `fd`. */
  readonly deadline: 'start' | 'end';
  readonly dueAt: string;
}

export interface RehearsedRun {
  readonly summary: RunSummary;
  readonly executionDay: Day;
  readonly scheduledAt: Instant;
  readonly missedDeadlines: readonly MissedDeadline[];
  /** For a run that went wrong or never ends: from the root jobnet down to what is behind it. */
  readonly causes: readonly Cause[];
  readonly launches: readonly Launch[];
}

const DEADLINES: Partial<Record<Occasion, MissedDeadline['deadline']>> = {
  'jobnet-start-delayed': 'start',
  'jobnet-end-delayed': 'end',
  'job-end-delayed': 'end',
};

/** Each takes about a kilobyte until it is printed, and running out of memory would explain nothing. */
const MOST_UNITS = 1_500_000;

interface Notes {
  /** The chain of causes as it last led into a run that has since been deleted. */
  lostCauses?: readonly Cause[];
  readonly launches: Launch[];
  readonly delays: { readonly path: UnitPath; readonly deadline: 'start' | 'end'; readonly at: Instant }[];
}

/** Keeps each run of the period as it last was: when retention deletes it, or when the rehearsal is over. */
export class Recorder implements Audience {
  private readonly runs: RehearsedRun[] = [];
  private readonly notes = new Map<ExecId, Notes>();
  private units = 0;

  /** `history` names the runs that had ended before the rehearsal began. */
  constructor(
    private readonly period: Period,
    private readonly history: ReadonlySet<ExecId>,
  ) {}

  readonly launched = (launch: Launch): void => {
    this.notesOf(launch.execId).launches.push(launch);
  };

  readonly logged = ({ occasion, execId, path, at }: LogEntry): void => {
    const deadline = DEADLINES[occasion];
    if (deadline && execId && path) this.notesOf(execId).delays.push({ path, deadline, at });
  };

  readonly beforeDelete = (view: ServiceView, execId: ExecId): void => {
    // One that has not ended is only being replaced, after a release.
    const { root, executionDay } = view.run(execId);
    if (hasEnded(root.status)) this.record(view, execId);
    if (hasEnded(root.status) && root.status !== 'normal') this.noteWaiters(view, execId, executionDay);
    this.notes.delete(execId);
  };

  /** In time order. Runs of one instant go by name, so that the order of definition does not show. */
  finish(view: ServiceView): RehearsedRun[] {
    for (const { execId } of view.runs.values()) this.record(view, execId);
    const byName = ({ summary: a }: RehearsedRun, { summary: b }: RehearsedRun): number =>
      Number(a.path > b.path) - Number(a.path < b.path) ||
      a.execId.localeCompare(b.execId, 'en', { numeric: true });
    return this.runs.sort((a, b) => a.scheduledAt - b.scheduledAt || byName(a, b));
  }

  private record(view: ServiceView, execId: ExecId): void {
    const run = view.run(execId);
    const { executionDay, root } = run;
    const { first, last } = this.period;
    if (executionDay < first || executionDay > last || root.scheduledAt === undefined) return;
    if (this.history.has(execId)) return;
    this.units += view.graph(execId).size;
    if (this.units > MOST_UNITS) throw tooLarge(executionDay);
    const { launches, delays, lostCauses = [] } = this.notesOf(execId);
    const causes = root.status === 'normal' ? [] : traceCauses(view, rootRef(run));
    const isStillThere =
      !hasEnded(root.status) && causes.every(({ path }, index) => path === lostCauses[index]?.path);
    this.runs.push({
      summary: summarizeRun(view, execId),
      executionDay,
      scheduledAt: root.scheduledAt,
      missedDeadlines: delays.map(({ path, deadline, at }) => {
        // A run that is planned after its deadline is found late only then.
        const set = view.unit({ execId, path }).deadlines?.[deadline] ?? at;
        return { path, deadline, dueAt: formatInstant(set < at ? set : at, view.rules.zone) };
      }),
      causes: isStillThere ? lostCauses : causes,
      launches,
    });
  }

  /** Once a failed run is gone, those that wait for it can only say that there is none. */
  private noteWaiters(view: ServiceView, failed: ExecId, day: Day): void {
    for (const run of view.runs.values()) {
      if (run.executionDay !== day || hasEnded(run.root.status)) continue;
      const causes = traceCauses(view, rootRef(run));
      if (causes.some(({ execId }) => execId === failed)) this.notesOf(run.execId).lostCauses = causes;
    }
  }

  private notesOf(execId: ExecId): Notes {
    let notes = this.notes.get(execId);
    if (!notes) this.notes.set(execId, (notes = { launches: [], delays: [] }));
    return notes;
  }
}

function tooLarge(day: Day): YakanError {
  const date = formatDay(day);
  return new YakanError(
    'limit-exceeded',
    {
      en: `By ${date} the runs hold more than ${MOST_UNITS} units, the most that one rehearsal lists.`,
      ja: `${date} の時点で、リハーサルで扱えるユニット数の上限 ${MOST_UNITS} を超えました。`,
    },
    { en: 'Rehearse a shorter period.', ja: '期間を短くしてください。' },
  );
}
