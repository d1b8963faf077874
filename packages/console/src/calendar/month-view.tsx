import {
  addDays,
  addMonths,
  type Day,
  daysOfMonth,
  formatDay,
  monthHolding,
  parseDay,
  type Period,
  resolvePath,
  ROOT_PATH,
  WEEKDAYS,
  weekdayOf,
} from '@yakan/core-model';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { managerTime } from '../api/manager-time.ts';
import { useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { useParameters } from '../frame/links.ts';
import { Button } from '../parts/button.tsx';
import { Answer } from '../parts/states.tsx';
import { useLanguage, useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { DayPanel } from './day-panel.tsx';
import { MonthGrid } from './month-grid.tsx';
import { UnitField } from './unit-field.tsx';

/** The month of the date in the URL, with that date beside it. */
export function MonthView(): ReactNode {
  const say = useSay();
  const language = useLanguage();
  const times = useTimes();
  const { service } = useSession();
  const [parameters, change] = useParameters();
  const unit = resolvePath(parameters['unit'] ?? ROOT_PATH);
  const today = parseDay(times.date(managerTime())) as Day;
  const day = parseDay(parameters['date'] ?? '') ?? today;
  const month = monthHolding(day);
  const { first, last } = wholeWeeks(daysOfMonth(month));
  const answer = useOperation(
    'console/month',
    { service, unit, period: { from: formatDay(first), to: formatDay(last) } },
    { follows: 'runs', keepPrevious: true },
  );
  // Until the calendar's base time it is still yesterday.
  const opensOn = parameters['date'] || answer.isPlaceholderData ? undefined : answer.data?.today;
  useEffect(() => {
    if (opensOn) change({ date: opensOn });
  }, [opensOn, change]);
  const choose = (chosen: Day): void => change({ date: formatDay(chosen) });
  const turn = (months: number): void => choose(daysOfMonth(addMonths(month, months)).first);
  const title = new Intl.DateTimeFormat(language, { timeZone: 'UTC', year: 'numeric', month: 'long' }).format(
    new Date(formatDay(day)),
  );
  const chosen = answer.data?.days.find(({ date }) => date === formatDay(day));
  return (
    <div className="beside">
      <div className="card fills">
        <div className="card-head">
          <Button
            look="quiet"
            icon={ChevronLeft}
            label={say({ en: 'Previous month', ja: '前の月' })}
            onClick={() => turn(-1)}
          />
          <h2 className="month-title" aria-live="polite">
            {title}
          </h2>
          <Button
            look="quiet"
            icon={ChevronRight}
            label={say({ en: 'Next month', ja: '次の月' })}
            onClick={() => turn(1)}
          />
          <Button onClick={() => change({ date: undefined })}>{say({ en: 'Today', ja: '今日' })}</Button>
          <Scope
            unit={unit}
            onChoose={(path) => change({ unit: path === ROOT_PATH ? undefined : path }, 'push')}
          />
        </div>
        <Answer of={answer}>
          {(shown) => (
            <MonthGrid
              label={title}
              month={shown}
              chosen={day}
              isOutdated={answer.isPlaceholderData}
              onChoose={choose}
            />
          )}
        </Answer>
      </div>
      {answer.data && chosen && !answer.isPlaceholderData && (
        <DayPanel unit={unit} month={answer.data} day={chosen} />
      )}
    </div>
  );
}

/** Which unit's calendar and runs are shown. */
function Scope({ unit, onChoose }: { unit: string; onChoose: (unit: string) => void }): ReactNode {
  const say = useSay();
  const [typed, setTyped] = useState<{ readonly text: string; readonly over: string }>();
  const text = typed?.over === unit ? typed.text : unit === ROOT_PATH ? '' : unit;
  return (
    <form
      className="push"
      onSubmit={(event) => {
        event.preventDefault();
        setTyped(undefined);
        onChoose(resolvePath(text));
      }}
    >
      <UnitField
        label={say({ en: 'Job group or jobnet', ja: 'ジョブグループ・ジョブネット' })}
        types={['g', 'jobnet']}
        value={text}
        onChange={(value, isSuggested) => {
          const isChosen = isSuggested || value === '';
          setTyped(isChosen ? undefined : { text: value, over: unit });
          if (isChosen) onChoose(resolvePath(value));
        }}
      />
    </form>
  );
}

function wholeWeeks({ first, last }: Period): Period {
  const column = (day: Day): number => WEEKDAYS.indexOf(weekdayOf(day));
  return { first: addDays(first, -column(first)), last: addDays(last, 6 - column(last)) };
}
