import { errorText, instant, type Instant, type Message, type Outcome } from '@yakan/core-model';
import { causeOf } from '../failure.ts';
import { keptOutput } from '../output/kept-output.ts';
import { OutputCopy } from '../output/output-copy.ts';
import { noteLine, Notes, type LaunchNote } from '../spool/record.ts';
import { isAlive, type ProcessIdentity } from '../supervisor/host.ts';
import { killGroup } from '../supervisor/kill-group.ts';
import type { AgentParts, Attempt, End } from './attempt.ts';
import { lost, outcomeOfExit, refused } from './outcomes.ts';

/** Follows a launched job through its supervisor's notes, whether they are heard or read from the record. */
export class JobWatch {
  readonly notes = new Notes();
  private readonly copies: readonly OutputCopy[];
  private leader: ProcessIdentity | undefined;
  private killing: Promise<void> | undefined;
  private readonly onKill = (): void => this.killIfAsked();

  constructor(
    private readonly parts: AgentParts,
    private readonly attempt: Attempt,
    private readonly launch: LaunchNote,
  ) {
    const kept = keptOutput(parts.settings.outputDir, attempt.id);
    const files = parts.settings.deputies.filesOf(launch.identity);
    this.copies = launch.copies.map(
      (source) => new OutputCopy(source, files, kept[source.stream], attempt.leave),
    );
    attempt.kill.addEventListener('abort', this.onKill);
  }

  async ready(): Promise<void> {
    for (const copy of this.copies) await copy.opened;
  }

  hear(lines: string): void {
    this.notes.add(lines);
    const status = this.notes.get('started');
    if (status === undefined || this.leader !== undefined || this.notes.has('exit')) return;
    if (this.launch.bootId !== this.parts.host.bootId) return;
    this.leader = this.parts.host.parseStatus(status);
    this.parts.report({ kind: 'started', attemptId: this.attempt.id, startedAt: this.launch.startedAt });
    this.killIfAsked();
  }

  /** Stops watching. Resolves with a word on the kept output if it is incomplete. */
  async close(): Promise<Message | undefined> {
    this.attempt.kill.removeEventListener('abort', this.onKill);
    await this.killing;
    const faults = await Promise.all(
      this.copies.map(async (copy) => {
        const error = await copy.finish(this.notes.get(copy.source.stream));
        return error === undefined ? undefined : copyFault(copy.source.path, causeOf(error));
      }),
    );
    return faults.find((fault) => fault !== undefined);
  }

  /** To be called when no more notes will come. Gives nothing if the job is left to the next agent. */
  async conclude(endedAt: Instant): Promise<End | undefined> {
    const fault = await this.close();
    if (this.attempt.leave.aborted) return undefined;
    const outcome = this.outcome();
    if (outcome.kind === 'failed') return { outcome };
    const { startedAt } = this.launch;
    return {
      outcome: outcome.kind === 'exited' && fault !== undefined ? { reason: fault, ...outcome } : outcome,
      startedAt,
      // File times come from a coarser clock than the agent's.
      endedAt: instant(Math.max(startedAt, endedAt)),
    };
  }

  private outcome(): Outcome {
    const code = this.notes.exitCode();
    if (code !== undefined) return outcomeOfExit(code, this.launch, this.notes);
    if (this.launch.bootId !== this.parts.host.bootId) return lost('rebooted');
    if (!this.notes.has('taken')) return refused('process');
    return lost('supervisor-gone', this.livingLeader()?.pid);
  }

  private livingLeader(): ProcessIdentity | undefined {
    return this.leader !== undefined && isAlive(this.parts.host, this.leader) ? this.leader : undefined;
  }

  private killIfAsked(): void {
    if (!this.attempt.kill.aborted || this.leader === undefined) return;
    this.killing ??= this.kill().catch((error: unknown) => {
      this.parts.logger.error({ attemptId: this.attempt.id, cause: errorText(error) }, 'Cannot kill the job');
    });
  }

  /** A job that has already ended keeps its result, and whatever it left running is left alone. */
  private async kill(): Promise<void> {
    const leader = this.livingLeader();
    if (leader === undefined) return;
    this.notes.add(noteLine('kill'));
    this.parts.spool.note(this.attempt.id, noteLine('kill'));
    await killGroup(this.parts.host, leader, this.launch.termFirst);
  }
}

function copyFault(path: string, cause: Message): Message {
  return {
    en: `The kept output is incomplete, since ${path} could not be copied: ${cause.en}`,
    ja: `${path} を複写できなかったため、保存された出力は不完全です: ${cause.ja}`,
  };
}
