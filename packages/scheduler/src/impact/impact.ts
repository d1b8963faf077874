import { findUnit, isWithin, type JobGroup, requireUnit, type UnitPath, walkUnits } from '@yakan/core-model';
import { Dependencies, type Dependency, type Moment, type OpenEnd, type Tie } from './dependencies.ts';

export interface ReachedUnit {
  readonly path: UnitPath;
  readonly type: string;
  /** The unit one step nearer to the subject, and what ties the two. */
  readonly through: UnitPath;
  readonly tie: Tie;
  /** Steps from the subject, along `through`. */
  readonly distance: number;
}

export interface Impact {
  readonly path: UnitPath;
  /** What the unit, or one inside it, waits for. Nearest first. */
  readonly upstream: readonly ReachedUnit[];
  /** What waits for it. */
  readonly downstream: readonly ReachedUnit[];
  /** Where the trail may go on outside these definitions. */
  readonly outside: readonly OpenEnd[];
}

export function impactOf(root: JobGroup, path: UnitPath): Impact {
  const inside = [...walkUnits(requireUnit(root, path), path)].map((placed) => placed.path);
  const { all, openEnds } = new Dependencies(root);
  const reversed = all.map(({ from, to, tie }) => ({ from: to, to: from, tie }));
  const [upstream, downstream] = [reach(root, inside, reversed), reach(root, inside, all)];
  const [before, after] = [upstream, downstream].map((units) => new Set(units.map((unit) => unit.path)));
  const bears = ({ path: at, tie }: OpenEnd): boolean =>
    isWithin(at, path) || before?.has(at) === true || (tie === 'connector' && after?.has(at) === true);
  return { path, upstream, downstream, outside: openEnds.filter(bears) };
}

const keyOf = ({ path, at }: Moment): string => `${at} ${path}`;

function reach(
  root: JobGroup,
  subject: readonly UnitPath[],
  dependencies: readonly Dependency[],
): ReachedUnit[] {
  const leaving = new Map<string, Dependency[]>();
  for (const dependency of dependencies) {
    const known = leaving.get(keyOf(dependency.from)) ?? [];
    leaving.set(keyOf(dependency.from), known);
    known.push(dependency);
  }
  const distances = new Map(subject.map((path) => [path, 0]));
  const moments = new Set(
    subject.flatMap((path) => [keyOf({ path, at: 'start' }), keyOf({ path, at: 'end' })]),
  );
  const reached: ReachedUnit[] = [];
  for (const moment of moments) {
    for (const { from, to, tie } of leaving.get(moment) ?? []) {
      moments.add(keyOf(to));
      if (!tie || distances.has(to.path)) continue;
      const distance = (distances.get(from.path) ?? 0) + 1;
      distances.set(to.path, distance);
      reached.push({
        path: to.path,
        type: findUnit(root, to.path)?.type ?? '',
        through: from.path,
        tie,
        distance,
      });
    }
  }
  return reached.sort((a, b) => a.distance - b.distance);
}
