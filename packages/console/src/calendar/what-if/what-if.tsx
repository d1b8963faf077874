import './what-if.css';
import { useMutation } from '@tanstack/react-query';
import { addDays, type Day, formatDay, type Message, parseDay } from '@yakan/core-model';
import { FlaskConical, Play, Plus, X } from 'lucide-react';
import { type ComponentProps, type ReactNode, useEffect, useRef, useState } from 'react';
import { call } from '../../api/call.ts';
import { managerTime } from '../../api/manager-time.ts';
import { useSession } from '../../api/session.ts';
import { UnitField } from '../unit-field.tsx';
import { useParameters } from '../../frame/links.ts';
import { PERIOD } from '../../lists/filters.tsx';
import { Button } from '../../parts/button.tsx';
import { SelectField, TextField } from '../../parts/fields.tsx';
import { Empty, ErrorNotice, Loading } from '../../parts/states.tsx';
import { useSay } from '../../words/language.ts';
import { useTimes } from '../../words/times.ts';
import { Outcome } from './outcome.tsx';
import { rehearse } from './rehearse.ts';
import { parseSuppositions, printSuppositions, type Supposition, SUPPOSITION_KINDS } from './suppositions.ts';

const LONGEST_DAYS = 366;

const JOB = { types: ['job'], unit: { en: 'Job', ja: 'ジョブ' } };
const CALENDAR = {
  types: ['g'],
  unit: { en: 'Job group', ja: 'ジョブグループ' },
  value: { en: 'Date', ja: '日付' },
  input: { type: 'date', required: true, max: '9999-12-31' },
};

const KINDS: Record<
  Supposition['kind'],
  {
    words: Message;
    types: string[];
    unit: Message;
    value: Message;
    input: Omit<ComponentProps<'input'>, 'value' | 'onChange'>;
  }
> = {
  fails: {
    ...JOB,
    words: { en: 'A job fails', ja: 'ジョブが異常終了する' },
    value: { en: 'Code (optional)', ja: '終了コード（省略可）' },
    input: { type: 'number' },
  },
  takes: {
    ...JOB,
    words: { en: 'A job takes longer', ja: 'ジョブの所要時間が変わる' },
    value: { en: 'Minutes in all', ja: '所要時間（分）' },
    input: { type: 'number', required: true, min: 0, max: 99_999 },
  },
  closed: { ...CALENDAR, words: { en: 'A day is closed', ja: '休業日にする' } },
  open: { ...CALENDAR, words: { en: 'A day is open', ja: '運用日にする' } },
};

