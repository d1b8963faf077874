/** What must be true once the faults have stopped and the batch has had time to finish. */
import { hasEnded } from '../../../packages/core-model/src/index.ts';
import { DUE_TIMES, type Estate } from '../estate.ts';
import { holds, type RunHistory, type Witness } from './witness.ts';

/** Says what is still going on, if anything is. */
export function unfinished(witness: Witness, records: readonly string[]): string | undefined {
  for (const { run, isDeleted } of witness.runs.values()) {
    const { status } = run.root;
    if (!isDeleted && !hasEnded(status) && status !== 'no plan')
      return `${run.execId} ${run.path} is ${status}`;
  }
  const [open] = witness.openDispatches.keys();
  return open ? `${open} is still dispatched` : records[0] && `${records[0]} is still in a spool`;
}

export function checkMorning(estate: Estate, witness: Witness, hadWrongClock: boolean): void {
  const histories = [...witness.runs.values()];
  for (const { path, registration } of estate.jobnets) {
    for (const at of registration ? DUE_TIMES : []) {
      const made = histories.filter(
        ({ run }) => run.path === path && run.root.scheduledAt === at && run.order !== undefined,
      );
      // A skip that a wrong clock caused is taken back, and its run is made anew.
      const isTakenBack = ({ run, isDeleted }: RunHistory, index: number): boolean =>
        hadWrongClock &&
        isDeleted &&
        run.root.status === 'exec-deffer' &&
        !run.root.startedAt &&
        index < made.length - 1;
      const runs = made.filter((history, index) => !isTakenBack(history, index));
      const details = `${path} has ${runs.length} for ${new Date(at).toISOString()}`;
      holds(runs.length === 1, 'each due time has exactly one run', details);
    }
  }
  for (const history of histories) checkEnd(estate, history);
}

function checkEnd(estate: Estate, { run, launches, wasOverruled, reruns }: RunHistory): void {
  const { status, reason } = run.root;
  const place = `${run.execId} ${run.path} is ${status}`;
  if (status === 'exec-deffer') holds(reason, 'a skipped run says why', place);
  if (status !== 'normal' || wasOverruled || reruns > 0) return;
  for (const { name } of estate.jobnets.find(({ path }) => path === run.path).jobs)
    holds(launches.has(`${run.path}/${name}`), 'a normal run has run every job', `${place} without ${name}`);
}
