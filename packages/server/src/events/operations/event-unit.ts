import { isUserEventId, type Jp1Event, type UnitPath } from '@yakan/core-model';
import type { ExecId } from '@yakan/scheduler';

/** The unit that an event tells of, or the job that sent it. */
export interface EventUnit {
  readonly service: string;
  readonly path: UnitPath;
  readonly execId: ExecId | null;
  readonly isJob: boolean;
}

export function unitOfEvent({ id, unit, attributes }: Jp1Event): EventUnit | undefined {
  if (!unit) return undefined;
  const { service, path } = unit;
  // A user chooses the attributes of their own event.
  if (isUserEventId(id)) return { service, path, execId: unit.execId ?? null, isJob: true };
  return { service, path, execId: attributes['A3'] ?? null, isJob: attributes['OBJECT_TYPE'] === 'JOB' };
}
