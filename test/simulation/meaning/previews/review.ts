import { type Day, YakanError } from '../../../../packages/core-model/src/index.ts';
import { orFault, previewEdits } from '../../../../packages/scheduler/src/index.ts';
import { type Blueprint, DAY, dayOf, rootPathOf } from '../blueprint.ts';
import { Broken } from '../broken.ts';
import { definitionsOf } from '../definitions.ts';
import type { Taken } from '../service.ts';
import type { Stage } from '../stage.ts';

/** Reviews an edit as `yakan plan` and the console do. The function that it gives is for after the edit. */
export function review(stage: Stage, blueprint: Blueprint, fromNextRun: boolean): (taken?: Taken) => void {
  const { view, model, predictions } = stage;
  const definitions = definitionsOf(blueprint, stage.service.keptGenerations);
  const today = dayOf(stage.now);
  const period = { first: today as Day, last: (today + 3) as Day };
  const preview = orFault(() => previewEdits(view, { definitions, fromNextRun }, period));
  const unstarted = model.runs.filter(({ phase }) => phase === 'pending');
  const known = model.runs.length;

  return (taken) => {
    if (preview instanceof YakanError !== !taken)
      throw new Broken('preview', 'only one of the review and the edit was refused');
    if (preview instanceof YakanError) return;
    for (const { path, phase, execId } of [...unstarted, ...model.runs.slice(known)]) {
      if (phase === 'started' && !preview.registered.some((each) => each.path === path && each.startsAtOnce))
        throw new Broken('preview', `the review does not say that ${path} starts at once, as ${execId} does`);
    }
    for (const { path, registered, added, moved, kept, removed, notAdded } of preview.dates) {
      if (!registered) continue;
      for (const [list, runs] of Object.entries({ added, moved, kept, removed, notAdded })) {
        for (const { date, at } of runs) {
          const source = `the review lists ${path} of ${date} as ${list}`;
          const said = {
            source,
            root: rootPathOf(path),
            path,
            day: Date.parse(date) / DAY,
            at: Date.parse(at),
          };
          predictions.add(
            { ...said, runs: list !== 'removed' && list !== 'notAdded', isOfOneRun: true },
            model,
          );
        }
      }
    }
  };
}
