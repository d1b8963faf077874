import { type Day, formatClassicDay, formatDay, YakanError } from '@yakan/core-model';

/** The two ends of a period, as the API takes them. */
export function periodOf(from: Day, to: Day): { from: string; to: string } {
  if (from <= to) return { from: formatDay(from), to: formatDay(to) };
  const [first, last] = [formatClassicDay(from), formatClassicDay(to)];
  throw new YakanError('bad-argument', {
    en: `The period ends on ${last}, before it begins on ${first}.`,
    ja: `期間の終了日 ${last} が開始日 ${first} より前です。`,
  });
}
