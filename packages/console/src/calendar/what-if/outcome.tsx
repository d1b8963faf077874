import { type Message, ROOT_PATH, statusWord } from '@yakan/core-model';
import { ChevronRight, CircleCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../../parts/button.tsx';
import { Dialog } from '../../parts/dialog.tsx';
import { SelectField } from '../../parts/fields.tsx';
import { Facts } from '../../parts/page.tsx';
import { Empty } from '../../parts/states.tsx';
import { LateTag, StatusLabel } from '../../parts/status.tsx';
import { Table } from '../../parts/table.tsx';
import { useLanguage, useSay } from '../../words/language.ts';
import { useTimes } from '../../words/times.ts';
import { Causes } from '../why.tsx';
import type { ComparedRun, Comparison } from './play.ts';

const VIEWS = {
  changed: {
    words: { en: 'Runs that change', ja: '結果が変わる実行' },
    none: {
      en: 'The suppositions change no run of this period.',
      ja: 'この期間の実行は、仮定によって変わりません。',
    },
    holds: ({ before, after }) =>
      before?.status !== after?.status ||
      before?.endedAt !== after?.endedAt ||
      before?.missedDeadlines.length !== after?.missedDeadlines.length,
  },
  trouble: {
    words: { en: 'Runs with trouble', ja: '問題のある実行' },
    none: { en: 'Every run ends normally and on time.', ja: 'すべて正常終了し、遅延もありません。' },
    holds: ({ after }) =>
      after !== undefined && (after.status !== 'normal' || after.missedDeadlines.length > 0),
  },
  all: {
    words: { en: 'All runs', ja: 'すべての実行' },
    none: {
      en: 'Nothing that is registered runs in this period.',
      ja: 'この期間に実行される登録はありません。',
    },
    holds: ({ after }) => after !== undefined,
  },
} satisfies Record<string, { words: Message; none: Message; holds: (run: ComparedRun) => boolean }>;

interface OutcomeProps {
  readonly comparison: Comparison;
  readonly takenAt: string;
  readonly isSupposed: boolean;
  readonly isOutdated: boolean;
}

export function Outcome({
  comparison: { runs, notes },
  takenAt,
  isSupposed,
  isOutdated,
}: OutcomeProps): ReactNode {
  const say = useSay();
  const times = useTimes();
  const views = isSupposed ? (['changed', 'trouble', 'all'] as const) : (['all', 'trouble'] as const);
  const [view, setView] = useState<keyof typeof VIEWS>(views[0]);
  const [opened, open] = useState<ComparedRun>();
  const rows = runs.map((run, key) => ({ ...run, key })).filter(VIEWS[view].holds);
  const since = times.short(takenAt);
  return (
    <>
      <div className="card-head">
        <SelectField
          compact
          label={say({ en: 'Show', ja: '表示' })}
          value={view}
          onChange={setView}
          options={views.map((each) => [
            each,
            `${say(VIEWS[each].words)} (${runs.filter(VIEWS[each].holds).length})`,
          ])}
        />
        {isOutdated && (
          <span className="tag" data-tone="warning">
            {say({
              en: 'The scenario has changed: rehearse again',
              ja: '条件が変更されています。再実行してください',
            })}
          </span>
        )}
        <span className="push soft small" role="status">
          {say({
            en: `Played from ${since}. A job takes its average time, or a second if it has no past.`,
            ja: `${since} の状態から実行。所要時間は平均値（実績がないジョブは 1 秒）です。`,
          })}
        </span>
      </div>
      {notes.length > 0 && (
        <details className="notes">
          <summary>{say({ en: `Notes (${notes.length})`, ja: `注意（${notes.length} 件）` })}</summary>
          {notes.map(({ path, message }, at) => (
            <p key={at}>{path === ROOT_PATH ? say(message) : `${path}: ${say(message)}`}</p>
          ))}
        </details>
      )}
      {rows.length === 0 ? (
        <Empty icon={CircleCheck} title={say(VIEWS[runs.length === 0 ? 'all' : view].none)} />
      ) : (
        <Table
          label={say(VIEWS[view].words)}
          rows={rows}
          keyOf={({ key }) => key}
          columns={[
            {
              title: say({ en: 'Execution date', ja: '実行日' }),
              width: 125,
              cell: ({ date }) => times.day(date),
            },
            {
              title: say({ en: 'Jobnet', ja: 'ジョブネット' }),
              cell: ({ path }) => <span title={path}>{path}</span>,
            },
            {
              title: say({ en: 'Result', ja: '結果' }),
              width: 260,
              cell: ({ after }) =>
                after && (
                  <span className="row">
                    <StatusLabel status={after.status} />
                    <LateTag delays={after.missedDeadlines.map(({ deadline }) => deadline)} />
                  </span>
                ),
            },
            {
              title: say({ en: 'Start', ja: '開始' }),
              width: 115,
              cell: ({ after, scheduledAt }) =>
                after ? (
                  after.startedAt && times.short(after.startedAt)
                ) : (
                  <s className="soft">{times.short(scheduledAt)}</s>
                ),
            },
            {
              title: say({ en: 'End', ja: '終了' }),
              width: 115,
              cell: ({ after }) => after?.startedAt && after.endedAt && times.short(after.endedAt),
            },
            {
              title: say({ en: 'Difference', ja: '仮定による違い' }),
              untitled: !isSupposed,
              width: isSupposed ? 220 : 16,
              cell: (run) => <Difference run={run} />,
            },
            {
              title: say({ en: 'Why', ja: '理由' }),
              untitled: true,
              width: 48,
              cell: (run) =>
                VIEWS.trouble.holds(run) && (
                  <Button
                    look="quiet"
                    icon={ChevronRight}
                    aria-haspopup="dialog"
                    label={say({ en: `Why? ${run.path} ${run.date}`, ja: `理由: ${run.path} ${run.date}` })}
                    onClick={() => open(run)}
                  />
                ),
            },
          ]}
        />
      )}
      {opened?.after && (
        <Dialog title={`${opened.path} · ${times.day(opened.date)}`} onClose={() => open(undefined)}>
          <Causes causes={opened.after.causes} />
          <Facts
            facts={opened.after.missedDeadlines.map(({ path, deadline, dueAt }) => {
              const due = times.short(dueAt);
              return [
                say({
                  en: `Should ${deadline} by ${due}`,
                  ja: `${deadline === 'start' ? '開始' : '終了'}期限 ${due}`,
                }),
                path,
              ];
            })}
          />
        </Dialog>
      )}
    </>
  );
}

function Difference({ run: { before, after } }: { run: ComparedRun }): ReactNode {
  const say = useSay();
  const language = useLanguage();
  const times = useTimes();
  if (!after) return say({ en: 'no longer runs', ja: '実行しなくなる' });
  if (!before) return say({ en: 'now runs', ja: '新たに実行する' });
  const was = statusWord(before.status, language);
  if (before.status !== after.status) return say({ en: `otherwise ${was}`, ja: `仮定がなければ${was}` });
  const laterMs = Date.parse(after.endedAt ?? '') - Date.parse(before.endedAt ?? '');
  if (!laterMs) return null;
  const by = times.duration(Math.abs(laterMs));
  return say(
    laterMs > 0
      ? { en: `ends ${by} later`, ja: `終了が ${by} 遅くなる` }
      : { en: `ends ${by} sooner`, ja: `終了が ${by} 早くなる` },
  );
}
