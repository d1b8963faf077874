import { setTimeout as sleep } from 'node:timers/promises';
import {
  hasEnded,
  joinMessages,
  type Macros,
  ROOT_PATH,
  statusClass,
  type TextEncoding,
  type UnitPath,
  verbatim,
  YakanError,
} from '@yakan/core-model';
import { printUnit } from '@yakan/definition-parser';
import { type PrivateService, withPrivateService } from '@yakan/service/processes/private-service.ts';
import { loadDefinitionFiles } from '../../files/definition-files.ts';
import { printFailure } from '../../terminal/failure.ts';
import type { Subject } from '../../terminal/job-output/kept-stream.ts';
import { say } from '../../terminal/language.ts';
import { resultCode } from '../../terminal/result-code.ts';
import { chooseRoot } from './choose-root.ts';
import { type Progress, showProgress } from './display/progress.ts';
import { printResult } from './display/result.ts';
import { noteOf } from './display/unit-words.ts';
import { printOutputs } from './output/print-outputs.ts';
import { type Scene, scenesOf } from './scene.ts';

export interface RunOptions {
  readonly unit?: string;
  readonly maxJobs?: number;
  readonly localAgents?: true;
  readonly macro?: Macros;
  readonly logs?: true;
  readonly json?: true;
  readonly encoding?: TextEncoding;
}

const SETTLE_MS = 300;

export async function run(files: readonly string[], options: RunOptions): Promise<void> {
  const units = await loadDefinitionFiles(files, { encoding: options.encoding });
  const root = chooseRoot(units, options.unit);
  const text = units.map((unit) => printUnit(unit)).join('');

  await withPrivateService(
    { maxJobs: options.maxJobs, localAgents: options.localAgents },
    async (service) => {
      await service.client.call('units/define', {
        parent: ROOT_PATH,
        files: [{ name: files.join(' '), text }],
      });
      const subject = await enter(service, root, options);
      const scene = await showProgress((progress) => followToEnd(subject, progress, service.interrupted));

      const report = options.json ? process.stderr : process.stdout;
      if (options.logs) await printOutputs(subject, {}, { stdout: report, stderr: report });
      await printResult(subject, scene, options);
      if (!hasEnded(scene.top.status)) printFailure(unfinished(scene));
      process.exitCode = resultCode(scene.top.status);
    },
  );
}

async function enter(
  { client, interrupted }: PrivateService,
  unit: UnitPath,
  { macro }: RunOptions,
): Promise<Subject> {
  if (interrupted.aborted) throw new YakanError('not-running', { en: 'Interrupted.', ja: '中断しました。' });
  const { done, failures } = await client.call('registrations/enter', {
    unit,
    timing: { kind: 'immediate' },
    macros: macro,
  });
  const refusal = failures[0]?.error;
  if (refusal) throw new YakanError(refusal.code, refusal.text, refusal.hint);
  return { client, execId: done[0]?.execIds[0] ?? '', unit };
}

/** Gives the scene in which the run has ended, or in which nothing here can ever move it on. */
async function followToEnd(subject: Subject, progress: Progress, interrupted: AbortSignal): Promise<Scene> {
  try {
    return await progress.follow(
      scenesOf(subject, interrupted),
      ({ stalled }) => stalled && staysStalled(subject),
    );
  } catch (error) {
    if (!interrupted.aborted) throw error;
  }
  progress.note(
    say({ en: 'Interrupted: killing the jobs.', ja: '中断します。ジョブを強制終了しています。' }),
  );
  // A refusal means that it is not running, which the next scene will show.
  const { client, unit, execId } = subject;
  await client.call('runs/kill', { unit, generation: { execId } });
  return progress.follow(scenesOf(subject), ({ top }) => statusClass(top.status) === 'waiting');
}

/** Connectors hear of their targets by message, and one may have been on its way. */
async function staysStalled(subject: Subject): Promise<boolean> {
  await sleep(SETTLE_MS);
  return (await scenesOf(subject).next()).value.stalled;
}

function unfinished({ top, units, waiting }: Scene): YakanError {
  const waits = units.flatMap((unit) => {
    const note = waiting.has(unit.path) && noteOf(unit);
    return note ? [{ en: `\n  ${unit.path}: ${note.en}`, ja: `\n  ${unit.path}: ${note.ja}` }] : [];
  });
  const text = {
    en: `${top.path} was given up, because nothing here can end its wait.`,
    ja: `${top.path} は、ここでは待ちが解消されないため打ち切りました。`,
  };
  return new YakanError('wrong-state', joinMessages([text, ...waits], verbatim('')), {
    en: '`yakan run` runs one jobnet, with no operator. For holds and waits on other jobnets, use `yakan start`, ajsdefine and ajsentry.',
    ja: '`yakan run` は 1 つのジョブネットを無人で実行します。保留や他のジョブネットとの待ち合わせには、`yakan start`、ajsdefine、ajsentry を使ってください。',
  });
}
