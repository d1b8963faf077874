import { EVERY_GROUP, type Jp1Event, YakanError } from '@yakan/core-model';
import { readEvents } from '@yakan/store';
import { z } from 'zod';
import { eventVisibility } from '../../access/event-rights.ts';
import type { Call } from '../../operation/operation.ts';
import { type Result, resultsIn } from '../records.ts';

export const resultId = z.int().min(1);

export interface FoundResult {
  readonly result: Result;
  /** Absent once retention has deleted it. */
  readonly event?: Jp1Event;
}

/** An action is seen by those who see its event. One whose event is gone is for those who view every group. */
export async function visibleResults(call: Call, results: readonly Result[]): Promise<FoundResult[]> {
  const serials = [...new Set(results.map(({ body }) => body.event.serial))];
  const [sees, events] = await Promise.all([
    eventVisibility(call),
    readEvents(call.manager.db, { serials, limit: serials.length }),
  ]);
  const bySerial = new Map(events.map((event) => [event.serial, event]));
  return results
    .map((result) => ({ result, event: bySerial.get(result.body.event.serial) }))
    .filter(({ event }) => (event ? sees(event) : call.rights.holds('view', EVERY_GROUP)));
}

export async function findResult(call: Call, id: number): Promise<FoundResult> {
  const [found] = await visibleResults(call, await resultsIn(call.manager.db, call.manager).list({ id }, 1));
  if (found) return found;
  throw new YakanError(
    'action-not-found',
    { en: `There is no action ${id}.`, ja: `アクション ${id} はありません。` },
    { en: '`yakan actions results` lists their IDs.', ja: 'ID は `yakan actions results` で確認できます。' },
  );
}
