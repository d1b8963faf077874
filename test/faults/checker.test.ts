import { checkHistory } from './checker.ts';
import { type History, parseMarks, PLANNED, type RecordedJob, type RecordedRun } from './history.ts';

const PIDS: Record<string, number> = { a: 1, b: 2, c: 3, d: 4 };

/** `a` is a start, and `a=3` an end with that code. */
const marks = (words: string, entry = '1', execId = '@A1') =>
  parseMarks(
    words
      .split(' ')
      .map((word) => word.split('='))
      .map(([job, code]) => `${code ? 'end' : 'start'} ${execId} ${entry} ${job} ${PIDS[job]} ${code}\n`)
      .join(''),
  );
const ALL = 'a a=0 b c c=7 b=0 d d=99';
const ended = (status: string, code: number): RecordedJob => ({ status, code, attempts: 1 });
const UNKNOWN = ended('unknown', -1);
const UNEXEC = { status: 'unexec', code: null, attempts: 0 };
const JOBS = {
  a: ended('normal', 0),
  b: ended('normal', 0),
  c: ended('warning', 7),
  d: ended('abnormal', 99),
};
const RUN: RecordedRun = {
  execId: '@A1',
  entry: '1',
  status: 'abnormal',
  scheduledAt: 0,
  startedAt: 0,
  jobs: JOBS,
};
const GOOD: History = {
  entries: [{ id: '1', execId: '@A1' }],
  due: [],
  marks: marks(ALL),
  runs: [RUN],
  losses: [],
};

const withJobs = (jobs: Partial<RecordedRun['jobs']>) => ({ runs: [{ ...RUN, jobs: { ...JOBS, ...jobs } }] });
const REBOOTED = { marks: marks('a a=0 b c c=7'), ...withJobs({ b: UNKNOWN, d: UNEXEC }) };
const planned = (startedAt: number, ...others: RecordedRun[]) => ({
  entries: [],
  due: [0, 60_000],
  marks: marks(ALL, PLANNED),
  runs: [{ ...RUN, entry: PLANNED, startedAt }, ...others],
});
const SKIPPED: RecordedRun = {
  execId: '@A2',
  entry: PLANNED,
  status: 'exec-deffer',
  scheduledAt: 60_000,
  startedAt: undefined,
  jobs: { a: UNEXEC, b: UNEXEC, c: UNEXEC, d: UNEXEC },
};

it.each<[string, Partial<History>]>([
  ['a run without faults', {}],
  ['an entry without an answer that ran', { entries: [{ id: '1' }] }],
  ['an entry without an answer that did not', { entries: [{ id: '1' }, { id: '2' }] }],
  ['unknown after a reboot', { ...REBOOTED, losses: [{ execId: '@A1', pid: 2 }] }],
  ['a late run that stands in for the next', planned(61_000, SKIPPED)],
])('accepts %s', (_, change) => {
  expect(checkHistory({ ...GOOD, ...change })).toEqual([]);
});

it.each<[string, string, Partial<History>]>([
  ['double start', 'a second process', { marks: marks(`${ALL} d d=99`) }],
  ['double start', 'a second attempt', withJobs({ d: { ...JOBS.d, attempts: 2 } })],
  [
    'double start',
    'two runs of one entry',
    { runs: [RUN, { ...RUN, execId: '@A2' }], marks: [...marks(ALL), ...marks(ALL, '1', '@A2')] },
  ],
  ['double start', 'two runs of one time', planned(61_000, SKIPPED, { ...SKIPPED, execId: '@A3' })],
  ['lost run', 'an acknowledged entry', { entries: [{ id: '2', execId: '@A1' }] }],
  ['lost run', 'a due time without a record', planned(0)],
  ['lost run', 'a due time skipped without cause', planned(0, SKIPPED)],
  ['wrong code', 'another code', withJobs({ c: ended('warning', 8) })],
  ['wrong code', 'another status', withJobs({ d: ended('normal', 99) })],
  ['wrong code', 'a failure to start that ran', withJobs({ d: ended('fail', -1) })],
  ['wrong code', 'a code that was made up', { marks: marks('a a=0 b c c=7 b=0 d') }],
  ['needless unknown', 'no reboot', REBOOTED],
  ['needless unknown', "another job's loss", { ...REBOOTED, losses: [{ execId: '@A1', pid: 3 }] }],
  ['early start', 'a predecessor at work', { marks: marks('a a=0 b c c=7 d b=0 d=99') }],
  [
    'early start',
    'a predecessor that failed',
    { marks: marks('a a=0 b c c=99 b=0 d d=99'), ...withJobs({ c: ended('abnormal', 99) }) },
  ],
  ['early start', 'a run before its time', { ...planned(-1), due: [0] }],
  ['unrecorded start', 'a commit that was lost', { marks: [...marks('a', '2'), ...marks(ALL)] }],
  ['lost job', 'a successor left out', { marks: marks('a a=0 b c c=7 b=0'), ...withJobs({ d: UNEXEC }) }],
  ['lost job', 'a result without a process', { marks: marks('a a=0 b c c=7 b=0') }],
])('finds a %s: %s', (kind, _, change) => {
  expect(checkHistory({ ...GOOD, ...change })).toMatchObject([{ kind }]);
});
