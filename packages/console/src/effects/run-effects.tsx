import './effects.css';
import type { Message } from '@yakan/core-model';
import type { ReactNode } from 'react';
import type { Response } from '../api/call.ts';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { Some } from './some.tsx';

type Effects = Omit<Response<'console/calendar-preview'>, 'version' | 'overriding'>;

const KINDS = ['removed', 'added', 'moved'] as const;
const LOOKS: Record<(typeof KINDS)[number], { tone: string; words: Message }> = {
  removed: { tone: 'abnormal', words: { en: 'no longer runs', ja: '実行しなくなる' } },
  added: { tone: 'normal', words: { en: 'now runs', ja: '新たに実行する' } },
  moved: { tone: 'warning', words: { en: 'at another time', ja: '時刻が変わる' } },
};
const RUNS_SHOWN = 3;

/** What an edit would do to run dates, and to the jobnets that are registered. */
export function RunEffects({
  effects: { period, dates, registered, refusal },
}: {
  effects: Effects;
}): ReactNode {
  const say = useSay();
  return (
    <section className="stack">
      <h3>
        {say({ en: 'Run dates', ja: '実行日' })}{' '}
        <span className="soft small">
          {period.from} – {period.to}
        </span>
      </h3>
      {dates.length === 0 && (
        <p className="soft">{say({ en: 'No run moves.', ja: '実行日は変わりません。' })}</p>
      )}
      <Some of={dates}>{(change) => <DateChange key={change.path} change={change} />}</Some>
      {registered.length > 0 && <h3>{say({ en: 'Registered jobnets', ja: '実行登録中のジョブネット' })}</h3>}
      <Some of={registered.toSorted((a, b) => Number(b.startsAtOnce) - Number(a.startsAtOnce))}>
        {(each) => <Registered key={each.path} preview={each} />}
      </Some>
      {refusal?.text && (
        <p className="notice" data-tone="abnormal" role="alert">
          {say(refusal.text)} {refusal.hint && say(refusal.hint)}
        </p>
      )}
    </section>
  );
}

function DateChange({ change }: { change: Effects['dates'][number] }): ReactNode {
  const say = useSay();
  const times = useTimes();
  return (
    <li>
      <span className="strong">{change.path}</span>
      {change.fault && (
        <p className="toned" data-tone="abnormal">
          {say(change.fault)}
        </p>
      )}
      {KINDS.filter((kind) => change.counts[kind] > 0).map((kind) => {
        const more = change.counts[kind] - RUNS_SHOWN;
        const runs = change[kind].slice(0, RUNS_SHOWN).map((run) => {
          const from =
            'from' in run && typeof run.from === 'string' ? `${times.clockOn(run.date, run.from)} → ` : '';
          return `${times.day(run.date)} ${from}${times.clockOn(run.date, run.at)}`;
        });
        return (
          <p key={kind} className="effect">
            <span className="tag" data-tone={LOOKS[kind].tone}>
              {say(LOOKS[kind].words)}
            </span>
            <span>
              {runs.join(' · ')}
              {more > 0 && (
                <span className="soft">{say({ en: ` and ${more} more`, ja: ` ほか ${more} 件` })}</span>
              )}
            </span>
          </p>
        );
      })}
    </li>
  );
}

function Registered({ preview }: { preview: Effects['registered'][number] }): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { path, nextRun, startsAtOnce, running, fixedRuns, waitingRelease } = preview;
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
