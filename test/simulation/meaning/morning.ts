import { hasEnded, statusClass } from '../../../packages/core-model/src/index.ts';
import { dayOf, instantOf, MINUTE, pathOf, placesOf } from './blueprint.ts';
import { Broken } from './broken.ts';
import { changeStatus, moveJobnet, rerun, setHold, switchWait } from './operator/mending.ts';
import type { Operator } from './operator/operator.ts';
import { askWhy } from './previews/why.ts';

const ROUNDS = 100;
const well = () => 'well' as const;

/** The operators ask what is to come and stand back, so that what they were told can come true. */
export function standBack(operators: readonly Operator[]): void {
  const [{ stage, dice }] = operators;
  const { model } = stage;
  stage.endJobs(well);
  const root = dice.pick(model.blueprint.roots);
  const path =
    root.condition || dice.chance(0.5)
      ? pathOf(root)
      : dice.pick([...placesOf(root).values()].filter(({ part, parent }) => part.kind === 'job' || !parent))
          .path;
  const day = dayOf(stage.now) + dice.between(0, 1);
  const starts = (): number =>
    model.runs.filter((run) => run.day === day && run.units.get(path)?.hasEverRun).length;
  const before = starts();
  const { source, verdicts } = askWhy(stage, path, day);
  // The forecast takes it that files will come, and here none does.
  if (
    model.blueprint.roots.some(
      (each) => each.condition && (each !== root ? each.name < root.name : verdicts.includes('not-expected')),
    )
  )
    return stage.passTo(instantOf(day + 1, 0), well);
  const promised = before + verdicts.filter((verdict) => verdict === 'planned').length;
  const mayStart = verdicts.includes('waiting') || verdicts.includes('running');
  stage.passTo(instantOf(Math.max(day, dayOf(stage.now)) + 1, 9 * 60), well);
  if (starts() < promised || verdicts.includes('not-expected'))
    stage.passTo(instantOf(day + 3, 0, root), well);
  if (starts() < promised || (starts() > promised && !mayStart))
    throw new Broken('preview', `${source}, but it starts ${starts() - before} times`);
}

/** With every job succeeding, releases and plain reruns must turn each run that has started green. */
export function mendAll(operators: readonly Operator[]): void {
  const [{ stage }] = operators;
  const unmended = (operator: Operator) =>
    operator.runs.filter(
      ({ root, monitor }) =>
        root.startedAt && !monitor && root.status !== 'normal' && root.status !== 'warning',
    );
  for (const operator of operators) {
    for (let round = 0; round < ROUNDS && unmended(operator).length > 0; round++) {
      for (const { execId } of unmended(operator)) mend(operator, execId);
      stage.passTo(stage.now + MINUTE, well);
    }
    const [left] = unmended(operator);
    if (left) throw new Broken('mendable', `${left.path} stays ${left.root.status} in ${left.execId}`);
  }
}

function mend(operator: Operator, execId: string): void {
  const { stage, model } = operator;
  const run = model.run(execId);
  const statusOf = (path: string) =>
    stage.view.runs.get(execId) ? stage.view.unit({ execId, path }).status : 'normal';
  if (statusClass(statusOf(run.path)) === 'abnormal') rerun(operator, run, run.path, 'abnormal-job');
  for (const { path, part } of run.places.values()) {
    if (hasEnded(statusOf(run.path))) return;
    const status = statusOf(path);
    if (status === 'holding') setHold(operator, run, path, false);
    else if (status === 'time-wait' && path !== run.path)
      moveJobnet(operator, run, run.places.get(path), 'now');
    else if (part.kind === 'connector' && statusClass(status) === 'running')
      changeStatus(operator, run, path, 'normal');
    else if (statusClass(status) === 'waiting')
      for (const target of part.wait?.targets ?? []) switchWait(operator, run, path, target, false);
  }
  stage.endJobs(well);
}
