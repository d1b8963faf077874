import {
  dateParts,
  DAY_MS,
  formatClockMinutes,
  formatMonth,
  type Language,
  messageKey,
  MINUTE_MS,
  monthHolding,
  wallTimeAt,
} from '@yakan/core-model';
import type { RunDates } from '@yakan/scheduler';
import type { Assessment } from '../assessment.ts';
import { type Content, inParts, type Markup, markup } from './markup.ts';
import { type Group, groupsOf, periodText } from './words.ts';

type Starts = NonNullable<RunDates['starts']>;

const WORDS = {
  byHand: { en: 'Without a schedule', ja: 'スケジュールなし' },
  unknown: {
    en: 'Its calendar is not in the files, so its dates are unknown.',
    ja: 'カレンダーがファイルにないため、実行日を求められません。',
  },
  times: {
    en: 'Times count from midnight of the execution date, so 25:00 is 1:00 the next morning.',
    ja: '時刻は実行日の 0 時から数えます（25:00 は翌日の 1:00）。',
  },
} as const;

/** One block for all the jobnets that have the same rules and calendar. */
export function datesSection(assessment: Assessment, language: Language): Content {
  const { dates, zone } = assessment;
  const byHand = dates.filter(({ isScheduled }) => !isScheduled);
  const alike = groupsOf(
    dates.filter(({ isScheduled }) => isScheduled),
    ({ starts }) => starts,
  ).flatMap((group) =>
    groupsOf(group, ({ caveats }) => caveats.map(({ message }) => messageKey(message)).join()),
  );
  const block = (group: Group<RunDates>): Markup => {
    const [{ starts, caveats }] = group;
    const count = starts && { en: `runs: ${starts.length}`, ja: `${starts.length} 回` }[language];
    return markup`<h3>${group[0].path} <small>${count}</small></h3>${names(group.slice(1))}
${caveats.map(({ message }) => markup`<p class="caveat">${message[language]}</p>`)}
${starts ? year(starts, zone) : markup`<p class="caveat">${WORDS.unknown[language]}</p>`}`;
  };
  return [
    markup`<p class="quiet">${periodText(assessment)[language]} ${WORDS.times[language]}</p>`,
    inParts(alike, (some) => some.map(block)),
    byHand.length > 0 ? markup`<h3>${WORDS.byHand[language]}</h3>${names(byHand)}` : undefined,
  ];
}

function names(jobnets: readonly RunDates[]): Content {
  return jobnets.length === 0
    ? undefined
    : inParts(jobnets, (some) => markup`<p>${some.map(({ path }) => path).join(', ')}</p>`);
}

/** For each start time, the days of each month. */
function year(starts: Starts, zone: string): Content {
  const timed = starts.map(({ executionDay: day, at }) => ({
    day,
    minutes: (wallTimeAt(at, zone) - day * DAY_MS) / MINUTE_MS,
  }));
  return groupsOf(timed, ({ minutes }) => minutes).map((runs) => {
    const months = groupsOf(runs, ({ day }) => monthHolding(day)).map(
      (month) =>
        markup`<div><b>${formatMonth(monthHolding(month[0].day))}</b>${ranges(month.map(({ day }) => dateParts(day).day))}</div>`,
    );
    return markup`<p><b>${formatClockMinutes(runs[0].minutes)}</b></p><div class="year">${months}</div>`;
  });
}

/** `1–5, 8, 10–12` */
function ranges(days: readonly number[]): string {
  return groupsOf(
    days.map((day, index) => ({ day, run: day - index })),
    ({ run }) => run,
  )
    .map((run) => (run.length === 1 ? `${run[0].day}` : `${run[0].day}–${run.at(-1)?.day}`))
    .join(', ');
}
