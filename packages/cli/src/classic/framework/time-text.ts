import type { Language, Message } from '@yakan/core-model';

// The manager sends times in the zone that was asked for, so they are only rearranged here, never converted.

export type Precision = 'date' | 'minutes' | 'seconds';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** JP1's format table gives English one form for all three. */
const NO_TIME: Record<Precision, Message> = {
  date: { en: '*** ** **** **:**', ja: '****/**/**' },
  minutes: { en: '*** ** **** **:**', ja: '****/**/** **:**' },
  seconds: { en: '*** ** **** **:**', ja: '****/**/** **:**:**' },
};

/** `Jul  1 2027 12:30` or `2027/07/01 12:30`, from an ISO 8601 date or instant. */
export function timeText(iso: string | null | undefined, precision: Precision, language: Language): string {
  if (!iso) return NO_TIME[precision][language];
  const [year = '', month = '', day = ''] = iso.slice(0, 10).split('-');
  const date =
    language === 'ja'
      ? `${year}/${month}/${day}`
      : `${MONTHS[Number(month) - 1]} ${day.replace(/^0/, ' ')} ${year}`;
  return precision === 'date' ? date : `${date} ${timeOfDay(iso).slice(0, precision === 'minutes' ? 5 : 8)}`;
}

export function timeOfDay(iso: string): string {
  return iso.slice(11, 19);
}

/** `hh:mm:ss`. The hours go past 24. */
export function durationText(ms = 0): string {
  const seconds = Math.round(ms / 1000);
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60]
    .map((part) => String(part).padStart(2, '0'))
    .join(':');
}
