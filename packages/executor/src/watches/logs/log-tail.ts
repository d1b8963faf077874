import { rm } from 'node:fs/promises';
import { type LogSource, type Message, SECOND_MS, YakanError } from '@yakan/core-model';
import { systemError } from '../../failure.ts';
import type { FileFacts, Files } from '../../files/files.ts';
import { now } from '../../time.ts';
import { birthOf, identityOf, unlessAbsent } from '../files/file-survey.ts';
import { cannotWatch } from '../watcher.ts';
import {
  ABSENT,
  absentAt,
  type Cursor,
  digest,
  isAtTop,
  markAt,
  markStart,
  type Reading,
  topOf,
} from './cursor.ts';
import { Generations, type Search } from './generations.ts';
import { type Held, HeldFile } from './held-file.ts';
import { after, caughtUp, datedBy, leaving, type Lineage, type Position } from './lineage.ts';
import { FolderUnsteady, LogFolder } from './log-folder.ts';
import { CHUNK_BYTES, headerEnd, MOST_RECORDS, recordStart, splitRecords } from './records.ts';
import { Shadow } from './shadow.ts';

/** File times lag behind the clock, by this much on the coarsest file systems. */
const FILE_TIME_LAG_MS = 2 * SECOND_MS;

export interface TailParts {
  readonly source: LogSource;
  readonly files: Files;
  /** A file that was made after this is read from its top, even if it is there at the first look. */
  readonly since?: number;
}

export interface TailReading extends Reading, Position {
  readonly blind?: Message;
  readonly losses?: readonly Message[];
}

/** Follows one log through its generations, however it is rotated. */
export class LogTail {
  private readonly folder: LogFolder;
  private readonly generations: Generations;
  private readonly current: HeldFile;
  /** Some writers go on in the old file for a while after others have begun the new one. */
  private readonly previous: HeldFile;
  private previousGone: string | undefined;

  constructor(
    readonly path: string,
    private readonly shadowStem: string,
    private readonly parts: TailParts,
  ) {
    this.folder = new LogFolder(parts.files, path, parts.source.files);
    this.generations = new Generations(this.folder);
    this.current = new HeldFile(this.folder);
    this.previous = new HeldFile(this.folder);
  }

  /** Where reading begins. */
  async begin(): Promise<Position> {
    const since = now() - FILE_TIME_LAG_MS;
    const named = await this.named();
    if (!named && this.parts.source.failsWithoutFile) throw systemError('ENOENT');
    if (!named) return { cursor: absentAt(since), lineage: await this.generations.baseline(since, since) };
    const held = await this.current.hold(identityOf(named));
    if (!held) return this.begin();
    const lineage = await this.generations.baseline(birthOf(held.facts), held.facts.modifiedAt);
    return { cursor: await this.firstPlace(held), lineage };
  }

  async read(from: Position): Promise<TailReading> {
    try {
      return await this.follow(from);
    } catch (error) {
      if (!(error instanceof FolderUnsteady)) throw error;
      const wasThere = from.cursor.identity !== ABSENT || from.lineage.left.length > 0;
      return this.stay(from, wasThere && (await this.named()) === undefined);
    }
  }

  async close(): Promise<void> {
    await this.current.close();
    await this.previous.close();
  }

  private async follow(from: Position): Promise<TailReading> {
    const { cursor } = from;
    let named = await this.named();
    const late = named && (await this.readPrevious(from));
    if (late) return late;
    if (cursor.identity === ABSENT) return this.moveOn(from, named);
    const held = await this.hold(cursor);
    // The folder may have gone, or come back, since the name was asked for.
    named ??= await this.named();
    const isNamed = named !== undefined && identityOf(named) === cursor.identity;
    if (held) return isNamed ? this.readNamed(from, held) : this.readEarlier(from, held, named);
    return isNamed ? this.stay(from, false) : this.findRest(from, named, 'gone');
  }

  private stay({ cursor, lineage }: Position, isAway: boolean): TailReading {
    const blind = isAway ? cannotWatch(this.path, AWAY) : undefined;
    return { cursor, lineage, records: [], hasMore: false, blind };
  }

  private get isOverwritten(): boolean {
    return this.parts.source.layout.fileFormat === 'overwritten';
  }

