import { encodeText, type TextEncoding } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import type { Client } from '@yakan/service/client/client.ts';
import { writeWholeFile, writingTo } from '@yakan/system/files/whole-file.ts';
import type { OptionDeclarations } from '../../../arguments/declaration.ts';
import { choice, nonEmpty } from '../../../arguments/values.ts';
import { EVENTS_A_REQUEST, type ListedEvent, type Search } from '../../../files/event-filter.ts';

export const EXPORT_OPTIONS = {
  f: {
    value: nonEmpty('filter-file'),
    about: {
      en: 'Only the events that pass this filter',
      ja: 'このフィルターに一致するイベントだけを出力します',
    },
  },
  t: {
    value: choice('ON', 'OFF'),
    about: {
      en: 'ON: times as yyyymmddhhmmss. OFF (default): as seconds since 1970',
      ja: 'ON は時刻を yyyymmddhhmmss で、OFF（省略時）は 1970 年からの秒数で出力します',
    },
  },
} as const satisfies OptionDeclarations;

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
  for (let cursor: number | null = 0; cursor !== null && cursor < last;) {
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
