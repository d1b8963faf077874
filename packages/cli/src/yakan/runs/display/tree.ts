import {
  leafName,
  parentPath,
  type Status,
  statusClass,
  type StatusClass,
  type UnitPath,
} from '@yakan/core-model';
import type { UnitSummary } from '@yakan/scheduler';
import { displayWidth } from '@yakan/system/text/display-width.ts';
import { type Colours, paintStatus } from '../../../terminal/colours.ts';
import { say } from '../../../terminal/language.ts';
import { formatTable } from '../../../terminal/table.ts';
import type { Scene } from '../scene.ts';
import { durationOf, isJobType, remarksOf } from './unit-words.ts';

export interface Screen {
  readonly rows: number;
  readonly columns: number;
}

/** What a screen that is too small shows first. */
const RANKS: Record<StatusClass, number> = {
  running: 0,
  abnormal: 1,
  warning: 3,
  waiting: 5,
  'not-run': 6,
  normal: 6,
};
const RANK_OF_OUTSIDE_WAIT = 2;
const RANK_OF_QUEUED = 4;

/** A line for each unit with its status, code, duration and remarks, then the jobs counted by status. */
export function treeLines(scene: Scene, colours: Colours, nowMs: number, screen?: Screen): string[] {
  const shown = screen ? mostTelling(scene, screen.rows - 1) : scene.units;
  const branches = branchesOf(shown);
  const cells = shown.map((unit) => [
    unit.path === scene.top.path
      ? `${colours.bold(unit.path)} ${colours.dim(scene.run.execId)}`
      : colours.dim(branches.get(unit.path)) + leafName(unit.path),
    paintStatus(colours, unit.status),
    String(unit.code ?? ''),
    durationOf(unit, nowMs),
    // Keeps the empty cells before the remarks from being trimmed away.
    '|',
  ]);
  const table = formatTable(cells, { alignRight: [2, 3] }).map((line) => line.slice(0, -1));
  const room = (screen?.columns ?? Infinity) - displayWidth(table[0] ?? '');
  const lines = shown.map((unit, row) => {
    const remarks = cut(shortRemarks(unit), room);
    return `${table[row] ?? ''}${remarks && colours.dim(remarks)}`.trimEnd();
  });
  return [...lines, countsLine(scene, colours, shown, screen?.columns)];
}

/** As many units as fit, each with the jobnets above it, in the order of the tree. */
function mostTelling({ units, top, waiting }: Scene, rows: number): readonly UnitSummary[] {
  if (units.length <= rows) return units;
  const rankOf = ({ path, status }: UnitSummary): number => {
    if (waiting.has(path)) return RANK_OF_OUTSIDE_WAIT;
    return status === 'queuing' ? RANK_OF_QUEUED : RANKS[statusClass(status)];
  };
  // A jobnet is running or wrong through what it holds, and comes along with that.
  const parents = new Set(units.map(({ path }) => parentPath(path)));
  const ranked = units.filter(({ path }) => !parents.has(path) || waiting.has(path));
  const chosen = new Set([top.path]);
  for (const { path } of ranked.sort((a, b) => rankOf(a) - rankOf(b))) {
    const missing: UnitPath[] = [];
    for (let above = path; !chosen.has(above); above = parentPath(above)) missing.push(above);
    if (chosen.size + missing.length > rows) break;
    for (const each of missing) chosen.add(each);
  }
  return units.filter(({ path }) => chosen.has(path));
}

function branchesOf([, ...below]: readonly UnitSummary[]): Map<UnitPath, string> {
  const lastChild = new Map(below.map(({ path }) => [parentPath(path), path]));
  const indents = new Map<UnitPath, string>();
  return new Map(
    below.map(({ path }) => {
      const indent = indents.get(parentPath(path)) ?? '';
      const isLast = lastChild.get(parentPath(path)) === path;
      indents.set(path, indent + (isLast ? '   ' : '│  '));
      return [path, indent + (isLast ? '└─ ' : '├─ ')];
    }),
  );
}

function countsLine(
  { units }: Scene,
  colours: Colours,
  shown: readonly UnitSummary[],
  columns = Infinity,
): string {
  const jobs = units.filter(({ type }) => isJobType(type));
  const hidden = jobs.length - shown.filter(({ type }) => isJobType(type)).length;
  const counts = new Map<Status, number>();
  for (const { status } of jobs) counts.set(status, (counts.get(status) ?? 0) + 1);
  const parts = [...counts]
    .sort(([a], [b]) => RANKS[statusClass(a)] - RANKS[statusClass(b)])
    .map(([status, count]) =>
      say({ en: `${count} ${paintStatus(colours, status)}`, ja: `${paintStatus(colours, status)} ${count}` }),
    );
  const total = say({
    en: `${jobs.length} ${jobs.length === 1 ? 'job' : 'jobs'}`,
    ja: `ジョブ ${jobs.length} 件`,
  });
  const rest = hidden > 0 ? say({ en: ` (${hidden} not shown)`, ja: `（${hidden} 件は省略）` }) : '';
  const line = (): string => total + colours.dim(rest) + (parts.length > 0 ? `: ${parts.join(', ')}` : '');
  while (parts.length > 0 && displayWidth(line()) > columns) parts.pop();
  return line();
}

/** In a tree, siblings need no full names. The reason of a unit that ran stays whole, since it may name files. */
function shortRemarks(unit: UnitSummary): string {
  const remarks = remarksOf(unit);
  if (unit.endedAt !== null) return remarks;
  const above = `${parentPath(unit.path)}/`;
  return remarks.replace(/[^ 、]+/g, (word) => (word.startsWith(above) ? word.slice(above.length) : word));
}

function cut(text: string, width: number): string {
  if (displayWidth(text) <= width) return text;
  let kept = '';
  for (const character of text) {
    if (displayWidth(`${kept}${character}...`) > width) break;
    kept += character;
  }
  return kept && `${kept}...`;
}