  private async firstPlace(held: Held): Promise<Cursor> {
    const { source, since = Infinity } = this.parts;
    const { file, facts } = held;
    const top = topOf(facts);
    if (source.readsFromTop || birthOf(facts) > since) return top;
    const start = await headerEnd(file, facts.size, source.layout);
    if (start === undefined) return top;
    if (this.isOverwritten) {
      await this.withShadow(held, (shadow) => shadow.fill());
      return top;
    }
    const place = { start, offset: await recordStart(file, facts.size, start, source.layout.record) };
    return { ...top, ...place, mark: await markAt(file, place) };
  }

  private async readNamed(from: Position, held: Held): Promise<TailReading> {
    const { cursor } = from;
    const reading = await this.readOn(held, cursor, false);
    if (reading === 'emptied') return this.findRest(from, held.facts, reading);
    // A log that was empty when it was last read shows no sign of having been copied and emptied again.
    const search: Search = isAtTop(cursor)
      ? await this.generations.next(from.lineage, held.facts, cursor.start)
      : { lineage: from.lineage, losses: [] };
    const { lineage, losses } = search;
    if (search.cursor) return { ...moveTo(search.cursor), lineage, losses };
    return { ...reading, lineage: caughtUp(lineage, held.facts), losses };
  }

  private async readEarlier(from: Position, held: Held, named: FileFacts | undefined): Promise<TailReading> {
    const { cursor, lineage } = from;
    const leavingAt = (end: Cursor): Lineage =>
      leaving(datedBy(lineage, held.facts), {
        ...(this.isOverwritten ? topOf(held.facts) : end),
        modifiedAt: held.facts.modifiedAt,
      });
    // Until a later file has something in it, the writer may not have let go of this one.
    let isFinished = cursor.isRetired === true || (named?.size ?? 0) > 0;
    if (!isFinished) {
      const later = await this.generations.next(leavingAt(cursor), named);
      isFinished = later.cursor !== undefined || later.losses.length > 0;
    }
    const reading = await this.readOn(held, cursor, isFinished);
    if (reading === 'emptied') return this.findRest(from, named, reading);
    if (reading.hasMore) return { ...reading, lineage };
    if (isFinished) {
      const { records } = reading;
      return { ...(await this.moveOn({ cursor, lineage: leavingAt(reading.cursor) }, named)), records };
    }
    const isAway = !named && (await this.folder.pathOf(cursor.identity)) === undefined;
    return { ...reading, lineage, blind: isAway ? cannotWatch(this.path, AWAY) : undefined };
  }

  /** Goes on to the next generation, or to the log itself when none is left. */
  private async moveOn(from: Position, named: FileFacts | undefined): Promise<TailReading> {
    const { cursor, lineage, losses } = await this.generations.next(from.lineage, named);
    if (cursor) return { ...moveTo(cursor), lineage, losses };
    if (named) {
      const entry = await this.generations.entryTo(named, lineage.left);
      return { ...moveTo(entry), lineage: caughtUp(lineage, named), losses };
    }
    const absent = from.cursor.identity === ABSENT ? from.cursor : absentAt(from.cursor.modifiedAt);
    return { cursor: absent, lineage, losses, records: [], hasMore: false };
  }

  /** What was being read is no longer in its file. */
  private async findRest(
    from: Position,
    named: FileFacts | undefined,
    fate: keyof typeof FATES,
  ): Promise<TailReading> {
    const { cursor, lineage } = from;
    const left = fate === 'gone' && !this.isOverwritten ? leaving(lineage, cursor) : lineage;
    const entry = named && fate === 'gone' && (await this.generations.entryTo(named, [cursor]));
    if (entry && !isAtTop(entry)) return { ...moveTo(entry), lineage };
    const copy = await this.generations.copyOf(from);
    if (copy) return { ...moveTo(copy.cursor), ...copy };
    // The cursor is kept meanwhile, since the file may only be on a mount that is not back yet.
    if (!named) return this.stay(from, true);
    const reading = await this.moveOn({ cursor, lineage: isAtTop(cursor) ? left : after(left) }, named);
    // Only its header had been read, so its copy is the generation that was just found.
    if (fate === 'emptied' && isAtTop(cursor) && reading.cursor.identity !== cursor.identity) return reading;
    const loss = {
      en: `records of ${this.path} may be missed: it ${FATES[fate].en}, and no copy is beside it`,
      ja: `${this.path} のレコードを見落とした可能性があります: ${FATES[fate].ja}、同じディレクトリにコピーがありません`,
    };
    return { ...reading, losses: [loss, ...(reading.losses ?? [])] };
  }

