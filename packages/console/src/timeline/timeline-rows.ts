import { grouped, hasEnded, parentPath, type Status, type UnitPath } from '@yakan/core-model';
import type { Response } from '../api/call.ts';

export type Timeline = Response<'console/timeline'>;
export type TimelineUnit = Timeline['units'][number];

/** Epoch milliseconds. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export type Bar = Span &
  ({ readonly kind: 'waiting' | 'expected' } | { readonly kind: 'running'; readonly status: Status });

/** Before each attempt it waited: for its turn, for an agent, for a retry, or for somebody to rerun it. */
export function barsOf({ readyAt, stretches, expected, status }: TimelineUnit, now: number): Bar[] {
  const bars: Bar[] = [];
  let reached = timeOf(readyAt);
  const waitUntil = (to: number): void => {
    if (reached !== undefined && to > reached) bars.push({ kind: 'waiting', from: reached, to });
  };
  for (const stretch of stretches) {
    const from = timeOf(stretch.startedAt ?? stretch.endedAt);
    if (from === undefined) continue;
    const to = Math.max(from, timeOf(stretch.endedAt) ?? (hasEnded(status) ? from : now));
    waitUntil(from);
    bars.push({ kind: 'running', status: stretch.status, from, to });
    reached = Math.max(to, reached ?? to);
  }
  if (hasEnded(status)) return bars;
  // A unit that a rerun has set back is not ready again merely because it once was.
  if (status !== 'term-wait' || stretches.length === 0) waitUntil(now);
  const [from, to] = [Math.max(now, timeOf(expected?.startAt) ?? now), timeOf(expected?.endAt) ?? now];
  return to > from ? [...bars, { kind: 'expected', from, to }] : bars;
}

export function lengthOf(bars: readonly Bar[], kind: Bar['kind']): number | undefined {
  const alike = bars.filter((bar) => bar.kind === kind);
  return alike.length > 0 ? alike.reduce((sum, { from, to }) => sum + to - from, 0) : undefined;
}

/** The units below a jobnet: each jobnet followed by its own, in the order in which they started or will. */
export function inOrder(units: readonly TimelineUnit[], jobnet: UnitPath): TimelineUnit[] {
  const startOf = ({ stretches: [first], readyAt, expected }: TimelineUnit): number =>
    timeOf(first?.startedAt ?? first?.endedAt ?? readyAt ?? expected?.startAt) ?? Number.MAX_VALUE;
  const sorted = units.map((unit) => ({ unit, start: startOf(unit) })).sort((a, b) => a.start - b.start);
  const contents = grouped(sorted.map(({ unit }) => [parentPath(unit.path), unit]));
  const below = (path: UnitPath): TimelineUnit[] =>
    (contents.get(path) ?? []).flatMap((unit) => [unit, ...below(unit.path)]);
  return below(jobnet);
}

const STEPS_S = [
  1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400,
];
const MOST_TICKS = 8;

/** Round times within a span, on a clock that is `offset` ahead of UTC. */
export function ticksOf(
  { from, to }: Span,
  offset: number,
): { readonly step: number; readonly at: number[] } {
  const least = (to - from) / 1000 / MOST_TICKS;
  const step = 1000 * (STEPS_S.find((seconds) => seconds >= least) ?? Math.ceil(least / 86_400) * 86_400);
  const at: number[] = [];
  for (let tick = Math.ceil((from + offset) / step) * step - offset; tick <= to; tick += step) at.push(tick);
  return { step, at };
}

function timeOf(text: string | null | undefined): number | undefined {
  return text ? Date.parse(text) : undefined;
}
