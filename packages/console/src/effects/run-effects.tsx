import './effects.css';
import type { ReactNode } from 'react';
import type { Response } from '../api/call.ts';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { DateChange, type DatesOf } from './date-change.tsx';
import { Some } from './some.tsx';

type Effects = Omit<Response<'console/calendar-preview'>, 'version' | 'overriding'>;

/** What an edit would do to run dates, and to the jobnets that are registered. */
export function RunEffects({
  effects: { period, dates, registered, blocked, refusal },
  datesOf,
}: {
  effects: Effects;
  datesOf: DatesOf;
}): ReactNode {
  const say = useSay();
  const real = dates.filter((change) => change.registered);
  const supposed = dates.filter((change) => !change.registered);
  const line = (change: (typeof dates)[number]): ReactNode => (
    <DateChange key={change.path} change={change} datesOf={datesOf} />
  );
  return (
    <section className="stack">
      <h3>
        {say({ en: 'Run dates', ja: '実行日' })}{' '}
        <span className="soft small">
          {period.from} – {period.to}
        </span>
      </h3>
      {real.length === 0 && !refusal && (
        <p className="soft">{say({ en: 'No run moves.', ja: '実行日は変わりません。' })}</p>
      )}
      <Some of={real}>{line}</Some>
      {blocked.length > 0 && (
        <h3>{say({ en: 'Left waiting in vain', ja: '待ち合わせが成立しなくなるユニット' })}</h3>
      )}
      <Some of={blocked}>
        {({ path, answer }) => (
          <li key={path}>
            <span className="strong">{path}</span>
            <p className="toned" data-tone="abnormal">
              {say(answer)}
            </p>
          </li>
        )}
      </Some>
      {registered.length > 0 && <h3>{say({ en: 'Registered jobnets', ja: '実行登録中のジョブネット' })}</h3>}
      <Some of={registered.toSorted((a, b) => Number(b.startsAtOnce) - Number(a.startsAtOnce))}>
        {(each) => <Registered key={each.path} preview={each} />}
      </Some>
      {supposed.length > 0 && (
        <h3>{say({ en: 'Not registered, so nothing runs', ja: '未登録のため実行されないジョブネット' })}</h3>
      )}
      <Some of={supposed}>{line}</Some>
      {refusal?.text && (
        <p className="notice" data-tone="abnormal" role="alert">
          {say(refusal.text)} {refusal.hint && say(refusal.hint)}
        </p>
      )}
    </section>
  );
}

function Registered({ preview }: { preview: Effects['registered'][number] }): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { path, nextRun, startsAtOnce, running, fixedRuns, droppedChanges, waitingRelease } = preview;
  const [before, after] = [nextRun.before, nextRun.after].map((at) =>
    at ? times.full(at).slice(0, -3) : say({ en: 'none', ja: 'なし' }),
  );
  const next = before === after ? after : `${before} → ${after}`;
  const notes = [
    { en: `Next run: ${next}`, ja: `次回の実行: ${next}` },
    running.length > 0 && {
      en: `Under way, and not changed: ${running.join(', ')}`,
      ja: `実行中の世代は変更されません: ${running.join('、')}`,
    },
    fixedRuns > 0 && {
      en: `Fixed runs that keep their dates: ${fixedRuns}`,
      ja: `確定実行の ${fixedRuns} 世代は、実行日が変わりません`,
    },
    droppedChanges.length > 0 && {
      en: `Temporary changes that are lost: ${droppedChanges.join(', ')}`,
      ja: `一時変更が失われるユニット: ${droppedChanges.join('、')}`,
    },
    waitingRelease !== undefined && {
      en: `The release ${waitingRelease} will replace this definition`,
      ja: `この定義はリリース ${waitingRelease} で置き換えられます`,
    },
  ];
  return (
    <li>
      <span className="strong">{path}</span>
      {notes.map((note) => note && <p key={note.en}>{say(note)}</p>)}
      {startsAtOnce && (
        <p className="notice" data-tone="warning">
          {say({
            en: 'That time has passed, so it starts at once.',
            ja: '開始予定時刻を過ぎているため、直ちに実行されます。',
          })}
        </p>
      )}
    </li>
  );
}
