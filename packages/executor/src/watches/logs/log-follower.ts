import { join } from 'node:path';
import type { Message, TextEncoding } from '@yakan/core-model';
import { type Look, unreachable, type Watcher, type WatchFault } from '../watcher.ts';
import type { Cursor } from './cursor.ts';
import { type Lineage, lineageOf } from './lineage.ts';
import { LogTail, type TailParts } from './log-tail.ts';
import { RecordText } from './record-text.ts';

interface Place {
  readonly cursor: Cursor;
  readonly lineage?: Lineage;
  readonly encoding?: TextEncoding;
}

export interface FollowerParts<Event> extends TailParts {
  readonly folder: string;
  readonly eventsOf: (record: RecordText, file: string) => readonly Event[];
}

/** Reads the logs of a log file monitoring job or of a log file trap. It keeps a place for each, in their order. */
export class LogFollower<Event> implements Watcher<readonly Place[], Event> {
  readonly intervalSeconds: number;
  private readonly tails: readonly LogTail[];

  constructor(private readonly parts: FollowerParts<Event>) {
    const { source, folder } = parts;
    this.intervalSeconds = source.intervalSeconds;
    this.tails = [...new Set(source.files)].map(
      (path, index) => new LogTail(path, join(folder, String(index)), parts),
    );
  }

  async look(state: readonly Place[] | undefined): Promise<Look<readonly Place[], Event>> {
    if (state === undefined) return { state: await this.begin(), events: [], hasMore: true };
    const places = [...state];
    const events: Event[] = [];
    const [blind, losses]: [Message[], Message[]] = [[], []];
    const faults: WatchFault[] = [];
    let hasMore = false;
    for (const [index, tail] of this.tails.entries()) {
      try {
        const place: Place = state[index] ?? (await tail.begin());
        const reading = await tail.read({ ...place, lineage: place.lineage ?? lineageOf(place.cursor) });
        const { cursor, lineage } = reading;
        let encoding = place.encoding ?? this.parts.source.encoding;
        const found = reading.records.flatMap((bytes) => {
          const record = new RecordText(bytes, encoding);
          encoding = record.expected;
          return this.parts.eventsOf(record, tail.path);
        });
        for (const event of found) events.push(event);
        const isSame = cursor === place.cursor && lineage === place.lineage;
        places[index] = isSame ? place : { cursor, lineage, encoding };
        if (reading.blind) blind.push(reading.blind);
        losses.push(...(reading.losses ?? []));
        hasMore ||= reading.hasMore;
      } catch (error) {
        // A handle that has gone stale would never work again.
        await tail.close();
        faults.push(unreachable(tail.path, error));
      }
    }
    // One log that cannot be read holds up no other.
    if (faults[0] && faults.length === this.tails.length) throw faults[0];
    blind.push(...faults.map(({ text }) => text));
    const isSame = places.every((place, index) => place === state[index]);
    return { state: isSame ? state : places, events, hasMore, blind, losses };
  }

  async close(): Promise<void> {
    for (const tail of this.tails) await tail.close();
  }

  private async begin(): Promise<Place[]> {
    const places: Place[] = [];
    for (const tail of this.tails) {
      places.push(
        await tail.begin().catch((error: unknown) => Promise.reject(unreachable(tail.path, error))),
      );
    }
    return places;
  }
}
