/**
 * Finding where a log's content went when it was rotated.
 *
 * A file that was being read is known by its identity, and a copy of it by its content. A generation that
 * came and went between two looks has neither to go by. It must bear the log's whole name, have been made
 * and written since the log was last read, and hold nothing that was read before.
 */
import { causeOf, type Message, systemErrorCode, YakanError } from '@yakan/core-model';
import type { FileFacts } from '../../files/files.ts';
import { birthIn, birthOf, identityOf } from '../files/file-survey.ts';
import { type Cursor, hasFullMark, isAtTop, markAt, topOf } from './cursor.ts';
import { leaving, type Lineage, type Position } from './lineage.ts';
import { FolderUnsteady, type Generation, type LogFolder } from './log-folder.ts';

export interface Search {
  /** Absent if every generation has been read. */
  readonly cursor?: Cursor;
  readonly lineage: Lineage;
  readonly losses: readonly Message[];
}

interface Finding {
  /** Where it is to be read from. */
  readonly cursor?: Cursor;
  /** It is not to be examined again. */
  readonly passed?: Cursor;
  /** Why it is not read, though it may hold records of the log. */
  readonly doubt?: Message;
}

export class Generations {
  constructor(private readonly folder: LogFolder) {}

  /** Makes old the generations that are there when a watch begins. */
  async baseline(bornAt: number, modifiedAt: number): Promise<Lineage> {
    const left: Cursor[] = [];
    const all = await this.folder.generations().catch((error: unknown) => {
      if (error instanceof FolderUnsteady) return [];
      throw error;
    });
    for (const each of all.filter((one) => one.facts.modifiedAt >= modifiedAt || one === all.at(-1))) {
      const end = each.isCompressed ? undefined : await this.endOf(each).catch(() => undefined);
      left.push(end ?? unmarked(each));
    }
    return { bornAt, modifiedAt, left };
  }

  /** The copy of a file that was emptied or is gone: it has what was last read, in the same place. */
  async copyOf({ cursor, lineage }: Position): Promise<Position | undefined> {
    const all = await this.folder.generations();
    for (const each of all.toSorted((a, b) => Number(b.isCertain) - Number(a.isCertain))) {
      if (each.facts.modifiedAt < cursor.modifiedAt || isAsLeft(each, lineage, all)) continue;
      // With nothing read there is no content to go by, but compressing a file keeps its time.
      const isIt = isAtTop(cursor)
        ? each.isCompressed && each.facts.modifiedAt === cursor.modifiedAt
        : await this.holds(each, cursor).catch((error: unknown) => !lastingCause(error));
      if (!isIt) continue;
      return { cursor: inCopy(cursor, each), lineage: { ...lineage, form: each.form } };
    }
    return undefined;
  }

  /** The oldest generation that has something unread. `current` is the file that has the log's name. */
  async next(from: Lineage, current: FileFacts | undefined, headerBytes = 0): Promise<Search> {
    const all = (await this.folder.generations()).filter(
      ({ identity }) => !current || identity !== identityOf(current),
    );
    const renamed = from.left.findLast(({ isRetired }) => !isRetired);
    const form = all.find(({ identity }) => identity === renamed?.identity)?.form ?? from.form;
    let lineage = form === from.form ? from : { ...from, form };
    const losses: Message[] = [];
    for (const each of all) {
      const { size, modifiedAt } = each.facts;
      if (size <= (each.isCompressed ? 0 : headerBytes) || modifiedAt < lineage.modifiedAt) continue;
      if (isAsLeft(each, lineage, all)) continue;
      const { cursor, passed, doubt } = await this.examine(each, lineage, current, all).catch(
        (error: unknown): Finding => ({ passed: unmarked(each), doubt: lastingCause(error) }),
      );
      if (cursor) return { cursor, lineage, losses };
      if (passed) lineage = leaving(lineage, passed);
      if (doubt) losses.push(unread(this.folder.log, each.path, doubt));
    }
    return { lineage, losses };
  }

  /** Where to begin in the file that has the log's name. It may be one that was read before, and is back. */
  async entryTo(current: FileFacts, left: readonly Cursor[]): Promise<Cursor> {
    const identity = identityOf(current);
    for (const each of left.toReversed().filter((each) => !isAtTop(each))) {
      // Some shares number their files anew at each mount.
      const mayBeRenumbered =
        birthIn(each.identity) === birthOf(current) &&
        (hasFullMark(each) || each.modifiedAt === current.modifiedAt);
      const mayBe =
        each.identity === identity || (mayBeRenumbered && !(await this.folder.pathOf(each.identity)));
      if (mayBe && (await this.holds(current, each))) return { ...each, identity };
    }
    return topOf(current);
  }