  /** What has been added to the last file that the log's name was taken from. */
  private async readPrevious({ cursor, lineage }: Position): Promise<TailReading | undefined> {
    const last = lineage.left.findLast(({ isRetired }) => !isRetired);
    if (!last || this.isOverwritten || [cursor.identity, this.previousGone].includes(last.identity))
      return undefined;
    const held = await this.previous.hold(last.identity).catch((error: unknown) => {
      if (error instanceof FolderUnsteady) throw error;
    });
    const reading = !held ? undefined : await this.readOn(held, last, held.facts.isDeleted);
    if (typeof reading === 'object' && reading.cursor !== last)
      return { ...reading, cursor, lineage: leaving(lineage, reading.cursor), hasMore: true };
    if (!held || held.facts.isDeleted || reading === 'emptied') {
      this.previousGone = last.identity;
      await this.previous.close();
    }
    return undefined;
  }

  private async readOn(held: Held, from: Cursor, isFinished: boolean): Promise<Reading | 'emptied'> {
    const { file, facts } = held;
    const { layout } = this.parts.source;
    const nothing = { cursor: from, records: [], hasMore: false };
    if (from.start === undefined) {
      const start = await headerEnd(file, facts.size, layout);
      return start === undefined ? nothing : moveTo({ ...from, start, offset: start });
    }
    const { start, offset } = from;
    if (this.isOverwritten) {
      return from.searched === facts.stamp
        ? nothing
        : this.withShadow(held, (shadow) => shadow.read(from, start));
    }

    // One read gives the mark and what follows it, so no truncation can come between the two.
    const base = markStart(from);
    const wanted = Math.min(CHUNK_BYTES, Math.max(0, facts.size - offset));
    const bytes = await file.read(base, offset - base + wanted);
    if (facts.size < offset || digest(bytes.subarray(0, offset - base)) !== from.mark) return 'emptied';
    const isAll = offset + wanted === facts.size;
    const pieces = splitRecords(bytes.subarray(offset - base), layout.record, from.into, isFinished && isAll);
    const last = pieces.at(-1);
    if (last === undefined) return nothing;
    const place = { start, offset: offset + last.end };
    const mark = digest(bytes.subarray(markStart(place) - base, place.offset - base));
    return {
      cursor: { ...from, ...place, into: last.into, mark, modifiedAt: facts.modifiedAt },
      records: pieces.flatMap(({ record }) => record ?? []),
      hasMore: !isAll || pieces.length === MOST_RECORDS,
    };
  }

  private async named(): Promise<FileFacts | undefined> {
    const facts = await this.parts.files.stat(this.path).catch(unlessAbsent);
    if (facts === undefined || facts.kind === 'file') return facts;
    throw new YakanError('bad-file', { en: 'it is not a regular file', ja: '通常ファイルではありません' });
  }

  private async hold({ identity }: Cursor): Promise<Held | undefined> {
    const before = this.current.identity;
    // The saved cursor has left that file, so its shadow has no more use.
    if (before !== undefined && before !== identity)
      await rm(`${this.shadowStem}-${before}`, { force: true });
    return this.current.hold(identity);
  }

  private withShadow<T>(held: Held, work: (shadow: Shadow) => Promise<T>): Promise<T> {
    return Shadow.use(
      `${this.shadowStem}-${identityOf(held.facts)}`,
      held,
      this.parts.source.layout.record,
      work,
    );
  }
}

const AWAY: Message = { en: 'the log is not there', ja: 'ログファイルがありません' };
const FATES = {
  gone: {
    en: 'was deleted or moved away since it was last read',
    ja: '前回の読み込み後に削除または移動され',
  },
  emptied: { en: 'was emptied since it was last read', ja: '前回の読み込み後に空にされ' },
} as const;

function moveTo(cursor: Cursor): Reading {
  return { cursor, records: [], hasMore: true };
}
