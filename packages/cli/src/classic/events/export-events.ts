import { encodeText, type TextEncoding } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import type { Client } from '../../client/client.ts';
import type { Search } from '../../events/filter-text.ts';
import { EVENTS_A_REQUEST, type ListedEvent } from '../../events/list-events.ts';
import { writeWholeFile, writingTo } from '../../files/whole-file.ts';

export interface EventFile {
  readonly name: string;
  readonly encoding: TextEncoding;
  readonly title: string;
  readonly rows: (events: readonly ListedEvent[]) => string;
}

/** Writes the events that a search finds, oldest first. */
export async function exportEvents(client: Client, search: Search, file: EventFile): Promise<void> {
  const parts = [encodeText(file.title, file.encoding)];
  // It ends with the events of its start, however fast new ones come.
  let last = Infinity;
  for (let cursor: number | null = 0; cursor !== null && cursor < last; ) {
    const page: Api['events/search']['response'] = await client.call('events/search', {
      ...search,
      direction: 'future',
      limit: EVENTS_A_REQUEST,
      cursor,
    });
    parts.push(encodeText(file.rows(page.events), file.encoding));
    last = Math.min(last, page.latest);
    cursor = page.next;
  }
  await writingTo(file.name, () => writeWholeFile(file.name, Buffer.concat(parts)));
}
