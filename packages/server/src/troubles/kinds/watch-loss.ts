import { DAY_MS, sameMessage } from '@yakan/core-model';
import type { TroubleKind, TroubleReport } from '../trouble.ts';

/** Nothing shows that a loss has been made good, so it is listed until the next night. */
const LISTED_MS = DAY_MS;

export const watchLoss: TroubleKind = {
  eventId: 0x41f7,
  level: 'warning',
  title: { en: 'may have missed what it watches for', ja: '監視対象を見落とした可能性' },
  advice: {
    en: 'The watch goes on. See whether what it could not read should have started something, and keep rotated logs beside the log.',
    ja: '監視は続いています。読めなかった内容に起動の対象がないか確認してください。ローテーションしたログは同じディレクトリに残してください。',
  },

  find({ losses, clock }, known) {
    const fresh = [...losses];
    // A log that loses records at every rotation has an event each time, and one row.
    const isReplaced = ({ unit, host, reason }: TroubleReport): boolean =>
      fresh.some(
        (each) => each.unit?.path === unit?.path && each.host === host && sameMessage(each.reason, reason),
      );
    const lasting = known.filter((each) => clock.now() - (each.since ?? 0) < LISTED_MS && !isReplaced(each));
    return [...lasting, ...fresh];
  },
};
