import { type Place, rootPathOf } from '../blueprint.ts';
import { Broken } from '../broken.ts';
import type { RunRecord } from './run-record.ts';

/** Checks a unit's start against all that it had to wait for, and notes it. */
export function startUnit(runs: readonly RunRecord[], run: RunRecord, path: string): void {
  const place = run.places.get(path);
  const unit = run.unit(path);
  const broken = (property: Broken['property'], why: string): Broken =>
    new Broken(property, `${path} starts in ${run.execId}, but ${why}`);
  if (!place) throw broken('order', 'it is no part of that run');
  run.passOver();
  if (run.isLeftOut(place)) throw broken('order', 'it was left out');
  if (run.isUnwanted(place)) throw broken('order', 'its judgment does not hold');
  if (unit.state !== 'due' && unit.state !== 'passed')
    throw broken('once', `it is ${unit.state} and nobody asked for it again`);
  if (unit.isHeld) throw broken('order', 'an operator holds it');
  const obstacle = run.obstacle(place);
  if (obstacle)
    throw broken(
      'order',
      `${obstacle.path} is ${run.unit(obstacle.path).isEarly ? 'behind work that is owed' : run.unit(obstacle.path).state}`,
    );
  const unmet = unmetWait(runs, run, place);
  if (unmet) throw broken('order', `it waits for ${unmet}`);
  Object.assign(unit, { state: 'running', hasWaited: true, hasEverRun: true });
}

function unmetWait(
  runs: readonly RunRecord[],
  run: RunRecord,
  { part, path, parent }: Place,
): string | undefined {
  const { hasWaited, waitsOff = [] } = run.unit(path);
  // The run that watched the start condition has done the root's waiting.
  if (!part.wait || hasWaited || (run.monitor && !parent)) return undefined;
  const { targets, needsAll, startsWithoutRun } = part.wait;
  const lacks = targets
    .filter((target) => !waitsOff.includes(target))
    .map((target) => lackOf(runs, run.monitor ?? run, target, startsWithoutRun));
  return needsAll || lacks.every(Boolean) ? lacks.find(Boolean) : undefined;
}

/** The n-th run of a date goes with the other jobnet's n-th, or the next that no operator has removed. */
export function partnerOf(runs: readonly RunRecord[], own: RunRecord, target: string): RunRecord | undefined {
  return runs
    .filter((run) => run.path === rootPathOf(target) && run.day === own.day && run.number >= own.number)
    .filter((run) => !run.isRemoved && !run.isToComeBack && !run.monitor && run.at !== undefined)
    .sort((a, b) => a.number - b.number)[0];
}

/** What keeps a wait or a connector from being met. */
export function lackOf(
  runs: readonly RunRecord[],
  own: RunRecord,
  target: string,
  isMetWithoutRun: boolean,
): string | undefined {
  const partner = partnerOf(runs, own, target);
  if (!partner) return isMetWithoutRun ? undefined : `${target}, which has no run`;
  if (partner.monitoring?.isOver === false) return `${target}, which is still monitoring`;
  const workers = partner.monitoring
    ? runs.filter((run) => run.monitor === partner && !run.isRemoved)
    : [partner];
  for (const run of workers) {
    run.passOver();
    if (!run.places.has(target)) return `${target}, which is no part of ${run.execId}`;
    const owed = run.unfinished(run.places.get(target));
    if (owed) return `${target}, and in ${run.execId} ${owed.path} is ${run.unit(owed.path).state}`;
  }
  return undefined;
}

export function checkGreen(run: RunRecord, path: string, status: string): void {
  if (status !== 'normal' && status !== 'warning') return;
  run.passOver();
  const owed = run.owed(run.places.get(path));
  if (owed)
    throw new Broken(
      'green',
      `${path} is ${status} in ${run.execId}, but ${owed.path} is ${run.unit(owed.path).state}`,
    );
}
