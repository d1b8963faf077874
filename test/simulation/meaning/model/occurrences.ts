import {
  type Blueprint,
  dateText,
  dayOf,
  namedDay,
  pathOf,
  type Root,
  runsOn,
  startOn,
} from '../blueprint.ts';
import { Broken } from '../broken.ts';
import type { RunRecord } from './run-record.ts';

const names = new Map<number, string>();

export function occurrenceOn(root: Root, executionDay: number): string {
  const day = namedDay(root, executionDay);
  if (!names.has(day)) names.set(day, dateText(day));
  return `${pathOf(root)} of ${names.get(day)}`;
}

/** Which runs the rules have called for, and what became of each. */
export class Occurrences {
  /** `cancelled` must not run. `skipped` is on record, and may yet be made up for. */
  readonly fates = new Map<string, 'ran' | 'skipped' | 'cancelled'>();
  /** For each root jobnet whose plan goes on: the first date that follows its rules. */
  private readonly following = new Map<string, number>();
  private readonly due = new Map<string, { path: string; day: number; at: number }>();

  expect(root: Root, day: number): void {
    this.due.set(occurrenceOn(root, day), { path: pathOf(root), day, at: startOn(root, day) });
  }

  timePassed(blueprint: Blueprint, from: number, to: number): void {
    for (const root of blueprint.roots) {
      for (
        let day = Math.max(dayOf(from) - 2, this.following.get(pathOf(root)) ?? Infinity);
        day <= dayOf(to);
        day++
      ) {
        const at = startOn(root, day);
        if (from < at && at <= to && runsOn(blueprint, root, day)) this.expect(root, day);
      }
    }
  }

  /** An edit takes back the dates that the rules no longer give. */
  edited(blueprint: Blueprint, runs: readonly RunRecord[]): void {
    for (const [path, day] of this.following) if (day > 0) this.registered(path, 'fixed', runs);
    for (const [occurrence, { path, day }] of this.due) {
      const root = blueprint.roots.find((each) => pathOf(each) === path);
      if (!runsOn(blueprint, root, day)) this.due.delete(occurrence);
    }
  }

  /** A count of generations goes on after the fixed runs that have been made, which no edit changes. */
  registered(path: string, method: 'planned' | 'fixed', runs: readonly RunRecord[]): void {
    const made = runs.filter((run) => run.path === path && run.method === 'fixed');
    this.following.set(
      path,
      method === 'planned' ? 0 : Math.max(0, ...made.map(({ firstDay }) => firstDay)) + 1,
    );
  }

  unregistered(path: string): void {
    this.following.delete(path);
    for (const [occurrence, each] of this.due) if (each.path === path) this.due.delete(occurrence);
  }

  /** After an undo or a new registration, what was cancelled may run. */
  allowCancelled(path: string): void {
    for (const [occurrence, fate] of this.fates)
      if (fate === 'cancelled' && occurrence.startsWith(`${path} `)) this.fates.set(occurrence, 'skipped');
  }

  /** A record of something that was skipped only because the clock was wrong is no record. */
  clockSetBack(runs: readonly RunRecord[], now: number): void {
    for (const [occurrence, { day }] of this.due) if (day >= dayOf(now) - 2) this.due.delete(occurrence);
    for (const run of runs) {
      if (run.phase !== 'skipped' || run.at <= now || run.isRemoved) continue;
      run.isToComeBack = true;
      if (this.fates.get(run.occurrence) === 'skipped') this.fates.delete(run.occurrence);
    }
  }

  started({ occurrence, execId }: RunRecord): void {
    const fate = this.fates.get(occurrence);
    if (fate === 'ran') throw new Broken('once', `${occurrence} runs again as ${execId}`);
    if (fate === 'cancelled') throw new Broken('once', `${occurrence} was cancelled, and runs as ${execId}`);
    this.fates.set(occurrence, 'ran');
  }

  passed({ occurrence }: RunRecord, fate: 'skipped' | 'cancelled'): void {
    if (this.fates.get(occurrence) !== 'ran') this.fates.set(occurrence, fate);
  }

  /** Each has a fate, or a run that waits to start, or stands in line behind such a run. */
  checkNoneVanished(runs: readonly RunRecord[]): void {
    for (const run of runs) {
      if (run.isToComeBack && run.method !== 'planned' && !run.isRemoved)
        throw new Broken('once', `${run.occurrence} was skipped by a wrong clock, and does not come back`);
    }
    for (const [occurrence, { path, day, at }] of this.due) {
      // A time that already has a run, which an operator added, gets no second one.
      const isTaken = (run: RunRecord): boolean => run.path === path && run.at === at && run.isExtra;
      if (this.fates.has(occurrence) || runs.some(isTaken)) {
        this.due.delete(occurrence);
        continue;
      }
      const isWaiting = runs.some(
        (run) =>
          run.phase === 'pending' &&
          !run.isRemoved &&
          run.path === path &&
          (run.occurrence === occurrence || (run.method !== 'immediate' && run.firstDay < day)),
      );
      if (!isWaiting) throw new Broken('once', `${occurrence} has no run and no record`);
    }
  }
}
