import { addDays, type Day, formatDay, parseDay } from '@yakan/core-model';
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from 'react';
import { useLanguage, useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { DAY_STATES, type Month } from './month.ts';
import { RunLine } from './run-line.tsx';

const STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  ArrowUp: -7,
  ArrowDown: 7,
  PageUp: -28,
  PageDown: 28,
};

interface MonthGridProps {
  readonly label: string;
  readonly month: Month;
  readonly chosen: Day;
  readonly isOutdated: boolean;
  readonly onChoose: (day: Day) => void;
}

/** One stop for Tab, within which the arrow keys move, also into the next month. */
export function MonthGrid({
  label,
  month: { days, today },
  chosen,
  isOutdated,
  onChoose,
}: MonthGridProps): ReactNode {
  const say = useSay();
  const times = useTimes();
  const weekday = new Intl.DateTimeFormat(useLanguage(), { timeZone: 'UTC', weekday: 'short' });
  const grid = useRef<HTMLDivElement>(null);
  const chosenDate = formatDay(chosen);
  useEffect(() => {
    if (grid.current?.contains(document.activeElement))
      grid.current.querySelector<HTMLElement>('[aria-selected=true]')?.focus();
  }, [chosenDate, isOutdated]);
  const move = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (step === undefined || event.altKey) return;
    event.preventDefault();
    onChoose(addDays(chosen, step));
  };
  const weeks = Array.from({ length: days.length / 7 }, (_, week) => days.slice(week * 7, week * 7 + 7));
  return (
    <div ref={grid} className="month" role="grid" aria-label={label} aria-busy={isOutdated} onKeyDown={move}>
      <div role="row" className="weekdays">
        {weeks[0]?.map(({ date }, column) => (
          <div key={column} role="columnheader">
            {weekday.format(new Date(date))}
          </div>
        ))}
      </div>
      {/* The last row keeps its key, so that the focus in it outlives a change to a shorter month. */}
      {weeks.map((week, row) => (
        <div key={row === weeks.length - 1 ? 'last' : row} role="row" className="week">
          {week.map(({ date, decision: { state }, openIn, runs, count }, column) => {
            const shown = runs.slice(0, count > runs.length ? -1 : undefined);
            return (
              <div
                key={column}
                role="gridcell"
                className="month-day"
                data-date={date}
                data-state={state}
                data-outside={date.slice(0, 7) !== chosenDate.slice(0, 7) || undefined}
                aria-selected={date === chosenDate}
                aria-current={date === today ? 'date' : undefined}
                tabIndex={date === chosenDate ? 0 : -1}
                onClick={() => onChoose(parseDay(date) ?? chosen)}
              >
                <div className="row">
                  <span className="day-number" aria-hidden>
                    {Number(date.slice(-2))}
                  </span>
                  <span className="unseen">{times.day(date)}</span>
                  {state === 'closed' && (
                    <span className="push soft clip">
                      {say(openIn.length > 0 ? { en: 'Partly closed', ja: '一部休業' } : DAY_STATES.closed)}
                    </span>
                  )}
                </div>
                {shown.map((run, at) => (
                  <div key={at} className="run-line">
                    <RunLine run={run} date={date} />
                  </div>
                ))}
                {count > shown.length && (
                  <div className="soft">
                    {say({ en: `+${count - shown.length} more`, ja: `ほか ${count - shown.length} 件` })}
                  </div>
                )}
              </div>
            );
          })}
        </div>
      ))}
    </div>
  );
}
