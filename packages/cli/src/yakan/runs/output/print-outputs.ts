import type { Writable } from 'node:stream';
import { hasEnded, statusClass, statusWord, YakanError } from '@yakan/core-model';
import type { OutputStream } from '@yakan/protocol/agent/protocol.ts';
import type { AttemptSummary, Standing, UnitSummary } from '@yakan/scheduler';
import { printable } from '@yakan/system/text/printable.ts';
import { coloursFor } from '../../../terminal/colours.ts';
import { printFailure } from '../../../terminal/failure.ts';
import { type Copy, copyAttempt, writeTo } from '../../../terminal/job-output/copy-attempt.ts';
import { keptStream, LINE_FEED, type Subject } from '../../../terminal/job-output/kept-stream.ts';
import { currentLanguage, say } from '../../../terminal/language.ts';
import { printNote } from '../../../terminal/output.ts';
import { isJobType, noteOf } from '../display/unit-words.ts';
import { type Scene, scenesOf } from '../scene.ts';

/** Where each of a job's streams goes. One that is left out is not read. */
export type Sinks = Partial<Record<OutputStream, Writable & { readonly isTTY?: boolean }>>;

export interface OutputChoice {
  readonly follow?: boolean;
  readonly attempt?: number;
  readonly tail?: number;
}

/** One attempt of a job, or a job that failed before it had one. */
interface Part {
  readonly job: UnitSummary;
  readonly attempt?: AttemptSummary;
}

/** Prints the output of a job, or of each job of a jobnet under a heading, in the order in which they started. */
export async function printOutputs(
  subject: Subject,
  choice: OutputChoice,
  sinks: Sinks,
  signal?: AbortSignal,
): Promise<void> {
  const printer = new PartPrinter(subject, sinks, signal);
  /** For each job, the number of the last attempt that is printed or passed over; 0 for a failure without one. */
  const done = new Map<string, number>();
  /** The attempts of a broadcast start in any order, so each is noted by itself. */
  const printed = new Set<string>();
  let tail = choice.tail;
  let first = true;
  for await (const scene of scenesOf(subject, signal)) {
    const { top, units } = scene;
    const isOver = !choice.follow || hasEnded(top.status);
    const jobs = units.filter(({ type }) => isJobType(type));
    const parts = jobs.flatMap((job) =>
      partsOf(job, choice, first).filter((part) => numberOf(part) > (done.get(job.path) ?? -1)),
    );
    for (const part of parts.sort(byStart)) {
      const key = `${part.job.path} ${numberOf(part)}`;
      if (printed.has(key)) continue;
      printed.add(key);
      // An operator may have ended the job while its attempt goes on.
      await printer.print(part, { follow: choice.follow && !hasEnded(part.job.status), tail });
      done.set(part.job.path, part.attempt?.broadcast ? part.attempt.broadcast - 1 : numberOf(part));
    }
    if (isJobType(top.type)) {
      const asked = choice.attempt === undefined ? undefined : top.attempts[choice.attempt - 1];
      if (isOver || asked?.endedAt) {
        explainJob(scene, choice.attempt);
        return;
      }
      if (first && done.size === 0) explain(top);
    } else if (isOver) {
      if (done.size === 0) explainEmptyJobnet(scene);
      return;
    }
    // What begins after the first look is new, and is shown whole.
    [first, tail] = [false, undefined];
  }
}

function partsOf(job: UnitSummary, { attempt, follow }: OutputChoice, first: boolean): Part[] {
  const { attempts, status } = job;
  if (attempts.length === 0)
    return statusClass(status) === 'abnormal' && attempt === undefined ? [{ job }] : [];
  const chosen =
    attempt !== undefined
      ? attempts.slice(attempt - 1, attempt)
      : first
        ? attempts.slice((attempts.at(-1)?.broadcast ?? 0) - 1)
        : attempts;
  // Following one that is still queued would keep back those that are at work.
  return chosen
    .filter((each) => !follow || each.status !== 'queuing')
    .map((each) => ({ job, attempt: each }));
}

