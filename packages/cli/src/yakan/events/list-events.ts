import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND_MS } from '@yakan/core-model';
import type { Api } from '@yakan/server';
import { type Client, createClient } from '@yakan/service/client/client.ts';
import { isManagerAway } from '@yakan/service/client/repeat.ts';
import { oneLine } from '@yakan/system/text/one-line.ts';
import {
  type Condition,
  EVENTS_A_REQUEST,
  type ListedEvent,
  readCondition,
  type Search,
} from '../../files/event-filter.ts';
import { say } from '../../terminal/language.ts';
import { outputClosed, printJson, printLines, printNote } from '../../terminal/output.ts';
import { toTheSecond } from '../../terminal/times.ts';

export interface EventsOptions extends Pick<Search, 'from' | 'to'> {
  readonly id?: string;
  readonly severity?: string;
  readonly message?: string;
  readonly where?: readonly string[];
  readonly limit: number;
  readonly before?: number;
  readonly follow?: true;
  readonly json?: true;
}

type Page = Api['events/search']['response'];

export async function listEvents(options: EventsOptions): Promise<void> {
  const { from, to, limit, before, follow, json } = options;
  const client = createClient();
  const search = { filter: { include: [conditionsOf(options)] }, from, to };
  const { events, next, latest } = await latestEvents(client, { ...search, cursor: before }, limit);
  const print = (some: readonly ListedEvent[]): void =>
    printLines(some.map((event) => (json ? JSON.stringify(event) : lineOf(event))));

  if (json && !follow) {
    printJson({ events, earlier: next });
    return;
  }
  print(events);
  if (follow) return followEvents(client, search, latest, print);
  if (next !== null) {
    printNote(
      say({
        en: `For earlier events add --before ${next}`,
        ja: `これより前のイベントは --before ${next} で表示できます`,
      }),
    );
  } else if (events.length === 0) {
    printNote(say({ en: 'No event matches.', ja: '該当するイベントはありません。' }));
  }
}

function conditionsOf({ id, severity, message, where = [] }: EventsOptions): Condition[] {
  const conditions = where.map((text) => readCondition(text));
  const capitalised = (level: string): string => level.charAt(0).toUpperCase() + level.slice(1);
  if (id !== undefined) conditions.push({ key: 'B.ID', ope: 'IN', val: id.split(',') });
  if (severity !== undefined)
    conditions.push({ key: 'E.SEVERITY', ope: 'IN', val: severity.split(',').map(capitalised) });
  if (message !== undefined)
    conditions.push({ key: 'B.MESSAGE', ope: 'REGEX', val: message.replaceAll('%', '%25') });
  return conditions;
}

/** Oldest first. */
async function latestEvents(client: Client, search: Search, count: number): Promise<Page> {
  const ask = (cursor: number | undefined, wanted: number): Promise<Page> =>
    client.call('events/search', { ...search, cursor, limit: Math.min(wanted, EVENTS_A_REQUEST) });
  if (count === 0) return { ...(await ask(0, 1)), next: null };
  let page = await ask(search.cursor, count);
  const { latest } = page;
  const events = [...page.events];
  while (page.next !== null && events.length < count) {
    page = await ask(page.next, count - events.length);
    events.push(...page.events);
  }
  return { events: events.reverse(), next: page.next, latest };
}

/** It goes on from its cursor after a restart of the manager, so it misses nothing. */
async function followEvents(
  client: Client,
  search: Search,
  after: number,
  print: (events: readonly ListedEvent[]) => void,
): Promise<void> {
  const request = { ...search, direction: 'future', wait: true, limit: EVENTS_A_REQUEST } as const;
  for (let cursor = after, isAway = false; !outputClosed.aborted;) {
    try {
      const page = await client.call('events/search', { ...request, cursor });
      print(page.events);
      cursor = page.next ?? page.latest;
      isAway = false;
    } catch (error) {
      if (!isManagerAway(error)) throw error;
      if (!isAway)
        printNote(say({ en: 'Waiting for the manager...', ja: 'マネージャーの応答を待っています...' }));
      isAway = true;
      await sleep(SECOND_MS);
    }
  }
}

function lineOf({ serial, value }: ListedEvent): string {
  const cells = [
    String(serial).padStart(6),
    value['B.ARRIVEDTIME'] && toTheSecond(value['B.ARRIVEDTIME']),
    value['B.ID'],
    (value['E.SEVERITY'] ?? '-').padEnd('Information'.length),
    value['B.SOURCESERVER'],
    value['B.MESSAGE'],
  ];
  return oneLine(cells.join('  ').trimEnd());
}
