import {
  findUnit,
  grouped,
  isWithin,
  type JobGroup,
  requireUnit,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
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

/** The dependencies that leave each moment, in one direction. */
type Leaving = ReadonlyMap<string, readonly Dependency[]>;

interface Network {
  readonly backward: Leaving;
  readonly forward: Leaving;
  readonly openEnds: readonly OpenEnd[];
}

// The map asks at every selection, and every edit makes a new root.
const networks = new WeakMap<JobGroup, Network>();

function networkOf(root: JobGroup): Network {
  let network = networks.get(root);
  if (!network) {
    const { all, openEnds } = new Dependencies(root);
    network = {
      backward: grouped(all.map(({ from, to, tie }) => [keyOf(to), { from: to, to: from, tie }])),
      forward: grouped(all.map((dependency) => [keyOf(dependency.from), dependency])),
      openEnds,
    };
    networks.set(root, network);
  }
  return network;
}

export function impactOf(root: JobGroup, path: UnitPath): Impact {
  const inside = [...walkUnits(requireUnit(root, path), path)].map((placed) => placed.path);
  const { backward, forward, openEnds } = networkOf(root);
  const [upstream, downstream] = [reach(root, inside, backward), reach(root, inside, forward)];
  const [before, after] = [upstream, downstream].map((units) => new Set(units.map((unit) => unit.path)));
  const bears = ({ path: at, tie }: OpenEnd): boolean =>
    isWithin(at, path) || before?.has(at) === true || (tie === 'connector' && after?.has(at) === true);
  return { path, upstream, downstream, outside: openEnds.filter(bears) };
}

const keyOf = ({ path, at }: Moment): string => `${at} ${path}`;

function reach(root: JobGroup, subject: readonly UnitPath[], leaving: Leaving): ReachedUnit[] {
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
