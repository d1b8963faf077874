import type { Language } from '../errors/message.ts';

const UNITS = { en: ['d', 'h', 'm', 's'], ja: ['日', '時間', '分', '秒'] } as const;

/** A duration for people: its two largest units, as in `3h 10m`, and tenths below ten seconds. */
export function durationText(ms: number, language: Language = 'en'): string {
  const units = UNITS[language];
  if (ms < 9950) return `${(Math.max(0, ms) / 1000).toFixed(1)}${units[3]}`;
  const seconds = Math.round(ms / 1000);
  const parts = [seconds / 86400, (seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const first = parts.findIndex((part) => part > 0);
  return units
    .flatMap((unit, at) => (at <= first + 1 && parts[at] ? `${parts[at]}${unit}` : []))
    .join(language === 'ja' ? '' : ' ');
}
