import { hasEnded, type Message, statusClass } from '@yakan/core-model';
import type { RehearsedRun } from '@yakan/scheduler';

interface Trouble {
  /** Only ASCII: the width of most symbols differs between Japanese and other terminals. */
  readonly mark: string;
  readonly colour: 'red' | 'yellow';
  readonly name: Message;
  readonly holds: (run: RehearsedRun) => boolean;
}

/** Worst first. */
export const TROUBLES: readonly Trouble[] = [
  {
    mark: '!',
    colour: 'red',
    name: { en: 'abnormal', ja: '異常終了' },
    holds: ({ summary: { status } }) => statusClass(status) === 'abnormal' && status !== 'exec-deffer',
  },
  {
    mark: '?',
    colour: 'red',
    name: { en: 'never ending', ja: '終了しない' },
    holds: ({ summary }) => !hasEnded(summary.status),
  },
  {
    mark: '-',
    colour: 'red',
    name: { en: 'skipped', ja: 'スキップ' },
    holds: ({ summary }) => summary.status === 'exec-deffer',
  },
  {
    mark: '>',
    colour: 'yellow',
    name: { en: 'late', ja: '遅延' },
    holds: ({ missedDeadlines }) => missedDeadlines.length > 0,
  },
  {
    mark: '~',
    colour: 'yellow',
    name: { en: 'with a warning', ja: '警告終了' },
    holds: ({ summary }) => summary.status === 'warning',
  },
];

export function hasTrouble(run: RehearsedRun): boolean {
  return TROUBLES.some(({ holds }) => holds(run));
}
