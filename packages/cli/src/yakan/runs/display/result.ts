import { decodeOutput, statusClass, YakanError } from '@yakan/core-model';
import type { UnitSummary } from '@yakan/scheduler';
import { printable } from '@yakan/system/text/printable.ts';
import { type Colours, coloursFor, paintStatus } from '../../../terminal/colours.ts';
import { keptStream, type Subject, tailOffset } from '../../../terminal/job-output/kept-stream.ts';
import { say } from '../../../terminal/language.ts';
import { printJson, printLines, printNote } from '../../../terminal/output.ts';
import type { Scene } from '../scene.ts';
import { treeLines } from './tree.ts';
import { isJobType } from './unit-words.ts';

const TAIL = { lines: 10, bytes: 4096 };

/** The tree, then what went wrong. With `json`, the run alone is the result, and what went wrong is a note. */
export async function printResult(
  subject: Subject,
  scene: Scene,
  { json }: { readonly json?: boolean },
): Promise<void> {
  const colours = coloursFor(json ? process.stderr : process.stdout);
  const screen = { rows: Infinity, columns: (process.stdout.isTTY && process.stdout.columns) || Infinity };
  if (json) printJson(scene.run);
  else printLines(treeLines(withoutTroubleReasons(scene), colours, Date.parse(scene.at), screen));

  for (const unit of scene.units.filter(isTrouble)) {
    const lines = ['', ...(await troubleLines(subject, unit, colours))];
    if (json) printNote(lines.join('\n'));
    else printLines(lines);
  }
}

/** A jobnet without a reason of its own only repeats its jobs, and a job that was killed in the queue did nothing. */
function isTrouble({ status, type, reason, startedAt }: UnitSummary): boolean {
  if (status === 'kill' && startedAt === null) return false;
  const kind = statusClass(status);
  return (kind === 'abnormal' || kind === 'warning') && (isJobType(type) || reason !== null);
}

/** Those reasons are long, and follow in full. */
function withoutTroubleReasons(scene: Scene): Scene {
  return { ...scene, units: scene.units.map((unit) => (isTrouble(unit) ? { ...unit, reason: null } : unit)) };
}

async function troubleLines(subject: Subject, unit: UnitSummary, colours: Colours): Promise<string[]> {
  const { path, status, code, reason, attempts } = unit;
  const codeWords = code === null ? '' : say({ en: `, code ${code}`, ja: `、終了コード ${code}` });
  const errors =
    attempts.length > 0
      ? await endOfErrors({ ...subject, unit: path }, attempts.length).catch(noneIfDeleted)
      : [];
  return [
    `${colours.bold(path)}: ${paintStatus(colours, status)}${codeWords}`,
    ...(reason ? [`  ${printable(say(reason))}`] : []),
    ...errors.map((line) => `  ${colours.dim('|')} ${line}`.trimEnd()),
  ];
}

/** Retention may have deleted the generation with its output. The result stands all the same. */
function noneIfDeleted(error: unknown): string[] {
  if (error instanceof YakanError && error.code === 'run-not-found') return [];
  throw error;
}

async function endOfErrors(job: Subject, attempt: number): Promise<string[]> {
  const read = keptStream(job, attempt, 'stderr');
  const offset = await tailOffset(read, TAIL.lines, TAIL.bytes);
  const { bytes } = await read(offset, TAIL.bytes);
  if (bytes.length === 0) return [];
  const lines = decodeOutput(bytes)
    .text.replace(/\r?\n$/, '')
    .split(/\r?\n/);
  return [...(offset > 0 ? ['...'] : []), ...lines.map(printable)];
}
