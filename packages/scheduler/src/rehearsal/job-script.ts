import {
  type EndJudgment,
  findUnit,
  isJob,
  type Job,
  type JobGroup,
  type Macros,
  type Message,
  SECOND_MS,
  type Thresholds,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import type { Outcome, Task } from '@yakan/protocol/agent/protocol.ts';
import { EVENT_CODES } from '@yakan/protocol/agent/watches.ts';
import { isEventJob } from '../engine/events/event-jobs.ts';

/** How the jobs behave in a rehearsal. Unless told otherwise, one takes a second and exits 0. */
export interface JobScript {
  /** The jobs that fail, each with its exit code unless any failing one will do. */
  readonly failures: ReadonlyMap<UnitPath, number | undefined>;
  /** In milliseconds. */
  readonly durations: ReadonlyMap<UnitPath, number>;
  /** For the jobs that have no duration of their own, in place of the second. */
  readonly usualMs?: number;
  /** Given to every run. They are also what passing-information jobs and event jobs find. */
  readonly macros: Macros;
}

export interface Performance {
  readonly takesMs: number;
  readonly outcome: Outcome;
}

const HIGHEST_CODE = 2 ** 31 - 1;
const SUCCESS: Outcome = { kind: 'exited', code: 0, file: { exists: true, updated: true } };

/** What the stand-in agent makes of a task. A file is there and up to date unless its job is to fail. */
export function perform(script: JobScript, path: UnitPath, job: Job, task: Task): Performance {
  // A look at a file is instant, as every other judgment is.
  const takesMs =
    script.durations.get(path) ??
    (task.kind === 'file-test' || task.kind === 'event-sending' ? 0 : (script.usualMs ?? SECOND_MS));
  if (script.failures.has(path)) {
    const code = script.failures.get(path) ?? failingCode(job);
    return { takesMs, outcome: { kind: 'exited', code, file: { exists: false, updated: false } } };
  }
  if (isEventJob(job)) {
    const facts = Object.fromEntries(job.passes.map(({ macro, item }) => [item, script.macros[macro] ?? '']));
    return { takesMs, outcome: { kind: 'exited', code: EVENT_CODES.fired, facts } };
  }
  if (task.kind !== 'extraction') return { takesMs, outcome: SUCCESS };
  const macros = Object.fromEntries(task.extractions.map(({ macro }) => [macro, script.macros[macro] ?? '']));
  return { takesMs, outcome: { kind: 'exited', code: 0, macros } };
}

function failingCode(job: Job): number {
  if (isEventJob(job)) return EVENT_CODES.abnormal;
  const judgment: EndJudgment | Thresholds | undefined =
    'endJudgment' in job ? job.endJudgment : 'thresholds' in job ? job.thresholds : undefined;
  if (!judgment || !('abnormal' in judgment)) return 1;
  return judgment.abnormal < HIGHEST_CODE ? judgment.abnormal + 1 : -1;
}

/** Refuses a path that a script could not affect: a what-if that silently did nothing would mislead. */
export function requireScriptable(definitions: JobGroup, path: UnitPath, option: string): Job {
  const unit = findUnit(definitions, path);
  const refuse = (code: YakanError['code'], { en, ja }: Message, hint: Message): YakanError =>
    new YakanError(
      code,
      { en: `${option} names ${path}, ${en}.`, ja: `${option} の ${path} は${ja}。` },
      hint,
    );
  if (!unit || !isJob(unit)) {
    const hint = {
      en: 'Give the full name of a job, such as /group/jobnet/job.',
      ja: '/group/jobnet/job のように、ジョブの完全名を指定してください。',
    };
    throw unit
      ? refuse('wrong-unit-type', { en: 'which is not a job', ja: 'ジョブではありません' }, hint)
      : refuse('unit-not-found', { en: 'which does not exist', ja: '存在しません' }, hint);
  }
  if (unit.kind === 'interval-job' || unit.kind === 'or-job') {
    throw refuse(
      'wrong-unit-type',
      { en: 'which the engine itself times', ja: 'エンジン自身が時間を決めるジョブです' },
      {
        en: 'Change tmitv, or name an event job that watches something.',
        ja: 'tmitv を変更するか、監視を行うイベントジョブを指定してください。',
      },
    );
  }
  if (unit.kind === 'judgment-job' && unit.judgment.kind !== 'file') {
    throw refuse(
      'wrong-unit-type',
      { en: 'a judgment job, which runs nothing', ja: '判定ジョブで、何も実行しません' },
      {
        en: 'Steer it with --fail on its predecessor, or with --macro.',
        ja: '先行ジョブの --fail か、--macro で判定結果を変えてください。',
      },
    );
  }
  return unit;
}
