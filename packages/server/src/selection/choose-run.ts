import {
  findUnit,
  formatDay,
  hasEnded,
  parentPath,
  type PlacedUnit,
  ROOT_PATH,
  statusClass,
  unitNotFound,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import {
  byScheduledStart,
  type Candidate,
  candidatesFor,
  isPending,
  type Run,
  type ServiceView,
  type UnitRef,
} from '@yakan/scheduler';
import { visibilityOf } from '../access/visibility.ts';
import type { AutoSelection, Generation, Selection } from '../operation/request-parts.ts';
import { keptFor } from './kept-for.ts';
import { selectUnits } from './select-units.ts';

/** A name that an operator gave, and the unit it means in each root jobnet that it may. */
export interface RunTarget {
  readonly path: UnitPath;
  readonly candidates: readonly Candidate[];
}

/** A generation of one of a target's candidates. */
export interface TargetRun {
  readonly run: Run;
  readonly ref: UnitRef;
}

/** The jobnets and jobs that an operand means. Job groups are passed over, unless one is named by itself. */
export function selectRunTargets(
  view: ServiceView,
  operand: UnitPath,
  selection: Selection = {},
  auto: AutoSelection = 'auto',
): RunTarget[] {
  const candidates = candidatesFor(view.definitions, operand);
  const isThroughGroup = candidates.some(({ path }) => path !== operand);
  if (isThroughGroup && auto !== 'no' && (!selection.recursive || !findUnit(view.definitions, operand))) {
    for (const { root } of candidates) visibilityOf(view).require(root);
    return [{ path: operand, candidates }];
  }
  if (
    auto === 'yes' &&
    !isThroughGroup &&
    candidates.some(({ root }) => candidatesFor(view.definitions, parentPath(root)).length > 0)
  ) {
    throw unitNotFound(operand);
  }

  const former = candidates.length === 0 ? formerUnit(view, operand) : undefined;
  if (former) return [former];

  const units = selectUnits(view, operand, selection);
  const targetOf = ({ path }: PlacedUnit): RunTarget[] => {
    const own = candidatesFor(view.definitions, path).filter((candidate) => candidate.path === path);
    return own.length > 0 ? [{ path, candidates: own }] : [];
  };
  const targets = units.flatMap(targetOf);
  if (targets.length === 0 && !selection.recursive && units[0]?.path === operand) {
    throw new YakanError(
      'wrong-unit-type',
      {
        en: `${operand} is not a jobnet or a unit within one.`,
        ja: `${operand} はジョブネットでも、その配下のユニットでもありません。`,
      },
      { en: '-R selects what a job group holds.', ja: 'ジョブグループ配下のユニットは -R で指定します。' },
    );
  }
  return targets;
}

/** A name that an edit has taken out of the definitions still means the unit in the runs that had it. */
function formerUnit(view: ServiceView, path: UnitPath): RunTarget | undefined {
  let root = path;
  while (root !== ROOT_PATH && !view.registrations.get(root)) root = parentPath(root);
  const runs = findUnit(view.definitions, path) ? [] : view.runsOf(root).filter((run) => !isPending(run));
  if (runs.length === 0) return undefined;
  visibilityOf(view).require(root);
  view.requireLoaded(runs.map(({ execId }) => execId));
  const hasIt = ({ execId }: Run): boolean =>
    view.graph(execId).has(path) || view.unit({ execId, path }).formerType !== undefined;
  return runs.some(hasIt) ? { path, candidates: [{ root, path }] } : undefined;
}

/** The generations that have started or been skipped, latest first, and those to come, next first. */
interface Generations<Each> {
  readonly past: readonly Each[];
  readonly coming: readonly Each[];
}

const inOrder = keptFor((runs: readonly Run[]): Generations<Run> => {
  const orders = new Map(runs.map(({ execId, order }) => [execId, order]));
  // What a start condition triggers counts as having started with its monitoring.
  const began = ({ execId, condition, order = 0 }: Run): number =>
    orders.get(condition?.monitor ?? execId) ?? order;
  const latestFirst = (a: Run, b: Run): number => began(b) - began(a) || (b.order ?? 0) - (a.order ?? 0);
  return {
    past: runs.filter((run) => !isPending(run)).sort(latestFirst),
    coming: runs.filter(isPending).sort(byScheduledStart),
  };
});

/** The runs of a target. With one root jobnet it costs nothing, however many are kept. */
export function runsInOrder(view: ServiceView, { candidates }: RunTarget): Generations<Run> {
  const [first, ...others] = candidates.map(({ root }) => view.runsOf(root));
  return inOrder(first && others.length === 0 ? first : [first ?? [], ...others].flat());
}

/** The target's unit in one of its runs. */
export function targetRun({ candidates, path }: RunTarget, run: Run): TargetRun {
  const own = candidates.find(({ root }) => root === run.path);
  return { run, ref: { execId: run.execId, path: own?.path ?? path } };
}

export function generationsOf(view: ServiceView, target: RunTarget): Generations<TargetRun> {
  const { past, coming } = runsInOrder(view, target);
  return {
    past: past.map((run) => targetRun(target, run)),
    coming: coming.map((run) => targetRun(target, run)),
  };
}

/** `YYYYMMDDNNN`. The generation that stands for "no plan" has none. */
export function registrationNumber({
  executionDay,
  numberInDay,
}: Pick<Run, 'executionDay' | 'numberInDay'>): string | undefined {
  return numberInDay === 0
    ? undefined
    : formatDay(executionDay).replaceAll('-', '') + String(numberInDay).padStart(3, '0');
}

/** Through a planning group, the runs of a day are counted across all its root jobnets, in order of their times. */
export function registrationNumberWithin(
  view: ServiceView,
  { candidates }: RunTarget,
  run: Run,
): string | undefined {
  if (run.numberInDay === 0) return undefined;
  const precedes = (other: Run): boolean =>
    other.executionDay === run.executionDay &&
    (byScheduledStart(other, run) || (other.path < run.path ? -1 : 1)) < 0;
  const earlier = candidates
    .filter(({ root }) => root !== run.path)
    .map(({ root }) => view.runsOf(root).filter(precedes))
    .reduce((sum, runs) => sum + Math.max(0, ...runs.map(({ numberInDay }) => numberInDay)), 0);
  return registrationNumber({ ...run, numberInDay: run.numberInDay + earlier });
}

/** The generation of a target that an execution ID or a registration number names. */
export function findGeneration(
  view: ServiceView,
  target: RunTarget,
  generation: Generation,
): TargetRun | undefined {
  const { past, coming } = generationsOf(view, target);
  return [...past, ...coming].find(({ run }) =>
    'execId' in generation
      ? run.execId === generation.execId
      : registrationNumberWithin(view, target, run) === generation.registrationNumber,
  );
}

/**
 * The generation that a command means. Without one named, it is the running one (the one in which
 * the unit itself is under way, if several run), and else the next to come or the latest result.
 * Stopping a root jobnet means its monitoring generation first.
 */
export function chooseRun(
  view: ServiceView,
  target: RunTarget,
  generation: Generation | undefined,
  otherwise: 'next' | 'latest' | 'monitoring',
): TargetRun {
  const { past, coming } = generationsOf(view, target);
  if (past.length + coming.length === 0) {
    throw new YakanError('not-registered', {
      en: `${target.path} is not registered for execution.`,
      ja: `${target.path} は実行登録されていません。`,
    });
  }
  if (generation) {
    const named = findGeneration(view, target, generation);
    if (named) return named;
    const name = 'execId' in generation ? generation.execId : generation.registrationNumber;
    throw new YakanError('run-not-found', {
      en: `${target.path} has no generation ${name}.`,
      ja: `${target.path} に世代 ${name} はありません。`,
    });
  }

  const monitoring = past.findLast(({ run }) => run.root.status === 'monitoring');
  if (otherwise === 'monitoring' && monitoring && monitoring.ref.path === monitoring.run.path)
    return monitoring;
  const ordinary = past.filter(({ run }) => !run.monitor && run.root.status !== 'condition-wait');
  const active = ordinary.filter(({ run }) => !hasEnded(run.root.status)).reverse();
  const underWay = active.find(
    ({ ref }) => view.graph(ref.execId).has(ref.path) && statusClass(view.unit(ref).status) === 'running',
  );
  // A skipped run has nothing in it to repair.
  const latest = ordinary.find(({ run }) => run.root.status !== 'exec-deffer') ?? past[0];
  const next = past.findLast(({ run }) => run.root.status === 'condition-wait') ?? coming[0];
  return (underWay ?? active[0] ?? (otherwise === 'next' ? (next ?? latest) : (latest ?? next))) as TargetRun;
}
