import {
  type Day,
  durationText,
  formatDay,
  leafName,
  pathNames,
  ROOT_PATH,
  type UnitPath,
} from '@yakan/core-model';
import { criticalPath, type Launch, type RehearsedRun, type Step, type UnitSummary } from '@yakan/scheduler';
import { displayWidth } from '@yakan/system/text/display-width.ts';
import { type Colours, paintStatus } from '../../../terminal/colours.ts';
import { say } from '../../../terminal/language.ts';
import { formatTable, padToWidth } from '../../../terminal/table.ts';
import { clockTime } from './times.ts';

export interface Night {
  readonly day: Day;
  readonly zone: string;
  readonly runs: readonly RehearsedRun[];
}

type Shown = Pick<UnitSummary, 'path' | 'status' | 'startedAt' | 'endedAt'>;

/** Beyond this many, only the roots, the critical path and what went wrong are drawn. */
const UNITS_SHOWN = 60;
const BAR_COLUMNS = { least: 18, most: 60, unknown: 40 };

/** The launches that decide when the night ends. A rehearsal knows which launch let each one start, across jobnets. */
function criticalLaunches(runs: readonly RehearsedRun[]): Launch[] {
  const names = new Map(runs.flatMap(({ launches }) => launches).map((launch, at) => [launch, `/${at}`]));
  const steps = [...names].map(([{ after, startedAt, endedAt }, path]): [UnitPath, Step] => [
    path,
    {
      path,
      after: [(after && names.get(after)) ?? []].flat(),
      start: startedAt,
      ends: endedAt ? [endedAt] : [],
    },
  ]);
  const launches = [...names.keys()];
  return criticalPath(new Map(steps), ROOT_PATH).units.flatMap(
    (name) => launches[Number(leafName(name))] ?? [],
  );
}

export function timelineLines(
  { day, zone, runs }: Night,
  colours: Colours,
  columns: number | undefined,
): string[] {
  const critical = new Set(criticalLaunches(runs));
  const total = runs.reduce((sum, { summary }) => sum + summary.units.length, 0);
  const rows = runs.flatMap(({ summary, launches }) => {
    const onPath = new Set(launches.filter((launch) => critical.has(launch)).map(({ path }) => path));
    const matters = ({ path, status, startedAt }: Shown): boolean =>
      total <= UNITS_SHOWN ||
      onPath.has(path) ||
      status === 'holding' ||
      (startedAt !== null && status !== 'normal');
    const name = (path: UnitPath): string =>
      total <= UNITS_SHOWN
        ? '  '.repeat(pathNames(path).length - pathNames(summary.path).length) + leafName(path)
        : `  ${path.slice(summary.path.length + 1)}`;
    return [
      { unit: summary, label: colours.bold(summary.path), fill: '=' },
      ...summary.units
        .filter(matters)
        .map((unit) => ({ unit, label: name(unit.path), fill: onPath.has(unit.path) ? '#' : '=' })),
    ];
  });

  const lines = formatTable([
    ['', say({ en: 'start', ja: '開始' }), say({ en: 'end', ja: '終了' }), ''].map(colours.dim),
    ...rows.map(({ unit: { status, startedAt, endedAt }, label }) => [
      label,
      clockTime(startedAt, day, zone),
      clockTime(startedAt && endedAt, day, zone),
      paintStatus(colours, status),
    ]),
  ]);
  const left = lines.reduce((widest, line) => Math.max(widest, displayWidth(line)), 0);
  const width = columns
    ? Math.min(Math.max(columns - left - 4, BAR_COLUMNS.least), BAR_COLUMNS.most)
    : BAR_COLUMNS.unknown;
  const { from, to } = spanOf(rows.map(({ unit }) => unit));
  const column = (at: string): number => ((Date.parse(at) - from) / Math.max(1, to - from)) * width;
  const bar = ({ status, startedAt, endedAt }: Shown, fill: string): string => {
    if (startedAt === null) return '';
    const start = Math.min(Math.floor(column(startedAt)), width - 1);
    const length = Math.max(1, (endedAt === null ? width : Math.round(column(endedAt))) - start);
    return ' '.repeat(start) + paintStatus(colours, status, (endedAt === null ? '.' : fill).repeat(length));
  };
  const axis = from <= to ? [from, to].map((at) => clockTime(at, day, zone)) : [];
  const [begins = '', ends = ''] = axis;
  const bars = [
    ` ${colours.dim(begins + padToWidth(` ${ends}`, width - begins.length, 'right'))}`,
    ...rows.map(({ unit, fill }) => `|${padToWidth(bar(unit, fill), width)}|`),
  ];

  const hidden = total - (rows.length - runs.length);
  const date = formatDay(day);
  return [
    colours.bold(say({ en: `The night of ${date}`, ja: `${date} のタイムライン` })),
    ...lines.map((line, index) => `${padToWidth(line, left)}  ${bars[index] ?? ''}`.trimEnd()),
    colours.dim(say({ en: '# on the critical path', ja: '# クリティカルパス' })),
    ...(hidden > 0
      ? [
          colours.dim(
            say({
              en: `${hidden} more units are not shown`,
              ja: `ほか ${hidden} 個のユニットは省略しました`,
            }),
          ),
        ]
      : []),
  ];
}

function spanOf(units: readonly Shown[]): { from: number; to: number } {
  const times = units.flatMap(({ startedAt, endedAt }) =>
    startedAt === null ? [] : [Date.parse(startedAt), Date.parse(endedAt ?? startedAt)],
  );
  return {
    from: times.reduce((a, b) => Math.min(a, b), Infinity),
    to: times.reduce((a, b) => Math.max(a, b), 0),
  };
}

export function criticalPathLines({ day, zone, runs }: Night, colours: Colours): string[] {
  // A backlog chains one night to the next, and only this one's part is of interest.
  const own = new Set(runs.flatMap(({ launches }) => launches));
  const whole = criticalLaunches(runs);
  const path = whole.slice(Math.max(0, whole.findIndex((launch) => own.has(launch)) - 1));
  const [first] = path;
  if (!first) return [];
  const length = durationText((path.at(-1)?.endedAt ?? first.queuedAt) - (first.startedAt ?? first.queuedAt));
  const rows = path.map(({ path: job, queuedAt, startedAt = queuedAt, endedAt = startedAt }) => {
    const queued = durationText(startedAt - queuedAt);
    return [
      `  ${job}`,
      clockTime(startedAt, day, zone),
      durationText(endedAt - startedAt),
      startedAt > queuedAt
        ? say({ en: `waited ${queued} for a free slot`, ja: `実行枠の空きを ${queued} 待機` })
        : '',
    ];
  });
  return [
    colours.bold(say({ en: `Critical path: ${length}`, ja: `クリティカルパス: ${length}` })),
    ...formatTable(rows, { alignRight: [2] }),
  ];
}
