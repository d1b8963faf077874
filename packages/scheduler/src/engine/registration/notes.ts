// What a step tells whoever asked for it, where a run is added, left out or changed in a way that they may not expect.
import {
  type Day,
  formatDay,
  formatWallTime,
  type Instant,
  type Message,
  MINUTE_MS,
  type UnitPath,
} from '@yakan/core-model';
import type { Draft } from '../../state/draft.ts';
import type { Run } from '../../state/run.ts';
import type { ServiceView } from '../../state/service-view.ts';
import { zoneOf } from './timetable.ts';

export const SECOND_RUN: Message = {
  en: 'For a second run, use ajsentry -n, or ajsplan -q while it is planned.',
  ja: 'もう一度実行するには ajsentry -n（計画実行登録中は ajsplan -q）を使ってください。',
};

export function note(draft: Draft, path: UnitPath, text: Message): void {
  draft.effects.push({ kind: 'note', path, text });
}

/** To the minute, on the root jobnet's own clock, which is named if it is not the service's. */
export function timeWords(view: ServiceView, path: UnitPath, at: Instant): string {
  const zone = zoneOf(view, path);
  const time = formatWallTime(at, zone).slice(0, 16);
  return zone === view.rules.zone ? time : `${time} (${zone})`;
}

export function noteNotRepeated(draft: Draft, path: UnitPath, days: readonly Day[]): void {
  const [first, ...later] = [...new Set(days)].sort((a, b) => a - b).map(formatDay);
  if (first === undefined) return;
  const dates = later.length > 1 ? `${first} - ${later.at(-1)}` : [first, ...later].join(', ');
  note(draft, path, {
    en: `${path} has already run for ${dates}, and does not run again. ${SECOND_RUN.en}`,
    ja: `${path} の ${dates} の予定は実行済みのため、再び実行しません。${SECOND_RUN.ja}`,
  });
}

export function noteOverdue(draft: Draft, { path, root: { scheduledAt }, expiresAt }: Run): void {
  if (scheduledAt === undefined || scheduledAt >= thisMinute(draft) || (expiresAt ?? Infinity) <= draft.now)
    return;
  const time = timeWords(draft, path, scheduledAt);
  note(draft, path, {
    en: `The run of ${path} at ${time} is overdue, so it starts at once unless something holds it.`,
    ja: `${path} の ${time} の予定は時刻を過ぎているため、保留などがなければすぐに開始します。`,
  });
}

/** A time that is given in minutes has not passed until its minute has. */
export function thisMinute({ now }: ServiceView): number {
  return now - (now % MINUTE_MS);
}
