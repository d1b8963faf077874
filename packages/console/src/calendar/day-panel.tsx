import { leafName, type Message, type UnitPath } from '@yakan/core-model';
import { type ReactNode, useState } from 'react';
import { useOperation } from '../api/queries.ts';
import { useCan, useSession } from '../api/session.ts';
import { More } from '../lists/paged-list.tsx';
import { usePages } from '../lists/use-pages.ts';
import { MenuButton } from '../operations/operation-buttons.tsx';
import { Button } from '../parts/button.tsx';
import { Dialog } from '../parts/dialog.tsx';
import { Answer, Empty } from '../parts/states.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { DayEditor } from './day-editor.tsx';
import { DAY_STATES, type Month, type MonthDay } from './month.ts';
import { RunLine } from './run-line.tsx';
import { Why } from './why.tsx';

export function DayPanel({
  unit,
  month: { group, root, today },
  day,
}: {
  unit: UnitPath;
  month: Month;
  day: MonthDay;
}): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { service } = useSession();
  const [editing, edit] = useState<{ readonly closesIn?: readonly UnitPath[] }>();
  const rights = useOperation(
    'units/rights',
    useCan()('calendars/change') ? { service, unit: group } : undefined,
    { follows: 'definitions' },
  );
  const { date, decision, openIn } = day;
  return (
    <aside className="card side" aria-label={times.day(date)}>
      <div className="card-head">
        <h2>{times.day(date)}</h2>
        {rights.data?.edit && (
          <Button aria-haspopup="dialog" onClick={() => edit({})}>
            {say(
              decision.state === 'open'
                ? { en: 'Close this day…', ja: '休業日にする…' }
                : { en: 'Open this day…', ja: '運用日にする…' },
            )}
          </Button>
        )}
      </div>
      <div
        className="card-body stack side-body"
        role="group"
        aria-label={say({ en: 'Runs of the day', ja: 'この日の実行' })}
        tabIndex={0}
      >
        <p className="soft small">
          <span className="tag">{say(DAY_STATES[decision.state])}</span> {say(decidedBy(decision, group))}
        </p>
        {openIn.length > 0 && (
          <div className="notice stack" data-tone="warning">
            <p>
              {say({
                en: `It is still open in ${openIn.join(', ')}, by the calendar there.`,
                ja: `${openIn.join('、')} では、そのカレンダーの指定により運用日のままです。`,
              })}
            </p>
            {rights.data?.edit && (
              <Button aria-haspopup="dialog" onClick={() => edit({ closesIn: openIn })}>
                {say({ en: 'Close it there…', ja: 'そこでも休業日にする…' })}
              </Button>
            )}
          </div>
        )}
        {root === null ? (
          <Jobnets unit={unit} date={date} isPast={date < today} />
        ) : (
          <Why unit={unit} date={date} />
        )}
      </div>
      {editing && (
        <DayEditor group={group} day={day} today={today} {...editing} onClose={() => edit(undefined)} />
      )}
    </aside>
  );
}

function decidedBy(decision: MonthDay['decision'], shownGroup: UnitPath): Message {
  if (decision.entry === 'none')
    return {
      en: `The calendar of ${shownGroup} does not mention it, so it is open.`,
      ja: `${shownGroup} のカレンダーに指定がないため、運用日です。`,
    };
  const { entry, group } = decision;
  return {
    en: `By its ${entry}, in the calendar of ${group}.`,
    ja: `${group} のカレンダーの${entry === 'date' ? '日付' : '曜日'}指定によります。`,
  };
}

function Jobnets({ unit, date, isPast }: { unit: UnitPath; date: string; isPast: boolean }): ReactNode {
  const say = useSay();
  const times = useTimes();
  const { service } = useSession();
  const [asked, ask] = useState<UnitPath>();
  const pages = usePages('console/day', { service, unit, date }, ({ jobnets }) => jobnets, {
    follows: 'runs',
  });
  const idleTitle = isPast
    ? { en: 'No run, or none that is still kept', ja: '実行なし、または世代が保存されていない' }
    : { en: 'No run', ja: '実行予定なし' };
  return (
    <Answer of={pages}>
      {(jobnets) => (
        <div>
          {jobnets.length === 0 && (
            <Empty title={say({ en: 'There is no jobnet here.', ja: 'ジョブネットがありません。' })} />
          )}
          {jobnets.map(({ path, run }, at) => (
            <div key={`${path} ${run?.execId ?? run?.at}`}>
              {!run && jobnets[at - 1]?.run !== null && (
                <h3 className="soft small idle-title">{say(idleTitle)}</h3>
              )}
              <div className="run-line day-run">
                {run ? (
                  <RunLine run={run} date={date} />
                ) : (
                  <span className="clip" title={path}>
                    {leafName(path)}
                  </span>
                )}
                <span className="row push">
                  <Button
                    look="quiet"
                    aria-haspopup="dialog"
                    label={say({ en: `Why? ${path}`, ja: `理由: ${path}` })}
                    onClick={() => ask(path)}
                  >
                    {say({ en: 'Why?', ja: '理由' })}
                  </Button>
                  <MenuButton
                    target={{ path, execId: run?.execId ?? undefined, status: run?.status ?? undefined }}
                  />
                </span>
              </div>
            </div>
          ))}
          <More of={pages} />
          {asked !== undefined && (
            <Dialog title={`${asked} · ${times.day(date)}`} onClose={() => ask(undefined)}>
              <Why unit={asked} date={date} />
            </Dialog>
          )}
        </div>
      )}
    </Answer>
  );
}
