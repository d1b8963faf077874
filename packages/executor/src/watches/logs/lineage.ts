import type { FileFacts } from '../../files/files.ts';
import { birthIn, birthOf, identityOf } from '../files/file-survey.ts';
import { ABSENT, type Cursor } from './cursor.ts';

/** So many are remembered however old, since a generation is often compressed a rotation or two later. */
const REMEMBERED = 3;
/** The least by which two file times differ. */
const TICK_MS = 0.0005;

/** What tells the generations of a log that are still to be read from those that are not. */
export interface Lineage {
  /** The times of the file that had the log's name, when it was last read under that name. */
  readonly bornAt: number;
  readonly modifiedAt: number;
  /** The form of name that the log's own content was last found under. */
  readonly form?: string;
  /** Where earlier generations were left, oldest first. */
  readonly left: readonly Cursor[];
}

/** How far a log has been followed. */
export interface Position {
  readonly cursor: Cursor;
  readonly lineage: Lineage;
}

/** For a cursor that was saved without one. */
export function lineageOf({ identity, modifiedAt }: Cursor): Lineage {
  const bornAt = identity === ABSENT ? modifiedAt : birthIn(identity);
  return after({ bornAt, modifiedAt, left: [] });
}

/** Counts as old what was written in the very tick of the last read. */
export function after(lineage: Lineage): Lineage {
  return { ...lineage, modifiedAt: lineage.modifiedAt + TICK_MS };
}

export function leaving(lineage: Lineage, generation: Cursor): Lineage {
  const others = lineage.left.filter(({ identity }) => identity !== generation.identity);
  return { ...lineage, left: [...others, generation] };
}

/** If the file was last written before it was last read, the clock went back, and later ones are dated by that. */
export function datedBy(lineage: Lineage, { modifiedAt }: FileFacts): Lineage {
  return modifiedAt < lineage.modifiedAt - 2 * TICK_MS ? { ...lineage, modifiedAt } : lineage;
}

/** Every generation before this file, which has the log's name, has been read. */
export function caughtUp(lineage: Lineage, file: FileFacts): Lineage {
  const [bornAt, { modifiedAt }] = [birthOf(file), file];
  if (bornAt === lineage.bornAt && Math.abs(lineage.modifiedAt - modifiedAt) < 1.5 * TICK_MS) return lineage;
  const left = lineage.left
    .filter(({ identity }) => identity !== identityOf(file))
    .filter((each, at, all) => each.modifiedAt >= modifiedAt || at >= all.length - REMEMBERED);
  return { ...lineage, bornAt, modifiedAt, left };
}
