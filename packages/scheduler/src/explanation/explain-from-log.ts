import { type Day, formatWallTime, type Message, type UnitPath } from '@yakan/core-model';
import type { Candidate } from '../engine/flow/paired-run.ts';
import type { LogEntry, Occasion } from '../state/effects.ts';
import { describeEnd } from '../summary/cause.ts';
import type { Finding } from './explanation.ts';
import { finding } from './finding.ts';

/** What the scheduler log says of a unit in one generation that is no longer kept. Its entries are oldest first. */
export function explainFromLog(
  entries: readonly LogEntry[],
  { root, path }: Candidate,
  day: Day,
  zone: string,
): Finding | undefined {
  const last = (unit: UnitPath, test: (entry: LogEntry) => boolean): LogEntry | undefined =>
    entries.findLast((entry) => entry.path === unit && test(entry));
  const on = (occasion: Occasion) => (entry: LogEntry) => entry.occasion === occasion;
  const isEnd = ({ status }: LogEntry): boolean => status !== undefined;
  const endOf = ({ status = 'unknown', code, at, reason }: LogEntry): Message =>
    describeEnd(status, code, formatWallTime(at, zone), reason);
  const execId = entries[0]?.execId;

  const skipped = last(root, on('jobnet-skipped'));
  if (skipped?.reason) return finding('skipped', day, skipped.reason, { execId, status: skipped.status });
  const cancelled = last(root, on('jobnet-cancelled'));
  if (cancelled?.reason) {
    const time = formatWallTime(cancelled.at, zone);
    const { en, ja } = cancelled.reason;
    return finding('cancelled', day, { en: `${en} at ${time}`, ja: `${time} に、${ja}` }, { execId });
  }

  const ownEnd = last(path, isEnd);
  if (ownEnd) return finding('ran', day, endOf(ownEnd), { execId, status: ownEnd.status });
  const started = last(path, on('job-started')) ?? last(path, on('jobnet-started'));
  if (started) {
    const time = formatWallTime(started.at, zone);
    const why = {
      en: `it started at ${time}, and its end is not on record`,
      ja: `${time} に開始しました。終了の記録はありません`,
    };
    return finding('ran', day, why, { execId });
  }

  const rootEnd = last(root, isEnd);
  if (!rootEnd) return undefined;
  const failure = entries.find(on('job-abnormal'));
  const about = [rootEnd, ...(failure ? [failure] : [])].map((entry) => ({
    ...endOf(entry),
    unit: entry.path ?? root,
  }));
  const why = {
    en: `the generation is no longer kept, and the scheduler log has no start of it${about.map(({ unit, en }) => `; ${unit}: ${en}`).join('')}`,
    ja: `世代は保存されておらず、スケジューラーログに開始の記録がありません${about.map(({ unit, ja }) => `。${unit}: ${ja}`).join('')}`,
  };
  return finding('not-executed', day, why, { execId });
}
