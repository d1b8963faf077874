import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { errorText, type Logger } from '@yakan/core-model';
import { syncFolder, writeAtomically } from '@yakan/system/files/atomic-write.ts';
import PQueue from 'p-queue';
import { makePrivateFolder, PRIVATE_FILE_MODE } from '../spool/private-folder.ts';
import { spoolFault } from '../spool/spool.ts';

/** Thousands of watches may begin at once, and must leave descriptors and threads to the jobs. */
const WRITES_AT_ONCE = 3;

/** A folder of the spool with one JSON file for each watch. A file is replaced whole, and synced. */
export class StateFolder<Saved> {
  private readonly writes = new PQueue({ concurrency: WRITES_AT_ONCE });

  constructor(
    private readonly folder: string,
    private readonly logger: Logger,
  ) {
    makePrivateFolder(folder);
  }

  names(): string[] {
    const files = readdirSync(this.folder).filter((file) => file.endsWith('.json'));
    return files.map((file) => basename(file, '.json'));
  }

  read(name: string): Saved {
    return JSON.parse(readFileSync(join(this.folder, `${name}.json`), 'utf8')) as Saved;
  }

  /** Resolves when it would survive a power cut. One name must not be written twice at once. */
  write(name: string, saved: Saved): Promise<void> {
    const path = join(this.folder, name);
    return this.writes.add(async () => {
      try {
        const write = (draft: string): Promise<void> =>
          writeFile(draft, JSON.stringify(saved), { mode: PRIVATE_FILE_MODE, flush: true });
        await writeAtomically(`${path}.json`, write, `${path}.new`);
        await syncFolder(this.folder);
      } catch (error) {
        throw spoolFault(this.folder, error);
      }
    });
  }

  extrasOf(name: string): string {
    return join(this.folder, `${name}.files`);
  }

  remove(name: string): void {
    try {
      for (const ending of ['files', 'new', 'json']) {
        rmSync(join(this.folder, `${name}.${ending}`), { force: true, recursive: true });
      }
    } catch (error) {
      this.logger.error({ name, cause: errorText(error) }, 'Cannot update the spool');
    }
  }
}
