import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type AttemptId, errorText, type Logger, systemErrorCode } from '@yakan/core-model';
import { writeAtomicallySync } from '@yakan/system/files/atomic-write.ts';
import { z } from 'zod';
import type { FileHelpers } from '../files/file-helpers.ts';
import { writeJobFile } from '../launch/write-script.ts';
import { identitySchema } from '../spool/record.ts';

const SUFFIX = '.transfers';

const listSchema = z.object({ identity: identitySchema.optional(), paths: z.array(z.string()) });

/** What is to be deleted, the last first, and with whose rights. */
export type LeftoverList = z.infer<typeof listSchema>;

/** What transfers have put on this host for a time. Each path is noted in the spool before it is made, so any later agent can delete it. */
export class Leftovers {
  private readonly folder: string;
  private readonly noted: Set<AttemptId>;

  constructor(
    spoolDir: string,
    private readonly fileHelpers: FileHelpers,
    private readonly logger: Logger,
  ) {
    this.folder = join(spoolDir, 'attempts');
    const names = readdirSync(this.folder).filter((name) => name.endsWith(SUFFIX));
    this.noted = new Set(names.map((name) => basename(name, SUFFIX)));
  }

  note(id: AttemptId, list: LeftoverList): void {
    const path = this.pathOf(id);
    writeAtomicallySync(path, (draft) => writeJobFile(draft, JSON.stringify(list)), `${path}.new`);
    this.noted.add(id);
  }

  has(id: AttemptId): boolean {
    return this.noted.has(id);
  }

  /** A failure is logged: the job's result does not depend on it. */
  async clear(id: AttemptId): Promise<void> {
    const complain = (error: unknown, path: string): void => {
      if (systemErrorCode(error) === 'ENOENT') return;
      this.logger.warn({ attemptId: id, path, cause: errorText(error) }, 'Cannot delete a transfer file');
    };
    try {
      const { identity, paths } = listSchema.parse(JSON.parse(readFileSync(this.pathOf(id), 'utf8')));
      const files = this.fileHelpers.filesOf(identity);
      for (const path of paths.toReversed())
        await files.remove(path).catch((error: unknown) => complain(error, path));
      rmSync(this.pathOf(id));
    } catch (error) {
      complain(error, this.pathOf(id));
    }
    this.noted.delete(id);
  }

  /** For an agent that starts: the others were cut short before their jobs were launched. */
  async clearAllBut(launched: readonly AttemptId[]): Promise<void> {
    for (const id of [...this.noted]) if (!launched.includes(id)) await this.clear(id);
  }

  private pathOf(id: AttemptId): string {
    return join(this.folder, id + SUFFIX);
  }
}
