import {
  childPath,
  childrenOf,
  isJob,
  isJobnet,
  ROOT_PATH,
  type Unit,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
import type { SourceMap } from '@yakan/definition-parser';
import type { Examination } from '@yakan/scheduler';
import type { Finding } from './findings.ts';

/** The worst first. One that is `held-up` needs no change itself, but relies on one that is worse off. */
export const VERDICTS = ['refused', 'fails', 'held-up', 'review', 'unchanged'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface JobnetVerdict {
  readonly path: UnitPath;
  readonly file: string;
  readonly jobs: number;
  readonly verdict: Verdict;
  readonly heldUpBy?: UnitPath;
}

function worse(a: Verdict, b: Verdict = 'unchanged'): Verdict {
  return VERDICTS.indexOf(a) < VERDICTS.indexOf(b) ? a : b;
}

/** A root jobnet is as badly off as any unit in it, any group above it, and its file, which is defined whole or not at all. */
export function verdictsOf(
  tops: readonly Unit[],
  units: readonly Examination[],
  findings: readonly Finding[],
  sources: SourceMap,
): JobnetVerdict[] {
  const worst = new Map<Unit | string, Verdict>();
  for (const { effect, unit, file } of findings) {
    const subject = effect === 'refused' ? file : (unit ?? file);
    if (effect !== 'note') worst.set(subject, worse(effect, worst.get(subject)));
  }

  const jobnets: JobnetVerdict[] = [];
  const broken = new Set<UnitPath>();
  const seen = new Set<UnitPath>();
  const visit = (unit: Unit, path: UnitPath, above: Verdict): void => {
    const file = sources.fileOf(unit) ?? '';
    let verdict = worse(worse(above, worst.get(file)), worst.get(unit));
    if (isJobnet(unit)) {
      let jobs = 0;
      for (const inner of walkUnits(unit, path)) {
        verdict = worse(verdict, worst.get(inner.unit));
        if (isJob(inner.unit)) jobs++;
      }
      jobnets.push({ path, file, jobs, verdict });
    } else {
      for (const child of childrenOf(unit)) visit(child, childPath(path, child.name), verdict);
    }
    // References reach the first of two units with one name.
    if (!seen.has(path) && (verdict === 'refused' || verdict === 'fails')) broken.add(path);
    seen.add(path);
  };
  for (const unit of tops) visit(unit, childPath(ROOT_PATH, unit.name), 'unchanged');

  const holders = holdersOf(units, broken);
  return jobnets.map((jobnet) => {
    const heldUpBy = holders.get(jobnet.path);
    const isHeldUp = heldUpBy !== undefined && worse('held-up', jobnet.verdict) === 'held-up';
    return isHeldUp ? { ...jobnet, verdict: 'held-up', heldUpBy } : jobnet;
  });
}

/** For each root jobnet that relies on a broken unit, however indirectly, the next one on the way to it. */
function holdersOf(units: readonly Examination[], broken: ReadonlySet<UnitPath>): Map<UnitPath, UnitPath> {
  const dependents = new Map<UnitPath, Set<UnitPath>>();
  for (const { path, root = path, reliesOn } of units)
    for (const other of reliesOn)
      dependents.set(other, (dependents.get(other) ?? new Set<UnitPath>()).add(root));
  const holders = new Map<UnitPath, UnitPath>();
  const reached = new Set(broken);
  for (const path of reached) {
    for (const dependent of dependents.get(path) ?? []) {
      if (!reached.has(dependent)) holders.set(dependent, path);
      reached.add(dependent);
    }
  }
  return holders;
}
