import type { Day } from '../../../../packages/core-model/src/index.ts';
import { explainUnit, type LogExcerpt, questionAbout } from '../../../../packages/scheduler/src/index.ts';
import { dateText, instantOf, rootPathOf, startOn } from '../blueprint.ts';
import { Broken } from '../broken.ts';
import type { Stage } from '../stage.ts';

const TURNS_OF_A_PLAN = ['jobnet-started', 'jobnet-skipped', 'jobnet-cancelled', 'jobnet-unplanned'];
const NOT_TO_RUN = [
  'not-scheduled',
  'not-registered',
  'unplanned',
  'left-out',
  'cancelled',
  'moved',
  'skipped',
];

/** The entries that the manager would read from the scheduler log. */
function excerpt({ log }: Stage, root: string, path: string, day: number): LogExcerpt {
  const ofRoot = log.filter((entry) => entry.path && rootPathOf(entry.path) === root);
  return {
    ofDay: ofRoot.filter(
      (entry) =>
        entry.executionDay === day &&
        (entry.path === root || entry.path === path || entry.occasion === 'job-abnormal'),
    ),
    lastEvents: ofRoot
      .filter(
        (entry) =>
          entry.path === root &&
          TURNS_OF_A_PLAN.includes(entry.occasion) &&
          entry.at <= instantOf(day + 1, 0),
      )
      .slice(-1),
  };
}

/** Holds what "why?" says of the past to the model, and keeps what it says of the future for later. */
export function askWhy(stage: Stage, path: string, day: number): { source: string; verdicts: string[] } {
  const { view, model, predictions } = stage;
  const root = rootPathOf(path);
  const { findings } = explainUnit(
    view,
    questionAbout(view, path, day as Day),
    excerpt(stage, root, path, day),
  );
  const source = `yakan why ${path} --date ${dateText(day)} says "${findings.map(({ answer }) => answer.en).join('" and "')}"`;
  stage.story?.tell(stage.now, source);

  for (const { verdict, execId, causes } of findings) {
    const run = model.run(execId);
    // The log knows a renamed job by its old name.
    const { kind, firstName } = run?.places.get(path)?.part ?? {};
    const unit = kind === 'job' && !firstName && !run.monitoring ? run.unit(path) : undefined;
    if (unit && verdict === 'ran' && !unit.hasEverRun && unit.state === 'due')
      throw new Broken('preview', `${source}, but it never started`);
    if (
      unit &&
      verdict === 'not-executed' &&
      ['well', 'warning', 'failed'].includes(unit.state) &&
      unit.hasEverRun
    )
      throw new Broken('preview', `${source}, but it ran`);
    // Only a connector that its target waits for can close a loop.
    const canLoop = model.blueprint.roots.some(({ connector }) => connector?.isSynchronous);
    if (!canLoop && causes.some(({ reason }) => reason.en.includes('wait for each other')))
      throw new Broken('preview', `${source}, but nothing waits in a loop`);
  }

  const said = { source, root, path, day };
  if (findings.every(({ verdict }) => NOT_TO_RUN.includes(verdict)))
    predictions.add({ ...said, runs: false }, model);
  if (findings.some(({ verdict }) => verdict === 'planned'))
    predictions.add({ ...said, runs: true, at: startOn(model.root(root), day) }, model);
  return { source, verdicts: findings.map(({ verdict }) => verdict) };
}
