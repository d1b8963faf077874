import { formatDay, formatWallTime, type Message } from '@yakan/core-model';
import type { Candidate } from '../engine/flow/paired-run.ts';
import type { Occurrence } from '../schedule/timetable.ts';
import type { LogEntry } from '../state/effects.ts';
import type { ServiceView } from '../state/service-view.ts';
import type { Finding } from './explanation.ts';
import { finding } from './finding.ts';

/** The rules give a run, and there is no generation or log entry of it, nor will the engine make one. */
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
  const moved = view.runsOf(root).find((run) => run.occurrence?.at === at && run.executionDay !== day);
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
  const release = view.releases.get(root)?.find((each) => each.jobnet && each.at <= at);
  if (release) {
    const why = due(
      `the release ${release.id} will have replaced them by then`,
      `それまでにリリース ${release.id} で定義が切り替わります`,
    );
    return finding('not-scheduled', day, why);
  }
  if (at > view.now) {
    const why = due(
      'its registration has already made, or passed, the runs of that day',
      'この日の世代は、実行登録ですでに作成済みか、通過済みです',
    );
    return finding('not-scheduled', day, why);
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
