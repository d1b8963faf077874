import { readFileSync } from 'node:fs';
import { errorText, instant, type Instant, SECOND_MS } from '@yakan/core-model';
import { pause } from '@yakan/system/retry/retry.ts';
import { readStart, type Files } from '../../files/files.ts';
import { Notes, type SlurmNote } from '../../spool/record.ts';
import { isAlive } from '../../supervisor/host.ts';
import { now } from '../../time.ts';
import type { AgentParts, Attempt, End } from '../attempt.ts';
import { KILLED } from '../outcomes.ts';
import { OutputCopies } from '../output-copies.ts';
import { isOver, neverStarted, outcomeInSlurm } from './outcomes.ts';
import { notesPath } from './scripts.ts';
import { SlurmClient } from './slurm-client.ts';

const LOOK_MS = 250;
/** Slurm's controller serves a whole cluster, so it is asked ever less often. The folder tells the news. */
const LONGEST_ASK_MS = 30 * SECOND_MS;
const NOTES_BYTES = 1024;

/**
 * Follows a job from its claim, whether this agent or an earlier one made that. Gives nothing if it is
 * left to the next agent, or if sbatch certainly never ran: the manager then dispatches it again.
 */
export async function followSlurmJob(
  parts: AgentParts,
  attempt: Attempt,
  note: SlurmNote,
): Promise<End | undefined> {
  const { host, spool, settings, logger } = parts;
  const { id, leave } = attempt;
  const client = new SlurmClient(settings.environment, note.identity);
  const tidyUp = (): Promise<void> =>
    client.removeFolder(note.folder).catch((error: unknown) => {
      logger.warn({ attemptId: id, cause: errorText(error) }, "Cannot remove a Slurm job's folder");
    });

  const sameBoot = note.bootId === host.bootId;
  while (sameBoot && isAlive(host, note.submitter)) {
    if (leave.aborted) return undefined;
    await pause(LOOK_MS / 5, leave);
  }
  // After a reboot the file proves nothing: its lines may not have reached the disk.
  const printed = sameBoot ? readFileSync(spool.filesOf(id).submission, 'utf8') : 'taken\n';
  if (printed === '') {
    await tidyUp();
    spool.release(id);
    return undefined;
  }

  const copies = new OutputCopies(settings, attempt, note);
  const job = new SlurmJob(parts, attempt, note, client, printed);
  const end = await job.follow();
  // On NFS, only opening a file shows what another host has added to it.
  const files = settings.fileHelpers.filesOf(note.identity);
  for (const { path } of note.copies) await readStart(files, path, 0).catch(() => undefined);
  const fault = await copies.finish();
  if (end === undefined || leave.aborted) return undefined;
  const { outcome } = end;
  return { ...end, outcome: outcome.kind === 'exited' ? { reason: fault, ...outcome } : outcome, tidyUp };
}

class SlurmJob {
  private readonly files: Files;
  private readonly notes = new Notes();
  private startedAt: Instant | undefined;
  private cancelled = false;

  constructor(
    private readonly parts: AgentParts,
    private readonly attempt: Attempt,
    private readonly note: SlurmNote,
    private readonly client: SlurmClient,
    /** What sbatch and its shell said. */
    private readonly printed: string,
  ) {
    this.files = parts.settings.fileHelpers.filesOf(note.identity);
  }

  async follow(): Promise<End | undefined> {
    const { id, kill, leave } = this.attempt;
    let [askAt, askEveryMs, wasEnding, wasFailing] = [0, LOOK_MS, false, false];
    while (!leave.aborted) {
      await this.readNotes();
      const isEnding = kill.aborted || this.notes.has('exit');
      if (isEnding && !wasEnding) [askAt, askEveryMs, wasEnding] = [0, LOOK_MS, true];
      if (performance.now() >= askAt) {
        try {
          const end = await this.ask();
          if (end !== undefined) return end;
          wasFailing = false;
        } catch (error) {
          if (!wasFailing)
            this.parts.logger.warn({ attemptId: id, cause: errorText(error) }, 'Cannot ask Slurm');
          wasFailing = true;
        }
        askAt = performance.now() + askEveryMs;
        askEveryMs = Math.min(askEveryMs * 1.5, LONGEST_ASK_MS);
      }
      await pause(LOOK_MS, leave);
    }
    return undefined;
  }

  /** Gives the end, if it has come. */
  private async ask(): Promise<End | undefined> {
    const { client, note } = this;
    if (this.attempt.kill.aborted && !this.cancelled && !this.notes.has('exit')) {
      if (await this.giveUp()) return { outcome: KILLED };
      await client.cancel(note.name);
      this.cancelled = true;
    }
    const wasAccepted = new Notes().add(this.printed).has('submitted');
    const state = await client.stateOf(note.name).catch(async (error: unknown) => {
      // Slurm's word is not needed for a job that has exited, or one that is now kept from starting.
      if (this.notes.has('exit') || (!wasAccepted && (await this.giveUp()))) return '';
      throw error;
    });
    if (!isOver(state)) return undefined;

    await this.readNotes();
    if (this.startedAt === undefined && (await this.giveUp()))
      return { outcome: neverStarted(state, wasAccepted ? undefined : this.printed, note.folder) };
    const [code, endedAt] = this.notes.get('exit')?.split(' ') ?? [];
    const ending = { state, code: code === undefined ? undefined : Number(code), cancelled: this.cancelled };
    return {
      outcome: outcomeInSlurm(ending, this.notes, note),
      startedAt: this.startedAt,
      launched: this.note.launched,
      endedAt: timeNoted(endedAt),
    };
  }

  /** Keeps the job from starting, if it has not. A folder that cannot be reached proves nothing. */
  private async giveUp(): Promise<boolean> {
    if (!(await this.client.giveUp(this.note.folder).catch(() => false))) return false;
    // Should this fail, the job ends as soon as Slurm starts it.
    await this.client.cancel(this.note.name).catch(() => undefined);
    return true;
  }

  private async readNotes(): Promise<void> {
    const text = await readStart(this.files, notesPath(this.note.folder), NOTES_BYTES).catch(() => '');
    const hadStarted = this.notes.has('started');
    this.notes.add(text.toString());
    if (hadStarted || !this.notes.has('started')) return;
    this.startedAt = timeNoted(this.notes.get('started')) ?? now();
    this.parts.report({
      kind: 'started',
      attemptId: this.attempt.id,
      startedAt: this.startedAt,
      launched: this.note.launched,
    });
  }
}

function timeNoted(text = ''): Instant | undefined {
  return /^\d{13}$/.test(text) ? instant(Number(text)) : undefined;
}
