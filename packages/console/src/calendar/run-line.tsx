import { leafName, statusWord } from '@yakan/core-model';
import type { ReactNode } from 'react';
import { StatusMark, toneOf } from '../parts/status.tsx';
import { useLanguage, useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import type { CalendarRun } from './month.ts';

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
      <span className="soft">{times.clockOn(date, at)}</span>
      <span className="clip" title={path}>
        {leafName(path)}
      </span>
    </>
  );
}
