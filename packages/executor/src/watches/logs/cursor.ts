import { createHash } from 'node:crypto';
import type { FileFacts, OpenFile } from '../../files/files.ts';
import { identityOf } from '../files/file-survey.ts';

const MARK_BYTES = 1024;

/** How far a log has been read. */
export interface Cursor {
  /** Of the file being read, which may no longer have the log's name. */
  readonly identity: string;
  /** Where its records begin. Absent while its header is not all there. */
  readonly start?: number;
  readonly offset: number;
  /** See `Piece`. */
  readonly into: number;
  /** A digest of what lies just before the offset. It gives away a file that was emptied and has grown again. */
  readonly mark: string;
  readonly modifiedAt: number;
  /** The file is a copy of an earlier generation, which nobody writes to. */
  readonly isRetired?: boolean;
  /** For a log that is overwritten: what was read last, which the shadow may still lack. */
  readonly unshadowed?: { readonly at: number; readonly base64: string };
  /** For the same: the file's stamp when it was found to hold nothing new. */
  readonly searched?: string;
}

export interface Reading {
  readonly cursor: Cursor;
  readonly records: readonly Buffer[];
  readonly hasMore: boolean;
}

/** The identity of a log that is not there. */
export const ABSENT = '';

export function absentAt(modifiedAt: number): Cursor {
  return { identity: ABSENT, offset: 0, into: 0, mark: digest(Buffer.alloc(0)), modifiedAt };
}

export function topOf(file: FileFacts): Cursor {
  return { ...absentAt(file.modifiedAt), identity: identityOf(file) };
}

/** The header is left out, since some programs keep counts in it. */
export function markStart({ start = 0, offset }: Pick<Cursor, 'start' | 'offset'>): number {
  return Math.max(start, offset - MARK_BYTES);
}

export function isAtTop({ start = 0, offset }: Cursor): boolean {
  return offset === start;
}

/** So much lies under its mark that a file with the same mark is no coincidence. */
export function hasFullMark({ start = 0, offset }: Cursor): boolean {
  return offset - start >= MARK_BYTES;
}

export async function markAt(file: OpenFile, place: Pick<Cursor, 'start' | 'offset'>): Promise<string> {
  return digest(await file.read(markStart(place), place.offset - markStart(place)));
}

export function digest(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('base64').slice(0, 22);
}
