/**
 * The agent's memory of what has run.
 *
 * `claims/ID.claim` is an empty file, on disk before the attempt starts. It stays for some days after
 * the acknowledgement, as a tombstone. `attempts/ID.record` and the files beside it last only until
 * the acknowledgement. Only the claim is synced: a power cut may take the rest, and the attempt is then lost
 * but never run again.
 *
 * The small writes are synchronous, which on a local disk is quicker than a trip to the thread pool.
 */
import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { open, opendir, rm, stat, type FileHandle } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import {
  type AttemptId,
  causeOf,
  DAY_MS,
  errorText,
  type Instant,
  instant,
  type Logger,
  YakanError,
} from '@yakan/core-model';
import { syncFolder } from '@yakan/system/files/atomic-write.ts';
import { pause } from '@yakan/system/retry/retry.ts';
import { now } from '../time.ts';
import { lendFolder, takeBackFolder } from './lent-folder.ts';
import { lockSpool } from './lock-spool.ts';
import { makePrivateFolder, PRIVATE_FILE_MODE } from './private-folder.ts';

const TOMBSTONE_LIFE_MS = 7 * DAY_MS;
const SWEEP_INTERVAL_MS = DAY_MS / 4;

/** The files of one attempt. */
export interface AttemptFiles {
  readonly record: string;
  /** The temporary script, or a built-in job's parameters. */
  readonly script: string;
  /** For a job of another user: what its process does once it is that user. */
  readonly entry: string;
  /** Not empty once such a process has got as far as becoming the job. */
  readonly entered: string;
  /** For a Slurm job: what its submission printed. */
  readonly submission: string;
}

export class Spool {
  private readonly closing = new AbortController();
  private readonly sweeping: Promise<void>;
  private lastSync: Promise<unknown> = Promise.resolve();
  private nextSync: Promise<void> | undefined;

  private constructor(
    private readonly folder: string,
    private readonly claims: FileHandle,
    private readonly unlock: () => void,
    private readonly logger: Logger,
  ) {
    this.dropOrphans();
    this.sweeping = this.sweepUntilClosed();
  }

  static async open(folder: string, logger: Logger): Promise<Spool> {
    for (const part of ['.', 'claims', 'attempts']) makePrivateFolder(join(folder, part));
    const unlock = await lockSpool(folder);
    // A synced claim is no use in a folder that a power cut can take, and the lock is the spool's identity.
    for (const path of [folder, dirname(folder)]) await syncFolder(path);
    return new Spool(folder, await open(join(folder, 'claims')), unlock, logger);
  }

  recordPath(id: AttemptId): string {
    return join(this.folder, 'attempts', `${id}.record`);
  }

  filesOf(id: AttemptId): AttemptFiles {
    const stem = join(this.folder, 'attempts', id);
    const record = this.recordPath(id);
    return {
      record,
      script: `${stem}.script`,
      entry: `${stem}.entry`,
      entered: `${stem}.entered`,
      submission: `${stem}.submission`,
    };
  }

  /** Makes the folder of a script that another user must reach. It goes when the attempt is forgotten. */
  lend(id: AttemptId, scriptPath: string): void {
    try {
      lendFolder(this.lentPath(id), scriptPath);
    } catch (error) {
      throw spoolFault(scriptPath, error);
    }
  }

  /** The attempts whose end the manager has not acknowledged. */
  recorded(): AttemptId[] {
    const names = readdirSync(join(this.folder, 'attempts'));
    return names.filter((name) => name.endsWith('.record')).map((name) => basename(name, '.record'));
  }

  isClaimed(id: AttemptId): boolean {
    return existsSync(this.claimPath(id));
  }

