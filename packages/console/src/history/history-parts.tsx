import { type Status, statusWord } from '@yakan/core-model';
import type { KeyboardEvent, ReactNode } from 'react';
import type { Response } from '../api/call.ts';
import { toneOf } from '../parts/status.tsx';
import { useLanguage, useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import { median, slowdown } from './trend.ts';

export type History = Response<'console/history'>;
export type PastRun = History['runs'][number];

interface Outcome {
  readonly status: Status;
  readonly tookMs?: number | null;
  readonly wasRerun?: boolean;
}

const SPARK = { width: 84, height: 20 };

/** A failure or a rerun says nothing of how long the work takes. */
function durationsOf(outcomes: readonly (Outcome | undefined)[]): number[] {
  return outcomes.flatMap((each) =>
    each && !each.wasRerun && ['normal', 'warning'].includes(toneOf(each.status)) ? (each.tookMs ?? []) : [],
  );
}

/** `Mon, May 10 @A100: normal, 3m 2s` */
export function useOutcomeWords(): (run: PastRun, outcome: Outcome) => string {
  const language = useLanguage();
  const times = useTimes();
  return ({ executionDate, execId }, { status, tookMs }) =>
    `${times.day(executionDate)} ${execId}: ${statusWord(status, language)}${typeof tookMs === 'number' ? `, ${times.duration(tookMs)}` : ''}`;
}

/** Of outcomes, oldest first: a line of their durations from zero, the median, and how far the last is from it. */
export function Trend({ outcomes }: { outcomes: readonly (Outcome | undefined)[] }): ReactNode {
  const say = useSay();
  const times = useTimes();
  const durations = durationsOf(outcomes);
  const [usual, share, longest] = [median(durations), slowdown(durations), Math.max(1, ...durations)];
  if (usual === undefined) return null;
  const points = durations.map(
    (ms, at) =>
      `${(at * SPARK.width) / Math.max(1, durations.length - 1)},${SPARK.height * (1 - ms / longest)}`,
  );
  return (
    <span className="row trend">
      <span className="usual">{times.duration(usual)}</span>
      <svg aria-hidden {...SPARK}>
        <polygon
          points={`0,${SPARK.height} ${points.join(' ')} ${durations.length > 1 ? SPARK.width : 0},${SPARK.height}`}
        />
        <polyline points={points.join(' ')} />
      </svg>
      {share !== undefined && (
        <span
          className="tag"
          data-tone={share > 0 ? 'late' : undefined}
          title={say({
            en: 'The last good run, against the median of those before',
            ja: '直近の成功時の所要時間と、それ以前の中央値との差',
          })}
        >
          {share > 0 ? '+' : '−'}
          {Math.round(Math.abs(share) * 100)}%
        </span>
      )}
    </span>
  );
}

/** Thousands of cells must not each be a stop of the Tab key, so arrow keys move among a table's links. */
export function moveAmongLinks(event: KeyboardEvent): void {
  const { key, target } = event;
  const row = target instanceof HTMLAnchorElement && target.closest('tr');
  if (!row || !key.startsWith('Arrow') || event.altKey || event.metaKey) return;
  event.preventDefault();
  const rows = [...(row.closest('table')?.rows ?? [])];
  const own = [...row.querySelectorAll('a')];
  const sign = key === 'ArrowLeft' || key === 'ArrowUp' ? -1 : 1;
  if (key === 'ArrowLeft' || key === 'ArrowRight') return own[own.indexOf(target) + sign]?.focus();
  const links = [...(rows[rows.indexOf(row) + sign]?.querySelectorAll('a') ?? [])];
  const away = (link: Element): number =>
    Math.abs(link.getBoundingClientRect().left - target.getBoundingClientRect().left);
  links.sort((a, b) => away(a) - away(b))[0]?.focus();
}
