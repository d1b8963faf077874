import { setImmediate } from 'node:timers/promises';
import { formatInstant, type Jp1Event, SECOND_MS } from '@yakan/core-model';
import { type AttributeKey, attributeOf, BASIC_KEYS, compileFilter, timeOf } from '@yakan/events';
import type { ServiceRules } from '@yakan/scheduler';
import { readEvents } from '@yakan/store';
import { z } from 'zod';
import { eventVisibility } from '../../access/event-rights.ts';
import { period, resolvePeriod } from '../../history/operations/period.ts';
import { shuttingDown } from '../../loop/scheduler-service.ts';
import { type Call, managerOperation } from '../../operation/operation.ts';
import type { WithEvents } from '../events.ts';
import { type EventUnit, unitOfEvent } from './event-unit.ts';
import { attributeKey, searchCondition } from './search-condition.ts';

/** JP1/IM's event information object, and the serial number by itself. */
export interface ListedEvent {
  readonly sid: string;
  readonly serial: number;
  /** The JP1 user, for an event that a user or a job sent. The service owner is none. */
  readonly sender?: string;
  readonly unit?: EventUnit;
  readonly value: Readonly<Record<string, string>>;
}

export interface EventPage {
  readonly events: readonly ListedEvent[];
  /** The `cursor` of the next page, or `null` at the end. A page before the end may be short or empty. */
  readonly next: number | null;
  /** The newest serial number when the search began: the `cursor` from which to follow. */
  readonly latest: number;
}

/** Reads are limited, so that a search which finds little neither runs long nor keeps the engine from its turn. */
const READ_AT_ONCE = 500;
const READS_A_PAGE = 40;
const BREATH_MS = 10;
const WAIT_MS = 25 * SECOND_MS;

/** Searches the JP1 events. */
export const searchEvents = managerOperation(
  { name: 'events/search', need: 'view' },
  {
    filter: searchCondition.prefault({}),
    /** Of arrival. */
    ...period,
    /** `past` gives the newest first, and `future` the oldest. */
    direction: z.enum(['past', 'future']).default('past'),
    /** Begin beyond the event with this serial number. */
    cursor: z.int().min(0).optional(),
    /** With `future`: if nothing has come after the cursor, wait a while for it. */
    wait: z.boolean().default(false),
    /** Only these attributes, where one that an event lacks is empty. By default the basic ones, and the extended ones that it has. */
    attrs: z.array(attributeKey).max(200).optional(),
    limit: z.int().min(1).max(2000).default(100),
  },
  async (
    call: Call<WithEvents>,
    { filter, direction, cursor, wait, attrs, limit, ...asked },
  ): Promise<EventPage> => {
    const { db, rules, events } = call.manager;
    const matcher = compileFilter(filter, events.dialect);
    const newestFirst = direction === 'past';
    if (wait && !newestFirst) await awaitEvent(call, cursor ?? 0);

    const latest = await events.feed.last();
    const isVisible = await eventVisibility(call);
    const range = { ...resolvePeriod(asked, rules.zone), ids: matcher.ids, newestFirst, limit: READ_AT_ONCE };
    const found: ListedEvent[] = [];
    let next = newestFirst ? Math.min(cursor ?? Infinity, latest + 1) : (cursor ?? 0);
    for (let reads = 0; reads < READS_A_PAGE; reads++) {
      const read = await readEvents(db, {
        ...range,
        ...(newestFirst ? { before: next } : { after: next, before: latest + 1 }),
      });
      let breathed = performance.now();
      for (const event of read) {
        if (isVisible(event) && matcher.match(event)) {
          if (found.length === limit) return { events: found, next, latest };
          found.push(listed(event, attrs, rules));
        }
        next = event.serial;
        if (performance.now() - breathed > BREATH_MS)
          breathed = await setImmediate().then(() => performance.now());
      }
      if (read.length < READ_AT_ONCE) return { events: found, next: null, latest };
    }
    return { events: found, next, latest };
  },
).pagedBy('cursor', ({ next }) => next);

async function awaitEvent({ manager, signal }: Call<WithEvents>, after: number): Promise<void> {
  const waiting = new AbortController();
  const giveUp = (): void => waiting.abort();
  const timeout = setTimeout(giveUp, WAIT_MS);
  signal.addEventListener('abort', giveUp);
  if (!signal.aborted) await manager.events.feed.next(after, waiting.signal);
  clearTimeout(timeout);
  if (signal.aborted) throw shuttingDown();
}

function listed(
  event: Jp1Event,
  attrs: readonly AttributeKey[] | undefined,
  rules: ServiceRules,
): ListedEvent {
  const { serial } = event;
  const keys = attrs ?? [...BASIC_KEYS, ...Object.keys(event.attributes).map((name) => `E.${name}` as const)];
  const values = keys.map((key) => {
    const at = timeOf(event, key);
    const text =
      at === undefined ? attributeOf(event, key) : formatInstant(at, rules.zone).replace('.000', '');
    return [key, text ?? ''] as const;
  });
  return {
    sid: `_JP1IM_${rules.hostName}/_JP1IMSEQNO_${serial}/_JP1IMEVBSEQNO_${serial}`,
    serial,
    sender: event.sender?.hasAllRights ? undefined : event.sender?.name,
    unit: unitOfEvent(event),
    value: Object.fromEntries(values),
  };
}
