import { parentPath, type UnitPath } from '@yakan/core-model';

/** What, other than the units of its own run, can keep a unit from starting. */
export type Keeper = 'start-time' | 'hold' | 'wait-condition';

/** What a unit did in a run. Times are epoch milliseconds. */
export interface Step {
  readonly path: UnitPath;
  /** The units that had to end first. */
  readonly after: readonly UnitPath[];
  /** Any one of them was enough. */
  readonly afterAny?: boolean;
  /** When it was last launched. */
  readonly start?: number;
  /** Of each attempt, in order. Empty if it was passed over. What still runs gives its expected end. */
  readonly ends: readonly number[];
  readonly kept?: { readonly by: Keeper; readonly until: number };
}

export type Steps = ReadonlyMap<UnitPath, Step>;

export interface CriticalPath {
  /** From first to last. A jobnet is stood for by the units in it. */
  readonly units: readonly UnitPath[];
  /** Why the chain goes no further back. Null if it reaches the start of the run. */
  readonly origin: { readonly path: UnitPath; readonly keptBy: Keeper } | null;
}

/**
 * The chain that decided when the root ended: back from the unit that ended last, each time to the one whose
 * end let it start. That is not the longest chain, which a queue, a retry or a hold may have overtaken.
 */
export function criticalPath(steps: Steps, root: UnitPath): CriticalPath {
  const lastIn = lastToEndByJobnet(steps, root);
  const chain = new Set<UnitPath>();
  const result = (origin: CriticalPath['origin']): CriticalPath => ({ units: [...chain].reverse(), origin });

  let next = lastIn.get(root);
  while (next) {
    for (let inner = lastIn.get(next.path); inner; inner = lastIn.get(inner.path)) next = inner;
    // Reruns and wait conditions can lead back to a unit that is already there.
    if (chain.has(next.path)) break;
    chain.add(next.path);

    // What follows no unit started with its jobnet, so the question is put to that.
    let step: Step | undefined = next;
    for (next = undefined; !next && step && step.path !== root; step = steps.get(parentPath(step.path))) {
      const release = releaseOf(steps, step, step.start ?? step.ends.at(-1) ?? Infinity);
      const readyAt = release?.at ?? steps.get(parentPath(step.path))?.start ?? 0;
      if (step.kept && step.kept.until > readyAt) return result({ path: step.path, keptBy: step.kept.by });
      next = release?.by;
    }
  }
  return result(null);
}

interface Release {
  readonly by: Step;
  readonly at: number;
}

/** The end that let a unit start when it did. Units that were passed over are looked through. */
export function releaseOf(steps: Steps, { after, afterAny }: Step, start: number): Release | undefined {
  let release: Release | undefined;
  const before = new Set(after);
  for (const path of before) {
    const by = steps.get(path);
    // An end after the start is that of a later rerun. If there is no other, the agent's clock is ahead.
    const at = by?.ends.findLast((end) => end <= start) ?? by?.ends[0];
    if (by && at !== undefined) {
      if (!release || (afterAny ? at < release.at : at > release.at)) release = { by, at };
    } else if (!afterAny) {
      for (const earlier of by?.after ?? []) before.add(earlier);
    }
  }
  return release;
}

function lastToEndByJobnet(steps: Steps, root: UnitPath): Map<UnitPath, Step> {
  const endOf = (step: Step | undefined): number => step?.ends.at(-1) ?? -Infinity;
  const lastIn = new Map<UnitPath, Step>();
  // A judgment takes no time, so it ends with its predecessor. Of two that end together, the follower is last.
  const followed = new Set([...steps.values()].flatMap(({ after, ends }) => (ends.length > 0 ? after : [])));
  for (const step of steps.values()) {
    if (step.path === root || step.ends.length === 0) continue;
    const last = lastIn.get(parentPath(step.path));
    if (endOf(step) > endOf(last) || (endOf(step) === endOf(last) && !followed.has(step.path)))
      lastIn.set(parentPath(step.path), step);
  }
  return lastIn;
}
