import { DAY_MS, leafName, statusWord } from '@yakan/core-model';
import type { ReactNode } from 'react';
import { StatusMark, toneOf } from '../parts/status.tsx';
import { useLanguage, useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import type { CalendarRun } from './month.ts';

/** A run on its execution date. One that starts after midnight counts on from 24:00, as in a schedule rule. */
export function RunLine({
  run: { path, at, kind, status },
  date,
}: {
  run: CalendarRun;
  date: string;
}): ReactNode {
  const say = useSay();
  const language = useLanguage();
  const times = useTimes();
  const daysOn = Math.max(0, (Date.parse(times.date(at)) - Date.parse(date)) / DAY_MS);
  const clock = times
    .clock(at)
    .replace(/^\d+/, (hour) => String(Number(hour) + daysOn * 24).padStart(2, '0'));
  const unmade =
    kind === 'planned'
      ? { en: 'planned', ja: '実行予定' }
      : { en: 'if it were registered', ja: '実行登録した場合の予定' };
  return (
    <>
      <StatusMark
        size={12}
        tone={status ? toneOf(status) : kind === 'planned' ? 'waiting' : 'not-run'}
        label={status ? statusWord(status, language) : say(unmade)}
      />
      <span className="soft">{clock}</span>
      <span className="clip" title={path}>
        {leafName(path)}
      </span>
    </>
  );
}
