import { rm } from 'node:fs/promises';
import { type Logger, type LogSource, YakanError } from '@yakan/core-model';
import { systemError } from '../../failure.ts';
import type { FileFacts, Files, OpenFile } from '../../launch/user/files.ts';
import { now } from '../../time.ts';
import { birthOf, identityOf, unlessAbsent } from '../files/file-survey.ts';
import { ABSENT, absentAt, type Cursor, digest, markAt, markStart, type Reading, topOf } from './cursor.ts';
import { copied, following, type Generation, madeSince, neighboursOf, renamed } from './generations.ts';
import { CHUNK_BYTES, headerEnd, MOST_RECORDS, recordStart, splitRecords } from './records.ts';
import { Shadow } from './shadow.ts';

export interface TailParts {
  readonly source: LogSource;
  readonly files: Files;
  readonly logger: Logger;
  /** A file that was made after this is read from its top, even if it is there at the first look. */
  readonly since?: number;
}

interface Held {
  readonly file: OpenFile;
  readonly facts: FileFacts;
}

/** Follows one log through its generations. It holds the file open, so that it can finish one that is deleted. */
export class LogTail {
  private open: { readonly identity: string; readonly file: OpenFile } | undefined;

  constructor(
    readonly path: string,
    private readonly shadowStem: string,
    private readonly parts: TailParts,
  ) {}

  /** Where reading begins. */
  async begin(): Promise<Cursor> {
    const { source, since = Infinity } = this.parts;
    // Files have finer times than the clock, so one made just before the look could seem newer than it.
    const lookedAt = now() + 1;
    const named = await this.named();
    if (!named && source.failsWithoutFile) throw systemError('ENOENT');
    const held = named && (await this.openAs(this.path, identityOf(named)));
    if (!held) return named ? this.begin() : absentAt(lookedAt);
    const top = topOf(held.facts);
    if (source.readsFromTop || birthOf(held.facts) > since) return top;

    const { file, facts } = held;
    const start = await headerEnd(file, facts.size, source.layout);
    if (start === undefined) return top;
    if (source.layout.fileFormat === 'overwritten') {
      await this.withShadow(held, (shadow) => shadow.fill());
      return top;
    }
    const place = { start, offset: await recordStart(file, facts.size, start, source.layout.record) };
    return { ...top, ...place, mark: await markAt(file, place) };
  }

  async read(cursor: Cursor): Promise<Reading> {
    const named = await this.named();
    const held = cursor.identity === ABSENT ? undefined : await this.hold(cursor);
    if (held === undefined) {
      // The cursor is kept meanwhile, since the file may only be on a mount that is not back yet.
      return named ? moveTo(await this.pickUp(cursor, named)) : { cursor, records: [], hasMore: false };
    }

    const { fileFormat } = this.parts.source.layout;
    const mayLeave = fileFormat !== 'sequential' || cursor.isRetired === true || held.facts.isDeleted;
    // Until the new file has something in it, the writer may not have let go of the old one.
    const next =
      mayLeave && named && named.size > 0 && identityOf(named) !== cursor.identity ? named : undefined;
    const reading = await this.readOn(held, cursor, next !== undefined);
    if (reading.hasMore || next === undefined) return reading;
    const between = following(await this.neighbours(), cursor);
    return {
      ...moveTo(topOfEither(between, next)),
      records: reading.records,
    };
  }

  async close(): Promise<void> {
    const { open } = this;
    this.open = undefined;
    await open?.file.close().catch(() => undefined);
  }

  /** Where to go on when the cursor's file is nowhere to be found. */
  private async pickUp(cursor: Cursor, named: FileFacts): Promise<Cursor> {
    const { files, logger, source } = this.parts;
    const neighbours = source.layout.fileFormat === 'rotated' ? await this.neighbours() : [];
    const copy = await copied(files, neighbours, this.path, cursor);
    if (copy) return inCopy(cursor, copy);
    if (cursor.identity !== ABSENT) {
      logger.warn({ file: this.path }, 'The log that was being read is gone, with whatever was added to it');
    }
    return topOfEither(madeSince(neighbours, this.path, cursor), named);
  }

  private async readOn(held: Held, from: Cursor, isFinished: boolean): Promise<Reading> {
    const { file, facts } = held;
    const { layout } = this.parts.source;
    const nothing = { cursor: from, records: [], hasMore: false };
    if (from.start === undefined) {
      const start = await headerEnd(file, facts.size, layout);
      return start === undefined ? nothing : moveTo({ ...from, start, offset: start });
    }
    const { start, offset } = from;
    if (layout.fileFormat === 'overwritten') {
      return from.searched === facts.stamp
        ? nothing
        : this.withShadow(held, (shadow) => shadow.read(from, start));
    }

    // One read gives the mark and what follows it, so no truncation can come between the two.
    const base = markStart(from);
    const wanted = Math.min(CHUNK_BYTES, Math.max(0, facts.size - offset));
    const bytes = await file.read(base, offset - base + wanted);
    if (facts.size < offset || digest(bytes.subarray(0, offset - base)) !== from.mark) {
      const copy = await copied(this.parts.files, await this.neighbours(), this.path, from);
      return moveTo(copy ? inCopy(from, copy) : topOf(facts));
    }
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

  /** The file of the cursor, under whichever name it has now. */
  private async hold(cursor: Cursor): Promise<Held | undefined> {
    const { open } = this;
    if (open?.identity === cursor.identity) return { file: open.file, facts: await open.file.stat() };
    // The saved cursor has left that file, so its shadow has no more use.
    if (open) await rm(`${this.shadowStem}-${open.identity}`, { force: true });
    const held = await this.openAs(this.path, cursor.identity);
    const moved = held ? undefined : renamed(await this.neighbours(), cursor);
    return moved ? this.openAs(moved.path, cursor.identity) : held;
  }

  private async openAs(path: string, identity: string): Promise<Held | undefined> {
    await this.close();
    const file = await this.parts.files.open(path).catch(unlessAbsent);
    if (file === undefined) return undefined;
    this.open = { identity, file };
    const facts = await file.stat();
    if (identityOf(facts) === identity) return { file, facts };
    await this.close();
    return undefined;
  }

  private neighbours(): Promise<Generation[]> {
    return neighboursOf(this.parts.files, this.path, this.parts.source.files);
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

function inCopy(cursor: Cursor, copy: Generation): Cursor {
  return { ...cursor, identity: identityOf(copy.facts), isRetired: true };
}

function topOfEither(earlier: Generation | undefined, current: FileFacts): Cursor {
  return earlier ? { ...topOf(earlier.facts), isRetired: true } : topOf(current);
}

function moveTo(cursor: Cursor): Reading {
  return { cursor, records: [], hasMore: true };
}
