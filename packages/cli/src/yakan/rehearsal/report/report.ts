import { type Day, durationText, formatDay, type Message } from '@yakan/core-model';
import { inShort, type Rehearsal, type RehearsedRun } from '@yakan/scheduler';
import { printable } from '@yakan/system/text/printable.ts';
import { type Colours, paintStatus } from '../../../terminal/colours.ts';
import { say } from '../../../terminal/language.ts';
import { formatTable } from '../../../terminal/table.ts';
import { monthCalendars, type RunsByDay } from './month-calendar.ts';
import { criticalPathLines, timelineLines } from './night.ts';
import { clockTime } from './times.ts';
import { hasTrouble, TROUBLES } from './trouble.ts';

export interface ReportOptions {
  readonly night?: Day;
  /** The terminal's width, if it is one. */
  readonly columns?: number;
  readonly colours: Colours;
}

const ROWS_SHOWN = 40;

/** The rehearsal for people: calendars, runs, one night with its critical path, and missed deadlines. */
export function reportLines(rehearsal: Rehearsal, { night, columns, colours }: ReportOptions): string[] {
  const byDay = new Map<Day, RehearsedRun[]>();
  for (const run of rehearsal.runs) {
    const runs = byDay.get(run.executionDay) ?? [];
    runs.push(run);
    byDay.set(run.executionDay, runs);
  }
  const day = night ?? mostTellingDay(byDay);
  const runs = day === undefined ? undefined : byDay.get(day);
  const shown = day !== undefined && runs ? { day, runs, zone: rehearsal.zone } : undefined;
  const sections = [
    monthCalendars(rehearsal, byDay, colours),
    runLines(rehearsal, colours),
    shown ? timelineLines(shown, colours, columns) : emptyNight(night),
    shown ? criticalPathLines(shown, colours) : [],
    deadlineLines(rehearsal, colours),
    [totals(rehearsal)],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}

/** The first day with trouble, or else the first of those with the most jobs. */
function mostTellingDay(byDay: RunsByDay): Day | undefined {
  const days = [...byDay]
    .map(([day, runs]) => ({
      day,
      weight: runs.some(hasTrouble)
        ? Number.MAX_SAFE_INTEGER
        : runs.flatMap(({ launches }) => launches).length,
    }))
    .sort((a, b) => b.weight - a.weight || a.day - b.day);
  return days[0]?.day;
}

function emptyNight(day: Day | undefined): string[] {
  if (day === undefined) return [];
  const date = formatDay(day);
  return [
    say({
      en: `Nothing runs on ${date}; yakan why says why.`,
      ja: `${date} の実行はありません。理由は yakan why で確認できます。`,
    }),
  ];
}

function runLines({ runs, zone }: Rehearsal, colours: Colours): string[] {
  const isShort = runs.length <= ROWS_SHOWN;
  const title = isShort ? { en: 'Runs', ja: '実行一覧' } : { en: 'Runs with trouble', ja: '問題のある実行' };
  return section(
    title,
    isShort ? runs : runs.filter(hasTrouble),
    colours,
    ({ summary, executionDay, scheduledAt, causes }) => [
      `  ${summary.executionDate}`,
      summary.path,
      clockTime(summary.startedAt ?? scheduledAt, executionDay, zone),
      clockTime(summary.startedAt && summary.endedAt, executionDay, zone),
      paintStatus(colours, summary.status),
      causes.length > 0 ? printable(say(rootCause(causes))) : '',
    ],
  );
}

/** The row already shows how the root itself ended. */
function rootCause(causes: RehearsedRun['causes']): Message {
  const last = causes.at(-1);
  if (!last || causes.length === 1 || last.execId !== causes[0]?.execId) return inShort(causes);
  return { en: `${last.path}: ${last.reason.en}`, ja: `${last.path}: ${last.reason.ja}` };
}

function deadlineLines({ runs, zone }: Rehearsal, colours: Colours): string[] {
  const missed = runs.flatMap((run) => run.missedDeadlines.map((each) => ({ ...each, run })));
  const title = { en: 'Deadlines that would be missed', ja: '遅延する監視時刻' };
  return section(title, missed, colours, ({ run: { summary, executionDay }, path, deadline, dueAt }) => {
    const unit = [summary, ...summary.units].find((each) => each.path === path);
    const actual = deadline === 'start' ? unit?.startedAt : unit?.startedAt && unit.endedAt;
    const due = clockTime(dueAt, executionDay, zone);
    const verb = { start: { en: 'start', ja: '開始' }, end: { en: 'end', ja: '終了' } }[deadline];
    const late = actual && durationText(Date.parse(actual) - Date.parse(dueAt));
    return [
      `  ${summary.executionDate}`,
      path,
      say({ en: `should ${verb.en} by ${due}`, ja: `${verb.ja}期限 ${due}` }),
      colours.yellow(
        say(
          late
            ? { en: `${late} late`, ja: `${late} の遅延` }
            : { en: `does not ${verb.en}`, ja: `${verb.ja}しません` },
        ),
      ),
    ];
  });
}

function section<Item>(
  title: Message,
  items: readonly Item[],
  colours: Colours,
  row: (item: Item) => string[],
): string[] {
  if (items.length === 0) return [];
  const more = items.length - ROWS_SHOWN;
  const rest = {
    en: `  and ${more} more; --json lists them all`,
    ja: `  ほか ${more} 件（--json ですべて出力できます）`,
  };
  return [
    colours.bold(say(title)),
    ...formatTable(items.slice(0, ROWS_SHOWN).map(row)),
    ...(more > 0 ? [colours.dim(say(rest))] : []),
  ];
}

function totals({ runs, period, zone }: Rehearsal): string {
  const [first, last] = [formatDay(period.first), formatDay(period.last)];
  const counts = TROUBLES.map(({ name, holds }) => ({ name, count: runs.filter(holds).length })).filter(
    ({ count }) => count > 0,
  );
  const en = counts.map(({ name, count }) => `${count} ${name.en}`).join(', ') || 'all normal and on time';
  const ja =
    counts.map(({ name, count }) => `${name.ja} ${count} 件`).join('、') || 'すべて正常で、遅延はありません';
  if (runs.length === 0)
    return say({
      en: `No runs from ${first} to ${last} (${zone})`,
      ja: `${first}〜${last}（${zone}）の実行はありません`,
    });
  return say({
    en: `${runs.length} run${runs.length === 1 ? '' : 's'} from ${first} to ${last} (${zone}): ${en}`,
    ja: `${first}〜${last}（${zone}）の実行は ${runs.length} 件: ${ja}`,
  });
}
