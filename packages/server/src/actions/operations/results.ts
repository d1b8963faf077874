import { formatEventId, formatInstant, type Instant, type Message } from '@yakan/core-model';
import { z } from 'zod';
import { type EventUnit, unitOfEvent } from '../../events/operations/event-unit.ts';
import { period, resolvePeriod } from '../../history/operations/period.ts';
import { managerOperation } from '../../operation/operation.ts';
import { plainText } from '../../operation/request-parts.ts';
import { ACTION_STATUSES, type ActionBody, type ActionStatus, hasFailed, resultsIn } from '../records.ts';
import { type FoundResult, resultId, visibleResults } from './find-result.ts';

export interface ListedResult {
  readonly id: number;
  readonly name: string;
  readonly type: ActionBody['kind'];
  readonly target: string;
  readonly user: string;
  readonly status: ActionStatus;
  /** It did not do its work. A command that has `ended` with a code other than 0 has failed. */
  readonly failed: boolean;
  readonly delayed: boolean;
  readonly code: number | null;
  readonly reason: Message | null;
  readonly tries: number;
  readonly idempotencyId: string;
  readonly jobNumber: number | null;
  readonly event: { readonly serial: number; readonly id: string; readonly unit: EventUnit | null };
  /** The result whose digest told of it. */
  readonly foldedInto: number | null;
  readonly rerunOf: number | null;
  readonly at: string;
  readonly startedAt: string | null;
  readonly endedAt: string | null;
  readonly nextTryAt: string | null;
}

/** Reads are limited, so that a search which finds little does not run long. */
const READ_AT_ONCE = 1000;
const READS_A_PAGE = 20;

/** The latest results of automated actions, oldest first. `earlier` is the `before` of the page that precedes them. */
export const listActionResults = managerOperation(
  // Rights go by the action's event.
  { name: 'actions/results', need: 'view' },
  {
    ...period,
    id: resultId.optional(),
    name: plainText(255).optional(),
    status: z.enum(ACTION_STATUSES).optional(),
    /** The serial number of an event. */
    event: z.int().min(1).optional(),
    failed: z.boolean().default(false),
    before: z.int().min(1).optional(),
    limit: z.int().min(1).max(10_000).default(100),
  },
  async (call, { from, to, limit, failed, before, ...asked }) => {
    const { manager } = call;
    const { zone } = manager.rules;
    const filter = { ...asked, ...resolvePeriod({ from, to }, zone) };
    const found: FoundResult[] = [];
    let unread = before;
    for (let reads = 0; reads < READS_A_PAGE && found.length <= limit; reads++) {
      const size = reads === 0 ? limit + 1 : READ_AT_ONCE;
      const rows = await resultsIn(manager.db, manager).list({ ...filter, before: unread }, size);
      found.push(...(await visibleResults(call, failed ? rows.filter(hasFailed) : rows)));
      unread = rows.length < size ? undefined : rows.at(-1)?.id;
      if (unread === undefined) break;
    }
    const page = found.slice(0, limit).reverse();
    return {
      results: page.map((each) => listed(each, zone)),
      earlier: (found.length > limit ? page[0]?.result.id : unread) ?? null,
    };
  },
).pagedBy('before', ({ earlier }) => earlier);

function listed({ result, event }: FoundResult, zone: string): ListedResult {
  const { id, name, status, at, dueAt, delayed, body } = result;
  const text = (time: Instant | undefined): string | null =>
    time === undefined ? null : formatInstant(time, zone);
  return {
    id,
    name,
    type: body.kind,
    target: body.target,
    user: body.user,
    status,
    failed: hasFailed(result),
    delayed,
    code: body.code ?? null,
    reason: body.reason ?? null,
    tries: body.tries,
    idempotencyId: body.idempotencyId,
    jobNumber: body.jobNumber ?? null,
    event: {
      serial: body.event.serial,
      id: formatEventId(body.event.id),
      unit: (event && unitOfEvent(event)) ?? null,
    },
    foldedInto: body.foldedInto ?? null,
    rerunOf: body.rerunOf ?? null,
    at: formatInstant(at, zone),
    startedAt: text(body.startedAt),
    endedAt: text(body.endedAt),
    nextTryAt: text(dueAt),
  };
}
