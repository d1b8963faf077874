import { join } from 'node:path';
import type { TextEncoding } from '@yakan/core-model';
import { type Look, unreachable, type Watcher } from '../watcher.ts';
import type { Cursor } from './cursor.ts';
import { LogTail, type TailParts } from './log-tail.ts';
import { RecordText } from './record-text.ts';

/** For each file, in the order of the source. */
type Places = readonly { readonly cursor: Cursor; readonly encoding?: TextEncoding }[];

export interface FollowerParts<Event> extends TailParts {
  readonly folder: string;
  readonly eventsOf: (record: RecordText, file: string) => readonly Event[];
}

/** Reads the logs of a log file monitoring job or of a log file trap. */
export class LogFollower<Event> implements Watcher<Places, Event> {
  readonly intervalSeconds: number;
  private readonly tails: readonly LogTail[];

  constructor(private readonly parts: FollowerParts<Event>) {
    const { source, folder } = parts;
    this.intervalSeconds = source.intervalSeconds;
    this.tails = [...new Set(source.files)].map(
      (path, index) => new LogTail(path, join(folder, String(index)), parts),
    );
  }

  async look(state: Places | undefined): Promise<Look<Places, Event>> {
    if (state === undefined) {
      const cursors = await this.eachTail((tail) => tail.begin());
      return { state: cursors.map((cursor) => ({ cursor })), events: [], hasMore: true };
    }
    const events: Event[] = [];
    const readings = await this.eachTail(async (tail, index) => {
      const place = state[index] ?? { cursor: await tail.begin() };
      const { cursor, records, hasMore } = await tail.read(place.cursor);
      let encoding = place.encoding ?? this.parts.source.encoding;
      for (const bytes of records) {
        const record = new RecordText(bytes, encoding);
        encoding = record.expected;
        events.push(...this.parts.eventsOf(record, tail.path));
      }
      return { place: cursor === place.cursor ? place : { cursor, encoding }, hasMore };
    });
    const places = readings.map(({ place }) => place);
    const isSame = places.every((place, index) => place === state[index]);
    return { state: isSame ? state : places, events, hasMore: readings.some(({ hasMore }) => hasMore) };
  }

  async close(): Promise<void> {
    for (const tail of this.tails) await tail.close();
  }

  private async eachTail<T>(work: (tail: LogTail, index: number) => Promise<T>): Promise<T[]> {
    const results: T[] = [];
    for (const [index, tail] of this.tails.entries()) {
      try {
        results.push(await work(tail, index));
      } catch (error) {
        // A handle that has gone stale would never work again.
        await tail.close();
        unreachable(tail.path)(error);
      }
    }
    return results;
  }
}
