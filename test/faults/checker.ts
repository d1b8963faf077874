/**
 * Judges a history after every fault has healed and the service has come to rest. The jobs' marks are
 * the truth, and the checker uses none of the engine's rules.
 */
import { MINUTE_MS } from '../../packages/core-model/src/index.ts';
import {
  FLOW,
  HIGHEST_WARNING,
  type History,
  JOB_NAMES,
  type JobName,
  type Loss,
  type Mark,
  PLANNED,
  type RecordedRun,
} from './history.ts';

export const VIOLATION_KINDS = [
  'double start',
  'lost run',
  'wrong code',
  'needless unknown',
  'early start',
  'unrecorded start',
  'lost job',
] as const;

export interface Violation {
  readonly kind: (typeof VIOLATION_KINDS)[number];
  readonly detail: string;
}

type Placed = Mark & { readonly line: number };
type MarksOf = (job: JobName) => readonly Placed[];

const SKIPPED = 'exec-deffer';

export function checkHistory(history: History): Violation[] {
  const marks = new Map<string, Placed[]>();
  for (const [line, mark] of history.marks.entries()) {
    const key = keyOf(mark, mark.job);
    marks.set(key, [...(marks.get(key) ?? []), { ...mark, line }]);
  }
  const recorded = new Set(history.runs.flatMap((run) => JOB_NAMES.map((job) => keyOf(run, job))));
  return [
    ...checkEntries(history),
    ...checkSchedule(history),
    ...[...marks.keys()]
      .filter((key) => !recorded.has(key))
      .map((key): Violation => ({ kind: 'unrecorded start', detail: `${key} ran in no recorded run` })),
    ...history.runs.flatMap((run) => {
      const marksOf: MarksOf = (job) => marks.get(keyOf(run, job)) ?? [];
      return JOB_NAMES.flatMap((job) => [...checkJob(run, job, marksOf, history.losses)]);
    }),
  ];
}

/** An execution ID alone would hide a run whose commit was lost and whose ID was given out again. */
function keyOf({ execId, entry }: Pick<Mark, 'execId' | 'entry'>, job: JobName): string {
  return `${execId} (entry ${entry}) ${job}`;
}

function* checkEntries({ entries, runs }: History): Generator<Violation> {
  for (const { id, execId } of entries) {
    const made = runs.filter(({ entry }) => entry === id);
    if (made.length > 1) yield { kind: 'double start', detail: `entry ${id} made ${made.length} runs` };
    if (execId !== undefined && !made.some((run) => run.execId === execId && run.startedAt !== undefined))
      yield { kind: 'lost run', detail: `entry ${id} was acknowledged as ${execId}, which did not run` };
  }
}

function* checkSchedule({ due, runs }: History): Generator<Violation> {
  const planned = runs.filter(({ entry }) => entry === PLANNED);
  for (const time of due) {
    const name = `the run due at ${new Date(time).toISOString()}`;
    const made = planned.filter(({ scheduledAt }) => scheduledAt === time);
    if (made.length > 1) yield { kind: 'double start', detail: `${name} was made ${made.length} times` };
    // A run that starts late stands in for the times that have passed meanwhile.
    const hasStandIn = planned.some(
      ({ scheduledAt, startedAt = 0 }) => scheduledAt < time && startedAt >= time,
    );
    const isAccountedFor = ({ status, startedAt }: RecordedRun) =>
      status === SKIPPED ? hasStandIn : startedAt !== undefined;
    if (!made.some(isAccountedFor)) yield { kind: 'lost run', detail: `${name} did not run` };
  }
  for (const { execId, scheduledAt, startedAt = Infinity } of planned) {
    if (startedAt < scheduledAt || scheduledAt % MINUTE_MS !== 0)
      yield { kind: 'early start', detail: `${execId} started at a time that was not due` };
  }
}

function* checkJob(
  run: RecordedRun,
  job: JobName,
  marksOf: MarksOf,
  losses: readonly Loss[],
): Generator<Violation> {
  const { status, code, attempts, reason } = run.jobs[job];
  const starts = marksOf(job).filter(({ kind }) => kind === 'start');
  const [start, end] = [starts.at(0), endOf(marksOf(job))];
  const found = (kind: Violation['kind'], truth: string): Violation => ({
    kind,
    detail: `${keyOf(run, job)} ${truth}, and is recorded as ${status} ${code}${reason ? `: ${reason}` : ''}`,
  });

  if (starts.length > 1 || attempts > 1)
    yield found('double start', `started ${starts.length} times in ${attempts} attempts`);
  const mayFollow = (before: JobName, line: number) => {
    const done = endOf(marksOf(before));
    return done && done.line < line && done.code <= HIGHEST_WARNING && run.jobs[before].status !== 'unknown';
  };
  if (start && !FLOW[job].every((before) => mayFollow(before, start.line)))
    yield found('early start', 'started before its predecessors had ended well');

  if (status === 'unknown') {
    if (!losses.some(({ execId, pid }) => execId === run.execId && (!start || pid === start.pid)))
      yield found('needless unknown', 'never lost its supervisor');
  } else if (start) {
    if (!end) yield found('wrong code', 'never reached its end');
    else if (code !== end.code || status !== statusOf(end.code))
      yield found('wrong code', `exited ${end.code}`);
  } else if (run.startedAt !== undefined && run.status !== SKIPPED) {
    const wasDue = FLOW[job].every((before) => mayFollow(before, Infinity));
    if (wasDue || status !== 'unexec') yield found('lost job', 'never started');
  }
}

function endOf(marks: readonly Placed[]) {
  return marks.find((mark) => mark.kind === 'end');
}

function statusOf(code: number): string {
  if (code === 0) return 'normal';
  return code <= HIGHEST_WARNING ? 'warning' : 'abnormal';
}
