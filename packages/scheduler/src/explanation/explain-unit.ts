import {
  atOnce,
  type Day,
  formatDay,
  hasEnded,
  requireUnit,
  type Slices,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { type Candidate, candidatesFor } from '../engine/flow/paired-run.ts';
import { byScheduledStart } from '../engine/registration/register.ts';
import { businessDayAt, timetableOf } from '../engine/registration/timetable.ts';
import type { Timetable } from '../schedule/timetable.ts';
import type { LogEntry } from '../state/effects.ts';
import type { Run } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { explainFromLog } from './explain-from-log.ts';
import { explainFuture } from './explain-future.ts';
import { explainGeneration, speaksFor } from './explain-generation.ts';
import { explainMissingRun } from './explain-missing-run.ts';
import { explainUnregistered, scheduleOfDay } from './explain-schedule.ts';
import type { Explanation, Finding } from './explanation.ts';

export interface Question {
  readonly path: UnitPath;
  /** More than one only for a name below a planning group that leaves out the root jobnet. */
  readonly candidates: readonly Candidate[];
  readonly day: Day;
  /** No date was given, so the runs of earlier days that are still under way are asked about too. */
  readonly isAboutNow: boolean;
}

/** What the scheduler log holds on a question. */
export interface LogExcerpt {
  /** The execution day's entries for the candidates and their roots, and its first failed jobs; oldest first. */
  readonly ofDay: readonly LogEntry[];
  /** For each root: its latest start, skip, cancellation or loss of plan up to the end of that day. */
  readonly lastEvents: readonly LogEntry[];
}

/** Without a day, it is about the unit's business day now. */
export function questionAbout(view: ServiceView, path: UnitPath, day: Day | undefined): Question {
  const candidates = candidatesFor(view.definitions, path);
  const [first] = candidates;
  if (first) {
    const isAboutNow = day === undefined;
    return { path, candidates, day: day ?? businessDayAt(view, first.root, view.now), isAboutNow };
  }
  requireUnit(view.definitions, path);
  throw new YakanError(
    'wrong-unit-type',
    {
      en: `${path} is not a jobnet or a unit within one.`,
      ja: `${path} はジョブネットでも、その配下のユニットでもありません。`,
    },
    { en: 'Name one of the jobnets that it holds.', ja: '配下のジョブネットを指定してください。' },
  );
}

/** Why a unit did or did not run on an execution day, what it is waiting for, or what will become of it. */
export function explainUnit(view: ServiceView, question: Question, log: LogExcerpt): Explanation {
  return atOnce(explainUnitInSlices(view, question, log));
}

/** The service is read before this returns, and may go on meanwhile. */
export function explainUnitInSlices(
  view: ServiceView,
  question: Question,
  log: LogExcerpt,
): Slices<Explanation> {
  const begun = question.candidates.map((candidate) => explainCandidate(view, question, candidate, log));
  return (function* () {
    const each: Finding[][] = [];
    for (const slices of begun) each.push(yield* slices);
    // Of a planning group's roots, only the one in operation has anything to say.
    const inOperation = each.filter((findings) => findings.some(({ execId }) => execId !== null));
    return explanation(question, (inOperation.length > 0 ? inOperation : each).flat());
  })();
}

/** The same from the definitions alone, as if the root jobnet were registered for planned execution. */
export function explainDefinition(view: ServiceView, question: Question): Explanation {
  const { candidates, day } = question;
  const explain = (each: Candidate): Finding[] =>
    explainUnregistered(timetableFor(view, each, day), each, day);
  return explanation(question, candidates.flatMap(explain));
}

function explanation({ path, day }: Question, findings: readonly Finding[]): Explanation {
  return { path, date: formatDay(day), findings };
}

function explainCandidate(
  view: ServiceView,
  question: Question,
  candidate: Candidate,
  log: LogExcerpt,
): Slices<Finding[]> {
  const { day, isAboutNow } = question;
  const isAsked = ({ executionDay, root }: Run): boolean =>
    root.scheduledAt !== undefined &&
    (executionDay === day || (isAboutNow && executionDay < day && !hasEnded(root.status)));
  const asked = view.runsOf(candidate.root).filter(isAsked).sort(byScheduledStart);
  view.requireLoaded(asked.map(({ execId }) => execId));
  const runs = asked.filter((run) => speaksFor(view, run, candidate.path));
  const explain = (run: Run): Finding => explainGeneration(view, run, candidate.path);
  const kept = runs.filter(({ executionDay }) => executionDay === day).map(explain);
  const earlier = runs.filter(({ executionDay }) => executionDay !== day).map(explain);

  const timetable = timetableFor(view, candidate, day);
  const schedule = scheduleOfDay(timetable, day);
  const due = schedule.kind === 'due' ? schedule.runs : [];
  const logged = goneGenerations(view, candidate, day, log.ofDay);
  const lastEvent = log.lastEvents.find(({ path }) => path === candidate.root);
  const otherwise =
    schedule.kind === 'none'
      ? [schedule.finding]
      : due.slice(0, 1).map((first) => explainMissingRun(view, candidate, first, lastEvent));
  const future = explainFuture(view, candidate, day, kept, schedule);

  return (function* () {
    const found = [...logged, ...(yield* future)];
    // A cancellation that was undone, or followed by a new registration, has cost the day no run.
    const standing = found.filter((each) => each.verdict !== 'cancelled' || !logged.includes(each));
    if (found.length === 0) return [...earlier, ...otherwise];
    return [...earlier, ...(standing.length >= Math.max(1, due.length) ? standing : found)];
  })();
}

function goneGenerations(
  view: ServiceView,
  candidate: Candidate,
  day: Day,
  log: readonly LogEntry[],
): Finding[] {
  const execIds = new Set(log.flatMap(({ path, execId }) => (path === candidate.root ? (execId ?? []) : [])));
  return [...execIds]
    .filter((execId) => !view.runs.get(execId))
    .flatMap((gone) => {
      const entries = log.filter(({ execId }) => execId === gone);
      return explainFromLog(entries, candidate, day, view.rules.zone) ?? [];
    });
}

/** What `sd` leaves out comes from the registration; failing one, from today, or from the day if that is past. */
function timetableFor(view: ServiceView, { root }: Candidate, day: Day): Timetable {
  const registration = view.registrations.get(root);
  const today = businessDayAt(view, root, view.now);
  const { day: registeredOn = day < today ? day : today } =
    registration?.plan?.entry ?? registration?.entry ?? {};
  return timetableOf(view, root, registeredOn);
}
