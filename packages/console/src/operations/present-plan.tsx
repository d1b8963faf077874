import { formatClockMinutes, formatWallTime, instant, MINUTE_MS, wallTimeAt } from '@yakan/core-model';
import type { ReactNode } from 'react';
import { managerTime } from '../api/manager-time.ts';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import type { Target } from './action.ts';
import type { Night } from './typed-time.ts';

/** When a unit is to start, on the clock of its registration. */
export interface Plan extends Night {
  readonly date: string;
  readonly zone: string;
  readonly wallTime: string;
}

/** Undefined while it is fetched, and null for a run that has no date. */
export function usePlan({ path, execId = '' }: Target, isWanted: boolean): Plan | null | undefined {
  const { service } = useSession();
  const request = isWanted ? { service, unit: path, generation: { execId } } : undefined;
  const { data, isError } = useOperation('runs/show', request, { follows: { run: execId } });
  const { executionDate: date, zone, units } = data?.generations[0] ?? {};
  const scheduledAt = units?.[0]?.scheduledAt;
  if (!date || !zone || !scheduledAt) return data || isError ? null : undefined;
  const at = instant(Date.parse(scheduledAt));
  const minutes = (time: number): number =>
    Math.floor((wallTimeAt(instant(time), zone) - Date.parse(date)) / MINUTE_MS);
  return {
    date,
    zone,
    planned: minutes(at),
    now: minutes(managerTime()),
    wallTime: formatWallTime(at, zone).slice(0, 16),
  };
}

export function PresentPlan({ plan: { date, zone, planned, wallTime } }: { plan: Plan }): ReactNode {
  const say = useSay();
  const day = useTimes().day(date);
  const isServiceZone = useSession().zone === zone;
  const time = formatClockMinutes(planned);
  const exact = [wallTime.startsWith(date) ? [] : wallTime, isServiceZone ? [] : zone].flat().join(', ');
  return (
    <p>
      {say({ en: `Planned for ${day} at ${time}`, ja: `現在の予定: ${day} ${time}` })}
      {exact && <span className="soft"> ({exact})</span>}
    </p>
  );
}
