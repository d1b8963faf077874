import { VIOLATION_KINDS, type Violation } from './checker.ts';
import { type History, PLANNED } from './history.ts';

/** What was done to the service, and how long it took to get over it. */
export class Tally {
  /** SIGKILLs of processes of the service. Supervisors, jobs and `yakan start` are not counted. */
  readonly kills = new Map<string, number>();
  /** By kind of fault: from its end until a jobnet entered after it has started a job. */
  readonly recoveriesMs = new Map<string, number[]>();

  get killCount(): number {
    return [...this.kills.values()].reduce((sum, count) => sum + count, 0);
  }

  killed(victim: string): void {
    this.kills.set(victim, (this.kills.get(victim) ?? 0) + 1);
  }

  recovered(fault: string, ms: number): void {
    this.recoveriesMs.set(fault, [...(this.recoveriesMs.get(fault) ?? []), ms]);
  }
}

export interface TrialResult {
  readonly tally: Tally;
  readonly history: History;
  readonly violations: readonly Violation[];
}

export function figuresOf({
  tally,
  history: { entries, due, marks, runs },
  violations,
}: TrialResult): string {
  const list = (counts: Map<string, number>) =>
    [...counts]
      .map(([name, count]) => `${name} ${count}`)
      .sort()
      .join(', ');
  const jobs = runs.flatMap((run) => Object.values(run.jobs));
  const unanswered = new Set(entries.flatMap(({ id, execId }) => (execId ? [] : id)));
  const planned = runs.filter(({ entry, startedAt }) => entry === PLANNED && startedAt !== undefined);
  const rows = [
    ['kills', `${tally.killCount} (${list(tally.kills)})`],
    ['faults', list(new Map([...tally.recoveriesMs].map(([fault, times]) => [fault, times.length])))],
    ['jobs started', marks.filter(({ kind }) => kind === 'start').length],
    ['runs', runs.length],
    ['entries acknowledged', entries.length - unanswered.size],
    [
      'entries unanswered',
      `${unanswered.size}, of which ${runs.filter(({ entry }) => unanswered.has(entry)).length} ran`,
    ],
    ['planned runs', `${due.length} due, ${planned.length} started`],
    ['unknown', `${jobs.filter(({ status }) => status === 'unknown').length}`],
    ...VIOLATION_KINDS.map((name) => [`${name}s`, violations.filter(({ kind }) => kind === name).length]),
    ...[...tally.recoveriesMs].map(([fault, times]) => [`recovery, ${fault}`, spreadOf(times)]),
  ];
  return rows.map(([name, value]) => `${String(name).padEnd(30)}${value}\n`).join('');
}

function spreadOf(timesMs: readonly number[]): string {
  const sorted = timesMs.toSorted((a, b) => a - b);
  const at = (share: number) => `${(sorted[Math.ceil(share * sorted.length) - 1] / 1000).toFixed(2)} s`;
  return `median ${at(0.5)}, 95% ${at(0.95)}, longest ${at(1)}`;
}
