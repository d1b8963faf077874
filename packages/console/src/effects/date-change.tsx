import { useMutation } from '@tanstack/react-query';
import type { Message, UnitPath } from '@yakan/core-model';
import type { DateChange as Change } from '@yakan/scheduler';
import type { ReactNode } from 'react';
import { Button } from '../parts/button.tsx';
import { ErrorNotice } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';

/** Asks for the same preview with the dates of one jobnet alone, whose lists then have room for all. */
export type DatesOf = (path: UnitPath) => Promise<readonly Change[] | undefined>;

interface Look {
  readonly kind: keyof Change['counts'];
  readonly tone: string;
  readonly words: Message;
  /** For a jobnet that is not registered. */
  readonly supposed?: Message;
}

const LOOKS: readonly Look[] = [
  {
    kind: 'kept',
    tone: 'warning',
    words: { en: 'still runs: fixed or moved', ja: '実行される（確定実行・日時変更済み）' },
  },
  {
    kind: 'removed',
    tone: 'abnormal',
    words: { en: 'no longer runs', ja: '実行しなくなる' },
    supposed: { en: 'its rules lose', ja: 'ルールから外れる' },
  },
  {
    kind: 'added',
    tone: 'normal',
    words: { en: 'now runs', ja: '新たに実行する' },
    supposed: { en: 'its rules gain', ja: 'ルールに加わる' },
  },
  { kind: 'moved', tone: 'warning', words: { en: 'at another time', ja: '時刻が変わる' } },
  { kind: 'notAdded', tone: 'warning', words: { en: 'gets no run', ja: '世代は追加されない' } },
];
const RUNS_SHOWN = 3;

/** The runs of one jobnet that an edit bears on: the first few of each kind, and all on request. */
export function DateChange({ change, datesOf }: { change: Change; datesOf: DatesOf }): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { path, registered, fault } = change;
  const whole = useMutation({
    mutationFn: async () => {
      if (LOOKS.every(({ kind }) => change[kind].length === change.counts[kind])) return change;
      return (await datesOf(path))?.find((each) => each.path === path) ?? change;
    },
  });
  const shown = whole.data ?? change;
  return (
    <li>
      <span className="strong">{path}</span>
      {fault && (
        <p className="toned" data-tone="abnormal">
          {say(fault)}
        </p>
      )}
      {LOOKS.filter(({ kind }) => shown.counts[kind] > 0).map(({ kind, tone, words, supposed = words }) => {
        const runs = shown[kind].slice(0, whole.data ? undefined : RUNS_SHOWN).map((run) => {
          const from =
            'from' in run && typeof run.from === 'string' ? `${times.clockOn(run.date, run.from)} → ` : '';
          return `${times.day(run.date)} ${from}${times.clockOn(run.date, run.at)}`;
        });
        const more = shown.counts[kind] - runs.length;
        return (
          <p key={kind} className="effect">
            <span className="tag" data-tone={registered ? tone : undefined}>
              {say(registered ? words : supposed)}
            </span>
            <span>
              {runs.map((run) => run.replaceAll(' ', '\u00a0')).join(' · ')}
              {more > 0 && (
                <Button
                  look="quiet"
                  disabled={whole.isPending || whole.isSuccess}
                  onClick={() => whole.mutate()}
                >
                  {say({ en: `and ${more} more`, ja: `ほか ${more} 件` })}
                </Button>
              )}
            </span>
          </p>
        );
      })}
      <ErrorNotice error={whole.error} />
    </li>
  );
}
