import { formatDay, formatWallTime, type Message } from '@yakan/core-model';
import type { Candidate } from '../flow/paired-run.ts';
import type { Occurrence, Timetable } from '../schedule/timetable.ts';
import type { LogEntry } from '../state/effects.ts';
import type { Plan } from '../state/registration.ts';
import { rootRef } from '../state/run.ts';
import type { ServiceView } from '../state/service-view.ts';
import { inShort } from './explain-generation.ts';
import { explainOccurrence } from './explain-schedule.ts';
import type { Finding } from './explanation.ts';
import { finding } from './finding.ts';
import { traceCauses } from './trace-causes.ts';

/** Whether the plan has yet to come to this occurrence, and has no generation for it. */
export function isStillToCome(view: ServiceView, { root }: Candidate, { at }: Occurrence): boolean {
  const plan = view.registrations.get(root)?.plan;
  return plan !== undefined && at > plan.after && !view.runsOf(root).some((run) => run.occurrence?.at === at);
}

export function explainStillToCome(
  view: ServiceView,
  timetable: Timetable,
  candidate: Candidate,
  occurrence: Occurrence,
  remarks: readonly Message[],
): Finding {
  const { root } = candidate;
  const plan = view.registrations.get(root)?.plan;
  const release = view.releases.get(root)?.find(({ jobnet, at }) => jobnet && at <= occurrence.at);
  const released = release && {
    en: `the release ${release.id} will have replaced this definition by then`,
    ja: `それまでにリリース ${release.id} で定義が切り替わります`,
  };
  const all = [...remarks, released ?? [], holdUp(view, plan) ?? []].flat();
  return explainOccurrence(timetable, candidate, occurrence, all);
}

/** A plan makes one run at a time, so one that cannot start keeps all the later ones back. */
function holdUp(view: ServiceView, plan: Plan | undefined): Message | undefined {
  const next = plan?.method === 'planned' && plan.nextRun ? view.run(plan.nextRun) : undefined;
  if (!next || (next.root.scheduledAt ?? Infinity) > view.now) return undefined;
  const { en, ja } = inShort(traceCauses(view, rootRef(next)));
  const date = formatDay(next.executionDay);
  return {
    en: `but the run ${next.execId} of ${date} comes first, and ${en}`,
    ja: `ただし、先に ${date} の世代 ${next.execId} があり、${ja}`,
  };
}

/** The rules give a run, and there is neither a generation nor a log entry of it. */
export function explainMissingRun(
  view: ServiceView,
  { root }: Candidate,
  { at, executionDay: day }: Occurrence,
  lastEvent: LogEntry | undefined,
): Finding {
  const time = (of: typeof at): string => formatWallTime(of, view.rules.zone);
  const due = (en: string, ja: string): Message => ({
    en: `its rules give a run at ${time(at)}, but ${en}`,
    ja: `ルール上は ${time(at)} に実行予定がありますが、${ja}`,
  });
  const moved = view.runsOf(root).find(({ occurrence }) => occurrence?.at === at);
  if (moved) {
    const date = formatDay(moved.executionDay);
    const why = due(`it was moved to ${date} (ajsplan)`, `${date} に変更されました（ajsplan）`);
    return finding('moved', day, why, { execId: moved.execId });
  }
  if (lastEvent?.occasion === 'jobnet-unplanned' && lastEvent.reason) {
    const [since, { en, ja }] = [time(lastEvent.at), lastEvent.reason];
    return finding(
      'unplanned',
      day,
      due(`it had no plan from ${since}: ${en}`, `${since} から未計画でした。${ja}`),
    );
  }

  const registration = view.registrations.get(root);
  const entry = registration?.plan?.entry ?? registration?.entry;
  const cancelled = lastEvent?.occasion === 'jobnet-cancelled' ? lastEvent : undefined;
  const unregistered = (en: string, ja: string): Finding => {
    const history = cancelled?.reason && {
      en: ` (at ${time(cancelled.at)}, ${cancelled.reason.en})`,
      ja: `（${time(cancelled.at)} に、${cancelled.reason.ja}）`,
    };
    return finding('not-registered', day, due(en + (history?.en ?? ''), ja + (history?.ja ?? '')));
  };
  if (!entry)
    return unregistered(`${root} is not registered for execution`, `${root} は実行登録されていません`);
  if (entry.at > at)
    return unregistered(
      `it was registered only at ${time(entry.at)}`,
      `実行登録されたのは ${time(entry.at)} です`,
    );
  if (!registration?.plan) {
    return unregistered(
      'it is registered only for immediate or fixed runs, and has none on that day',
      '即時実行か確定実行の登録だけで、この日の世代はありません',
    );
  }
  return finding(
    'no-record',
    day,
    due(
      'neither a generation nor the scheduler log shows one. The rules or the calendar may have been edited since, or the log may have expired',
      '世代にもスケジューラーログにも記録がありません。その後にルールかカレンダーが変更されたか、ログの保存期間を過ぎた可能性があります',
    ),
  );
}
