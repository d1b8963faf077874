/**
 * A backup is gzip of JSON lines: a header, the parts of the database, the home's files, and the SHA-256
 * of all the lines before. A change that an older reader would misread needs the next format number.
 */
import type { SnapshotPart } from '@yakan/store';

export const BACKUP_FORMAT = 1;

export interface Header {
  readonly kind: 'yakan-backup';
  readonly format: number;
  readonly schemaVersion: number;
  readonly yakanVersion: string;
  readonly takenAt: string;
  readonly host: string;
  readonly home: string;
  /** No manager was at work on the database. */
  readonly stopped: boolean;
  /** What its secrets are encrypted with, and where the host had that. Absent if they are not encrypted. */
  readonly key?: { readonly id: string; readonly file: string };
}

/** Bytes belong to the file that was named last. */
export type FilePart =
  { readonly kind: 'file'; readonly path: string } | { readonly kind: 'bytes'; readonly base64: string };

export type Part = SnapshotPart | FilePart;

export interface Trailer {
  readonly kind: 'end';
  readonly sha256: string;
}

export interface Contents {
  readonly header: Header;
  rows: number;
  files: number;
  /** While it was taken: the output files of kept jobs that the home lacked. */
  readonly missingOutputs?: number;
}

export function countPart(contents: Contents, part: Part): void {
  if (part.kind === 'rows') contents.rows += part.rows.length;
  if (part.kind === 'file') contents.files++;
}
