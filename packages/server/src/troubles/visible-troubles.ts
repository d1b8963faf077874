import { EVERY_GROUP, formatInstant, type Message, type UnitPath } from '@yakan/core-model';
import type { ExecId } from '@yakan/scheduler';
import { visibilityByService } from '../access/guarded-service.ts';
import type { Call } from '../operation/operation.ts';
import { TROUBLE_KINDS } from './kinds.ts';
import { troubleText } from './trouble-event.ts';
import type { ServiceUnit, TroubleLevel } from './trouble.ts';
import type { WithTroubles } from './troubles.ts';

export interface ListedTrouble {
  /** The same for as long as it lasts. */
  readonly id: string;
  readonly kind: string;
  readonly level: TroubleLevel;
  readonly since: string;
  /** These three are `null` for the trouble of a host. */
  readonly service: string | null;
  readonly path: UnitPath | null;
  readonly execId: ExecId | null;
  readonly isJob: boolean;
  readonly host: string | null;
  /** The root jobnets that the trouble of a host holds up. */
  readonly affects: readonly ServiceUnit[];
  readonly title: Message;
  readonly reason: Message;
  /** Its subject, title and reason as one sentence. */
  readonly message: Message;
  readonly advice: Message;
}

/** The troubles that the caller may learn of: errors first, and then the oldest. */
export async function visibleTroubles(call: Call<WithTroubles>): Promise<ListedTrouble[]> {
  const { troubles, rules } = call.manager;
  const all = troubles.current.sort((a, b) => a.level.localeCompare(b.level) || a.since - b.since);
  if (all.length === 0) return [];
  const visibilities = await visibilityByService(call);
  const sees = ({ service, path }: ServiceUnit): boolean => visibilities.get(service)?.sees(path) ?? false;
  return all.flatMap((trouble): ListedTrouble[] => {
    const { kind: name, level, since, unit, host = null, affects, reason } = trouble;
    const kind = TROUBLE_KINDS[name];
    const isVisible = unit
      ? sees(unit)
      : !affects || affects.some(sees) || call.rights.holds('view', EVERY_GROUP);
    if (!kind || !isVisible) return [];
    return [
      {
        id: [name, unit?.service, trouble.key].join(' '),
        kind: name,
        level,
        since: formatInstant(since, rules.zone),
        service: unit?.service ?? null,
        path: unit?.path ?? null,
        execId: unit?.execId ?? null,
        isJob: unit?.isJob ?? false,
        host,
        affects: affects?.filter(sees) ?? [],
        title: kind.title,
        reason,
        message: troubleText(trouble, kind),
        advice: kind.advice,
      },
    ];
  });
}