function numberOf({ attempt }: Part): number {
  return attempt?.number ?? 0;
}

function byStart(a: Part, b: Part): number {
  const startOf = ({ job, attempt }: Part): number => {
    const { startedAt, endedAt } = attempt ?? job;
    return Date.parse(startedAt ?? endedAt ?? '') || Number.MAX_SAFE_INTEGER;
  };
  return startOf(a) - startOf(b);
}

class PartPrinter {
  private hasPrinted = false;
  private isMidLine = false;

  constructor(
    private readonly subject: Subject,
    private readonly sinks: Sinks,
    private readonly signal?: AbortSignal,
  ) {}

  async print({ job, attempt }: Part, choice: OutputChoice): Promise<void> {
    const { path } = job;
    const number = attempt?.number ?? 1;
    const host = attempt?.broadcast ? ` ${attempt.host}` : '';
    const title =
      number > 1 || host
        ? `${path}${host} ${say({ en: `(attempt ${number})`, ja: `(${number} 回目)` })}`
        : path;
    const inJobnet = path !== this.subject.unit;
    if (inJobnet) await this.heading(title);
    else if (this.hasPrinted || host) printNote(`==> ${title} <==`);
    this.hasPrinted = true;

    if (attempt) await copyAttempt(this.copiesOf(path, number), choice, printMissing);
    const standing = attempt ?? job;
    if (inJobnet && standing.reason) explain({ ...standing, path });
  }

  private async heading(title: string): Promise<void> {
    const sink = this.sinks.stdout ?? this.sinks.stderr ?? process.stdout;
    await writeTo(sink, `${this.isMidLine ? '\n' : ''}${coloursFor(sink).bold(`==> ${title} <==`)}\n`);
    this.isMidLine = false;
  }

  private copiesOf(unit: string, attempt: number): Copy[] {
    return (['stdout', 'stderr'] as const).flatMap((stream) => {
      const sink = this.sinks[stream];
      if (!sink) return [];
      const write = (bytes: Uint8Array): Promise<void> => {
        if (sink === (this.sinks.stdout ?? sink)) this.isMidLine = bytes.at(-1) !== LINE_FEED;
        return writeTo(sink, bytes);
      };
      return [{ read: keptStream({ ...this.subject, unit }, attempt, stream, this.signal), write }];
    });
  }
}

/** One stream that is gone keeps back no other. */
function printMissing(error: YakanError): void {
  printFailure(error);
  process.exitCode = 1;
}

/** Says what the output cannot: why the job failed to start, was killed, or has not run. */
function explainJob({ top, run }: Scene, number: number | undefined): void {
  const { path, attempts } = top;
  if (number === undefined) {
    if (top.reason || attempts.length === 0) explain(top);
    return;
  }
  const attempt = attempts[number - 1];
  if (!attempt) {
    throw new YakanError('run-not-found', {
      en: `${path} has no attempt ${number} in ${run.execId}: it has had ${attempts.length}.`,
      ja: `${run.execId} の ${path} に ${number} 回目の実行はありません（実行回数: ${attempts.length}）。`,
    });
  }
  if (attempt.reason) explain({ ...attempt, path });
}

function explainEmptyJobnet({ top, run }: Scene): void {
  explain(top);
  printNote(
    say({
      en: `None of its jobs has such output in ${run.execId}.`,
      ja: `${run.execId} に、該当する出力のあるジョブはありません。`,
    }),
  );
}

function explain(unit: Standing & Pick<UnitSummary, 'path'> & Partial<Pick<UnitSummary, 'waitsFor'>>): void {
  const note = noteOf(unit);
  const status = statusWord(unit.status, currentLanguage());
  printNote(`${unit.path}: ${status}${note ? `: ${printable(say(note))}` : ''}`);
}
