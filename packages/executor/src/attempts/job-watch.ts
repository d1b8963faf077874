import { errorText, instant, type Instant, type Message } from '@yakan/core-model';
import type { Outcome } from '@yakan/protocol/agent/protocol.ts';
import type { ProcessIdentity } from '@yakan/system/processes/process-identity.ts';
import { pause } from '@yakan/system/retry/retry.ts';
import { noteLine, Notes, type LaunchNote } from '../spool/record.ts';
import { isAlive } from '../supervisor/host.ts';
import { killGroup } from '../supervisor/kill-group.ts';
import { now } from '../time.ts';
import type { AgentParts, Attempt, End } from './attempt.ts';
import { KILLED, lost, outcomeOfExit, refused } from './outcomes.ts';
import { OutputCopies } from './output-copies.ts';

const ORPHAN_LOOK_MS = 100;

/** Follows a launched job through its supervisor's notes, whether they are heard or read from the record. */
export class JobWatch {
  readonly notes = new Notes();
  private readonly copies: OutputCopies;
  private leader: ProcessIdentity | undefined;
  private killing: Promise<void> | undefined;
  private readonly onKill = (): void => this.killIfAsked();

  constructor(
    private readonly parts: AgentParts,
    private readonly attempt: Attempt,
    private readonly launch: LaunchNote,
  ) {
    this.copies = new OutputCopies(parts.settings, attempt, launch);
    attempt.kill.addEventListener('abort', this.onKill);
  }

  async ready(): Promise<void> {
    await this.copies.opened();
  }

  hear(lines: string): void {
    this.notes.add(lines);
    const status = this.notes.get('started');
    if (status === undefined || this.leader !== undefined || this.notes.has('exit')) return;
    if (this.launch.bootId !== this.parts.host.bootId) return;
    this.leader = this.parts.host.parseStatus(status);
    const { startedAt, launched } = this.launch;
    this.parts.report({ kind: 'started', attemptId: this.attempt.id, startedAt, launched });
    this.killIfAsked();
  }

  /** Stops watching. Resolves with a word on the kept output if it is incomplete. */
  async close(): Promise<Message | undefined> {
    this.attempt.kill.removeEventListener('abort', this.onKill);
    await this.killing;
    return this.copies.finish(this.notes);
  }

  /** To be called when no more notes will come. Gives nothing if the job is left to the next agent. */
  async conclude(endedAt: Instant): Promise<End | undefined> {
    const orphanEndedAt = this.notes.has('exit') ? undefined : await this.outliveOrphan();
    const fault = await this.close();
    if (this.attempt.leave.aborted) return undefined;
    const outcome = this.outcome();
    if (outcome.kind === 'failed') return { outcome };
    const { startedAt, launched } = this.launch;
    return {
      outcome: outcome.kind === 'exited' && fault !== undefined ? { reason: fault, ...outcome } : outcome,
      startedAt,
      launched,
      // File times come from a coarser clock than the agent's.
      endedAt: instant(Math.max(startedAt, orphanEndedAt ?? endedAt)),
    };
  }

  private outcome(): Outcome {
    const code = this.notes.exitCode();
    if (code !== undefined) return outcomeOfExit(code, this.launch, this.notes);
    if (this.launch.bootId !== this.parts.host.bootId) return lost('rebooted');
    if (!this.notes.has('taken') && !this.notes.has('started')) return refused('process');
    return this.notes.has('kill') ? KILLED : lost('supervisor-gone');
  }

  /**
   * A job whose supervisor was killed stays running for as long as its process does. It keeps its slot
   * and can be killed, and nobody is invited to rerun it beside itself.
   */
  private async outliveOrphan(): Promise<Instant> {
    const { leave } = this.attempt;
    while (!leave.aborted && this.livingLeader() !== undefined) await pause(ORPHAN_LOOK_MS, leave);
    return now();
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