  /** Opens the record with its first note, and resolves when the claim would survive a power cut. */
  async claim(id: AttemptId, firstNote: string): Promise<void> {
    try {
      writeFileSync(this.recordPath(id), firstNote, { mode: PRIVATE_FILE_MODE });
      writeFileSync(this.claimPath(id), '', { flag: 'wx', mode: PRIVATE_FILE_MODE });
      await this.syncClaims();
    } catch (error) {
      throw spoolFault(this.folder, error);
    }
  }

  /** For notes that only a later agent would miss: a full disk must not stop a kill or a report. */
  note(id: AttemptId, line: string): void {
    this.tolerate(id, () => appendFileSync(this.recordPath(id), line, { mode: PRIVATE_FILE_MODE }));
  }

  /** Marks an attempt that ended without a launch, so that a repeated dispatch does not launch it. */
  bury(id: AttemptId): void {
    this.tolerate(id, () => appendFileSync(this.claimPath(id), '', { mode: PRIVATE_FILE_MODE }));
  }

  read(id: AttemptId): { readonly text: string; readonly writtenAt: Instant } {
    const text = readFileSync(this.recordPath(id), 'utf8');
    return { text, writtenAt: instant(Math.round(statSync(this.recordPath(id)).mtimeMs)) };
  }

  /** Leaves only the tombstone. */
  forget(id: AttemptId): void {
    this.tolerate(id, () => {
      const { record, ...others } = this.filesOf(id);
      takeBackFolder(this.lentPath(id));
      for (const path of [...Object.values(others), record]) if (existsSync(path)) unlinkSync(path);
    });
  }

  /** Takes back the claim of an attempt that certainly never started, so that it can be dispatched again. */
  release(id: AttemptId): void {
    this.tolerate(id, () => rmSync(this.claimPath(id), { force: true }));
    this.forget(id);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.sweeping;
    await this.claims.close();
    this.unlock();
  }

  private lentPath(id: AttemptId): string {
    return join(this.folder, 'attempts', `${id}.lent`);
  }

  private claimPath(id: AttemptId): string {
    return join(this.folder, 'claims', `${id}.claim`);
  }

  /** Claims that are made while one sync is under way share the next. */
  private syncClaims(): Promise<void> {
    this.nextSync ??= this.lastSync.then(() => {
      this.nextSync = undefined;
      return this.claims.sync();
    });
    this.lastSync = this.nextSync.catch(() => undefined);
    return this.nextSync;
  }

  private tolerate(attemptId: AttemptId, write: () => void): void {
    try {
      write();
    } catch (error) {
      this.logger.error({ attemptId, cause: errorText(error) }, 'Cannot update the spool');
    }
  }

  /** A power cut can take a record and leave the files beside it. */
  private dropOrphans(): void {
    for (const name of readdirSync(join(this.folder, 'attempts'))) {
      const id = basename(name, extname(name));
      if (!existsSync(this.recordPath(id))) this.forget(id);
    }
  }

  private async sweepUntilClosed(): Promise<void> {
    while (!this.closing.signal.aborted) {
      await this.dropOldTombstones().catch((error: unknown) => {
        this.logger.warn({ cause: errorText(error) }, 'Cannot drop old claims from the spool');
      });
      await pause(SWEEP_INTERVAL_MS, this.closing.signal);
    }
  }

  private async dropOldTombstones(): Promise<void> {
    for await (const { name } of await opendir(join(this.folder, 'claims'))) {
      if (this.closing.signal.aborted) return;
      const id = basename(name, '.claim');
      const claim = await stat(this.claimPath(id)).catch(() => undefined);
      if (claim === undefined || now() - claim.mtimeMs < TOMBSTONE_LIFE_MS) continue;
      if (!existsSync(this.recordPath(id))) await rm(this.claimPath(id), { force: true });
    }
  }
}

export function spoolFault(path: string, error: unknown): YakanError {
  const cause = causeOf(error);
  return new YakanError('bad-file', {
    en: `The agent cannot write to its spool, ${path}: ${cause.en}`,
    ja: `エージェントのスプール ${path} に書き込めません: ${cause.ja}`,
  });
}
