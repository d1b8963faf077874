import { DAY_MS, instant, type Instant, type UnitPath, wallTimeAt, YakanError } from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import { isPending } from '../../state/run.ts';
import type { ServiceState } from '../../state/service-state.ts';
import { ServiceView } from '../../state/service-view.ts';
import { note } from './notes.ts';
import type { RegistrationRequest } from './registration-request.ts';
import { zoneOf } from './timetable.ts';

/** A registration keeps its caller's zone. While it has runs to come, further ones join it in that zone. */
export function zoneFor(view: ServiceView, { path, zone, timing }: RegistrationRequest): string | undefined {
  const registration = view.registrations.get(path);
  if (!registration?.plan && !view.runsOf(path).some((run) => isPending(run) && run.method !== 'immediate'))
    return zone;
  if (timing.kind !== 'immediate') requireZone(view, path, zone);
  return registration?.zone;
}

/** Refuses dates and times that were meant in another zone than the registration's. */
export function requireZone(view: ServiceView, path: UnitPath, zone: string | undefined): void {
  const own = zoneOf(view, path);
  if (zone === undefined || haveSameClocks(view, zone, own)) return;
  throw new YakanError(
    'bad-argument',
    {
      en: `${path} is registered in the time zone ${own}, but the dates and times were given in ${zone}.`,
      ja: `${path} はタイムゾーン ${own} で実行登録されていますが、日時は ${zone} で指定されました。`,
    },
    {
      en: `Give them with TZ=${own}, or shift a run with ajsplan -b or -c.`,
      ja: `TZ=${own} を設定して指定するか、ajsplan の -b、-c で予定をずらしてください。`,
    },
  );
}

export function noteZone(draft: Draft, { path, timing }: RegistrationRequest): void {
  const [zone, service] = [zoneOf(draft, path), draft.rules.zone];
  if (timing.kind === 'immediate' || haveSameClocks(draft, zone, service)) return;
  note(draft, path, {
    en: `${path} runs by the clock of ${zone}, the TZ of its registration. The service is in ${service}.`,
    ja: `${path} は実行登録時の TZ（${zone}）の時刻で実行します。サービスのタイムゾーンは ${service} です。`,
  });
}

/** The same service, with its times written in another zone. Every jobnet is planned as before. */
export function shownInZone(view: ServiceView, zone: string): ServiceView {
  const rules = { ...view.rules, zone, serviceZone: view.rules.zone };
  return view.afresh(
    class extends ServiceView {
      constructor(state: ServiceState, now: Instant) {
        super({ ...state, rules }, now);
      }
    },
  );
}

/** Zones have aliases, so it is their clocks that are compared, in each week of the coming year. */
function haveSameClocks({ now }: ServiceView, a: string, b: string): boolean {
  if (a === b) return true;
  const samples = Array.from({ length: 53 }, (_, week) => instant(now + week * 7 * DAY_MS));
  return samples.every((at) => wallTimeAt(at, a) === wallTimeAt(at, b));
}
