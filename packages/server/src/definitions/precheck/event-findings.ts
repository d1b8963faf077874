import { jobEvent, macroNames, YakanError } from '@yakan/core-model';
import type { Examination } from '@yakan/scheduler';
import type { EventRoutes } from '../../events/event-routes.ts';
import type { Finding } from './findings.ts';

/** An event sending job whose arrival check is bound to fail. */
export function eventFindings(routes: EventRoutes, { path, unit, peer }: Examination): Finding[] {
  if (unit.kind !== 'event-sending-job' || !unit.arrivalCheck || peer !== undefined) return [];
  // A variable has its value only in a run.
  const { content, unset } = jobEvent({ ...unit, message: undefined, attributes: [] }, {}, {});
  if (unset.length > 0 || macroNames(content.destination ?? '').length > 0) return [];
  try {
    routes.peerFor(content.destination, true);
    return [];
  } catch (error) {
    if (!(error instanceof YakanError)) throw error;
    return [{ path, type: unit.type, item: 'detail', result: 'error', message: error.text }];
  }
}
