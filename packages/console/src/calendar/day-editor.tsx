import {
  addDays,
  type Day,
  formatDay,
  type Message,
  parseDay,
  type UnitPath,
  weekdayOf,
} from '@yakan/core-model';
import { type ReactNode, useState } from 'react';
import { call } from '../api/call.ts';
import { useChange, useOperation } from '../api/queries.ts';
import { useSession } from '../api/session.ts';
import { RunEffects } from '../effects/run-effects.tsx';
import { Button } from '../parts/button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { SelectField, TextField } from '../parts/fields.tsx';
import { ErrorNotice, Loading } from '../parts/states.tsx';
import { useLanguage, useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { DAY_STATES, type MonthDay } from './month.ts';
import { Overriding } from './overriding.tsx';

const YEAR_DAYS = 365;

type Choice = 'open' | 'closed' | 'none' | 'reopened';

const CHOICES: readonly (readonly [Choice, Message])[] = [
  ['closed', DAY_STATES.closed],
  ['open', DAY_STATES.open],
  ['none', { en: 'No entry', ja: '指定なし' }],
  ['reopened', { en: 'As usual: undo the closing', ja: '通常どおり（休業の取り消し）' }],
];

interface DayEditorProps {
  readonly group: UnitPath;
  readonly day: MonthDay;
  readonly today: string;
  /** The groups further down in which a day that is closed here is to be closed too. */
  readonly closesIn?: readonly UnitPath[];
  readonly onClose: () => void;
}

/** Nothing can be saved until the manager has said which runs would move. */
export function DayEditor({
  group,
  day: { date, decision },
  today,
  closesIn,
  onClose,
}: DayEditorProps): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { service } = useSession();
  const [chosen, choose] = useState<Choice | undefined>(closesIn && 'closed');
  const [alsoIn, setAlsoIn] = useState(closesIn ?? []);
  const [reach, setReach] = useState<'date' | 'period' | 'weekday'>('date');
  const [until, setUntil] = useState(date);
  // Opening each day of a period would also open its weekends.
  const undoes = reach === 'period' || (reach === 'date' && decision.entry === 'date');
  const usual = decision.state === 'open' ? 'closed' : undoes ? 'reopened' : 'open';
  const state = chosen === 'reopened' && reach === 'weekday' ? 'open' : (chosen ?? usual);
  const first = parseDay(date) as Day;
  const last = reach === 'period' ? parseDay(until) : first;
  const days = reach === 'weekday' ? [weekdayOf(first)] : datesBetween(first, last);
  const request = {
    service,
    unit: group,
    entries: days.map((day) => ({ day, state: state === 'none' ? null : state })),
  };
  // A year beyond today, or beyond the days that are changed, where a shifted run may land.
  const from = Math.max(parseDay(today) ?? first, reach === 'weekday' ? -Infinity : first - YEAR_DAYS) as Day;
  const period = {
    from: formatDay(from),
    to: formatDay(addDays(Math.max(from, last ?? first) as Day, YEAR_DAYS)),
  };

  const change = useChange('calendars/change');
  const isAsked = days.length > 0 && !change.isPending && !change.isSuccess;
  const options = { follows: 'definitions', keepUnused: false } as const;
  const alone = useOperation(
    'console/calendar-preview',
    isAsked ? { ...request, ...period, alsoIn: [] } : undefined,
    options,
  );
  const overriding = alone.data?.overriding ?? [];
  const whole = {
    ...request,
    alsoIn: alsoIn.filter((path) => overriding.some((each) => each.path === path)),
  };
  const preview = useOperation(
    'console/calendar-preview',
    isAsked ? { ...whole, ...period } : undefined,
    options,
  );
  const isReady = isAsked && preview.isSuccess && !preview.data.refusal;
  const weekday = new Intl.DateTimeFormat(useLanguage(), { timeZone: 'UTC', weekday: 'long' }).format(
    new Date(date),
  );
  return (
    <Dialog
      title={say({ en: `Calendar of ${group}`, ja: `${group} のカレンダー` })}
      isCommitting={change.isPending}
      onClose={onClose}
      onSubmit={() =>
        isReady && change.mutate({ ...whole, version: preview.data.version }, { onSuccess: onClose })
      }
      actions={
        <Button type="submit" look="primary" aria-disabled={!isReady}>
          {say({ en: 'Change the calendar', ja: 'カレンダーを変更' })}
        </Button>
      }
    >
      <div className="filters">
        <SelectField
          label={say({ en: 'Days', ja: '対象' })}
          value={reach}
          onChange={setReach}
          options={[
            ['date', times.day(date)],
            ['period', say({ en: `From ${times.day(date)}`, ja: `${times.day(date)} から` })],
            ['weekday', say({ en: `Every ${weekday}`, ja: `毎週${weekday}` })],
          ]}
        />
        {reach === 'period' && (
          <TextField
            label={say({ en: 'Last day', ja: '終了日' })}
            type="date"
            required
            min={date}
            max={formatDay(addDays(first, YEAR_DAYS))}
            value={until}
            onChange={setUntil}
          />
        )}
        <SelectField
          label={say({ en: 'Become', ja: '変更後' })}
          value={state}
          onChange={choose}
          options={CHOICES.filter(([value]) => value !== 'reopened' || reach !== 'weekday').map(
            ([value, words]) => [value, say(words)],
          )}
        />
      </div>
      <Overriding groups={overriding} chosen={alsoIn} onChoose={setAlsoIn} />
      {preview.isLoading && <Loading />}
      {preview.data && (
        <RunEffects
          effects={preview.data}
          datesOf={async (datesOf) =>
            (await call('console/calendar-preview', { ...whole, ...period, datesOf })).dates
          }
        />
      )}
      <ErrorNotice error={change.error ?? preview.error} />
    </Dialog>
  );
}

/** None, unless they are from one day to a year. */
function datesBetween(first: Day, last: Day | undefined): string[] {
  if (last === undefined || last < first || last - first > YEAR_DAYS) return [];
  return Array.from({ length: last - first + 1 }, (_, index) => formatDay(addDays(first, index)));
}