/** The scenario is in the URL. It is played on request, from the service as it is at that moment. */
export function WhatIf(): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { service } = useSession();
  const [parameters, change] = useParameters();
  const today = parseDay(times.date(managerTime())) as Day;
  const first = parseDay(parameters['from'] ?? '') ?? today;
  const last = parseDay(parameters['to'] ?? '') ?? addDays(first, 6);
  const suppositions = parseSuppositions(parameters['if']);
  const suppose = (all: readonly Supposition[]): void => change({ if: printSuppositions(all) });
  const scenario = JSON.stringify([first, last, suppositions]);

  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const rehearsal = useMutation({
    mutationFn: async (played: string) => {
      running.current?.abort();
      const { signal } = (running.current = new AbortController());
      const snapshot = await call('rehearsal/snapshot', { service }, signal);
      const comparison = await rehearse({ snapshot, period: { first, last }, suppositions }, signal);
      return { played, comparison, takenAt: snapshot.takenAt, isSupposed: suppositions.length > 0 };
    },
  });
  const stop = (): void => {
    rehearsal.reset();
    running.current?.abort();
  };

  return (
    <>
      <form
        className="card card-body stack"
        onSubmit={(event) => {
          event.preventDefault();
          rehearsal.mutate(scenario);
        }}
      >
        {suppositions.map((each, at) => (
          <SuppositionFields
            key={at}
            supposition={each}
            onChange={(changed) => suppose(suppositions.toSpliced(at, 1, ...(changed ? [changed] : [])))}
          />
        ))}
        <div className="filters">
          <Button
            icon={Plus}
            onClick={() => suppose([...suppositions, { kind: 'fails', unit: '', value: '' }])}
          >
            {say({ en: 'Suppose something', ja: '仮定を追加' })}
          </Button>
          <div className="filters push period">
            <DateField
              label={say(PERIOD.from.words)}
              day={first}
              least={addDays(today, -1)}
              most={addDays(today, LONGEST_DAYS)}
              onChange={(from) => change({ from })}
            />
            <DateField
              label={say(PERIOD.to.words)}
              day={last}
              least={first}
              most={addDays(first, LONGEST_DAYS)}
              onChange={(to) => change({ to })}
            />
            {rehearsal.isPending && <Button onClick={stop}>{say({ en: 'Stop', ja: '中止' })}</Button>}
            <Button type="submit" look="primary" icon={Play}>
              {say({ en: 'Rehearse', ja: 'リハーサルを実行' })}
            </Button>
          </div>
        </div>
        <ErrorNotice error={rehearsal.error} />
      </form>
      <div className="card fills outcome">
        {rehearsal.isPending && <Loading />}
        {rehearsal.data && <Outcome {...rehearsal.data} isOutdated={rehearsal.data.played !== scenario} />}
        {!rehearsal.isPending && !rehearsal.data && (
          <Empty
            icon={FlaskConical}
            title={say({
              en: 'See the coming nights before they happen.',
              ja: 'これからの実行を、前もって確認できます。',
            })}
          >
            {say({
              en: 'The scheduler plays a copy of what is registered, in this browser. No job runs, and nothing changes.',
              ja: '実行登録の内容をコピーし、このブラウザー内でスケジューラーを動かします。ジョブは実行されず、何も変更されません。',
            })}
          </Empty>
        )}
      </div>
    </>
  );
}

/** A date that is half typed stays in the field, and out of the URL. */
function DateField(props: {
  label: string;
  day: Day;
  least: Day;
  most: Day;
  onChange: (date: string) => void;
}): ReactNode {
  const { label, day, least, most, onChange } = props;
  const [typed, setTyped] = useState<string>();
  return (
    <TextField
      label={label}
      type="date"
      required
      min={formatDay(least)}
      max={formatDay(most)}
      value={typed ?? formatDay(day)}
      onChange={(text) => {
        const isDate = parseDay(text) !== undefined;
        setTyped(isDate ? undefined : text);
        if (isDate) onChange(text);
      }}
    />
  );
}

function SuppositionFields({
  supposition,
  onChange,
}: {
  supposition: Supposition;
  onChange: (changed?: Supposition) => void;
}): ReactNode {
  const say = useSay();
  const { types, unit, value, input } = KINDS[supposition.kind];
  return (
    <div className="row wrap supposition">
      <SelectField
        compact
        label={say({ en: 'What if', ja: '仮定' })}
        value={supposition.kind}
        options={SUPPOSITION_KINDS.map((kind) => [kind, say(KINDS[kind].words)])}
        onChange={(kind) =>
          onChange({ kind, unit: KINDS[kind].types === types ? supposition.unit : '', value: '' })
        }
      />
      <UnitField
        required
        label={say(unit)}
        types={types}
        value={supposition.unit}
        onChange={(text) => onChange({ ...supposition, unit: text })}
      />
      <TextField
        compact
        label={say(value)}
        {...input}
        value={supposition.value}
        onChange={(text) => onChange({ ...supposition, value: text })}
      />
      {supposition.kind === 'takes' && <span aria-hidden>{say({ en: 'minutes', ja: '分' })}</span>}
      <Button look="quiet" icon={X} label={say({ en: 'Remove', ja: '削除' })} onClick={() => onChange()} />
    </div>
  );
}