  /** For a file that was written to since the log was last read. */
  private async examine(
    generation: Generation,
    lineage: Lineage,
    current: FileFacts | undefined,
    all: readonly Generation[],
  ): Promise<Finding> {
    const { identity, facts, form, isCertain, isCompressed } = generation;
    const wasMadeSince = (time: number): boolean => birthOf(facts) === 0 || birthOf(facts) >= time;
    const isOwn = lineage.left.some((each) => each.identity === identity && !each.isRetired);
    if (!isOwn && !wasMadeSince(isCertain ? lineage.bornAt : lineage.modifiedAt)) return {};
    if (!isOwn && !isCertain && form !== lineage.form) {
      const mayBeCopy = wasEmptiedAfter(facts, current, lineage);
      return mayBeCopy ? { passed: unmarked(generation), doubt: MAY_BE_ANOTHER_LOG } : {};
    }

    const end = await this.endOf(generation);
    if (isAtTop(end)) return { passed: end };
    for (const read of lineage.left.toReversed().filter((each) => !isAtTop(each))) {
      const isItself = read.identity === identity && !read.isRetired;
      const isGone = !all.some((each) => each.identity === read.identity);
      // Two generations may well hold the same records, so these do not prove a copy by themselves.
      const isLikely =
        isItself || form !== (lineage.form ?? form) || (isGone && (isCompressed || !read.isRetired));
      if (!(isLikely || hasFullMark(read)) || !(await this.holds(generation, read))) continue;
      if (end.offset > read.offset) return { cursor: isItself ? read : inCopy(read, generation) };
      return isItself ? {} : { passed: end, doubt: isLikely ? undefined : MAY_BE_A_BACKUP };
    }
    if (current && (await this.isCopyOfCurrent(generation, end, current)))
      return current.modifiedAt > facts.modifiedAt ? { doubt: MAY_BE_A_BACKUP } : {};
    const isCopy = isCompressed || (current !== undefined && birthOf(facts) > birthOf(current));
    return { cursor: { ...topOf(facts), ...(isCopy && { isRetired: true }) } };
  }

  /** A backup, or a copy whose original is yet to be emptied. What was made before the original is neither. */
  private async isCopyOfCurrent({ facts }: Generation, end: Cursor, current: FileFacts): Promise<boolean> {
    if (birthOf(facts) < birthOf(current) || current.size < end.offset) return false;
    return this.holds(current, end);
  }

  private async holds(file: Generation | FileFacts, cursor: Cursor): Promise<boolean> {
    const source = 'path' in file ? file : { path: this.folder.log, identity: identityOf(file) };
    return (await this.folder.read(source, (open) => markAt(open, cursor))) === cursor.mark;
  }

  private endOf(generation: Generation): Promise<Cursor> {
    return this.folder.read(generation, async (file) => {
      const place = { start: 0, offset: (await file.stat()).size };
      return { ...topOf(generation.facts), ...place, mark: await markAt(file, place), isRetired: true };
    });
  }
}

/** For `catch`: why a file will never be read. Any other fault may pass, and is thrown again. */
function lastingCause(error: unknown): Message {
  const isLasting = error instanceof YakanError || /^(EACCES|EPERM|Z_)/.test(systemErrorCode(error) ?? '');
  if (isLasting) return causeOf(error);
  throw error;
}

function unread(log: string, path: string, { en, ja }: Message): Message {
  return {
    en: `records of ${log} may be missed, since ${path} was not read: ${en}`,
    ja: `${path} を読み込まなかったため、${log} のレコードを見落とした可能性があります: ${ja}`,
  };
}

const MAY_BE_ANOTHER_LOG: Message = {
  en: 'it may be a log of its own',
  ja: '別のログの可能性があります',
};
const MAY_BE_A_BACKUP: Message = {
  en: 'it has the very records of another generation, so it may be a backup',
  ja: '別の世代と同じ内容のため、バックアップの可能性があります',
};

/** It has not been written to since it was left, though it may have been compressed. */
function isAsLeft(generation: Generation, { left }: Lineage, all: readonly Generation[]): boolean {
  const { identity, facts, isCompressed } = generation;
  return left.some(
    (each) =>
      each.modifiedAt === facts.modifiedAt &&
      (each.identity === identity ||
        (isCompressed && !all.some((other) => other.identity === each.identity))),
  );
}

/** The log was written to and is empty all the same, and this file was written in between. */
function wasEmptiedAfter(file: FileFacts, current: FileFacts | undefined, lineage: Lineage): boolean {
  return (
    current?.size === 0 &&
    birthOf(current) === lineage.bornAt &&
    current.modifiedAt > lineage.modifiedAt &&
    current.modifiedAt >= file.modifiedAt
  );
}

function inCopy(cursor: Cursor, { identity, facts }: Generation): Cursor {
  return { ...cursor, identity, modifiedAt: facts.modifiedAt, isRetired: true };
}

function unmarked({ facts }: Generation): Cursor {
  return { ...topOf(facts), isRetired: true };
}
