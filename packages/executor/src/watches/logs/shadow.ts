/**
 * A log that is overwritten in place shows nowhere how far its writer has come. So the agent keeps a
 * shadow, a copy of all that it has read, and what differs from the shadow is new.
 *
 * The shadow must never be ahead of the saved cursor, or a crash would hide records. What a look has
 * read therefore travels in the cursor, and enters the shadow at the next look.
 */
import { constants } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type LogRecordFormat, SECOND_MS } from '@yakan/core-model';
import type { FileFacts, OpenFile } from '../../files/files.ts';
import { makePrivateFolder, PRIVATE_FILE_MODE } from '../../spool/private-folder.ts';
import { now } from '../../time.ts';
import type { Cursor, Reading } from './cursor.ts';
import { CHUNK_BYTES, recordStart, splitRecords } from './records.ts';

export class Shadow {
  private constructor(
    private readonly copy: FileHandle,
    private readonly log: OpenFile,
    private readonly facts: FileFacts,
    private readonly format: LogRecordFormat,
  ) {}

  static async use<T>(
    path: string,
    { file, facts }: { readonly file: OpenFile; readonly facts: FileFacts },
    format: LogRecordFormat,
    work: (shadow: Shadow) => Promise<T>,
  ): Promise<T> {
    makePrivateFolder(dirname(path));
    const copy = await open(path, constants.O_RDWR | constants.O_CREAT, PRIVATE_FILE_MODE);
    return work(new Shadow(copy, file, facts, format)).finally(() => copy.close());
  }

  /** Makes all that the log holds now old. */
  async fill(): Promise<void> {
    for (let at = 0; at < this.facts.size; at += CHUNK_BYTES) {
      await this.copy.write(await this.log.read(at, CHUNK_BYTES), 0, undefined, at);
    }
    await this.copy.sync();
  }

  async read(cursor: Cursor, start: number): Promise<Reading> {
    const { offset, unshadowed } = cursor;
    const { size, stamp } = this.facts;
    if (unshadowed) {
      await this.copy.write(Buffer.from(unshadowed.base64, 'base64'), 0, undefined, unshadowed.at);
      await this.copy.sync();
    }
    const ahead = await this.firstNewRecord(offset, size);
    let reading = await this.take(cursor, ahead, false);
    if (reading === undefined) {
      const behind = await this.firstNewRecord(start, Math.min(offset, size));
      // A writer that is back at the top has finished with the end.
      if (behind !== undefined)
        reading = (await this.take(cursor, ahead, true)) ?? (await this.take(cursor, behind, false));
    }
    if (reading) return reading;
    const searched = this.isAtRest() ? stamp : undefined;
    const isSame = unshadowed === undefined && searched === cursor.searched;
    return {
      cursor: isSame ? cursor : { ...cursor, unshadowed: undefined, searched },
      records: [],
      hasMore: false,
    };
  }

  /** File times are coarse, and a write in the same tick as the last would not change the stamp. */
  private isAtRest(): boolean {
    return Math.abs(now() - this.facts.modifiedAt) > SECOND_MS;
  }

  private async firstNewRecord(from: number, to: number): Promise<number | undefined> {
    for (let at = from; at < to; at += CHUNK_BYTES) {
      const [bytes, old] = await this.both(at, Math.min(CHUNK_BYTES, to - at));
      if (bytes.equals(old)) continue;
      return recordStart(
        this.log,
        at + bytes.findIndex((byte, index) => byte !== old[index]),
        from,
        this.format,
      );
    }
    return undefined;
  }

  private async take(
    cursor: Cursor,
    at: number | undefined,
    isFinished: boolean,
  ): Promise<Reading | undefined> {
    if (at === undefined) return undefined;
    const { format } = this;
    const [bytes, old] = await this.both(
      at,
      Math.max(CHUNK_BYTES, format.kind === 'fixed' ? format.bytes : 0),
    );
    const isOld = (from: number, to?: number): boolean =>
      bytes.subarray(from, to).equals(old.subarray(from, to));
    const records: Buffer[] = [];
    let taken = 0;
    for (const { record, end, into } of splitRecords(bytes, format, 0, isFinished)) {
      // Half of a new record, and the rest of an old one, look like a whole.
      const mayBeHalf = isOld(end - 1) && !isFinished && !this.isAtRest();
      if (isOld(taken, end) || mayBeHalf || (into > 0 && taken > 0)) break;
      if (record) records.push(record);
      taken = end;
    }
    if (taken === 0) return undefined;
    const unshadowed = { at, base64: bytes.toString('base64', 0, taken) };
    return {
      cursor: { ...cursor, offset: at + taken, unshadowed, searched: undefined },
      records,
      hasMore: true,
    };
  }

  /** Past its end the shadow is zeros, as is the unused part of a log that was made at its full size. */
  private async both(at: number, length: number): Promise<[Buffer, Buffer]> {
    const bytes = await this.log.read(at, length);
    return [bytes, (await this.copy.read(Buffer.alloc(bytes.length), 0, bytes.length, at)).buffer];
  }
}
