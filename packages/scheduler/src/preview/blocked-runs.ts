import { type Day, formatDay, type Message, type Slices, type UnitPath } from '@yakan/core-model';
import { explainUnitInSlices } from '../explanation/explain-unit.ts';
import type { Finding } from '../explanation/explanation.ts';
import { targetRoots, type Waiter, waitersOf } from '../rehearsal/ties.ts';
import type { ServiceView } from '../state/service-view.ts';
import type { comingStarts } from './coming-starts.ts';
import type { StartChanges } from './date-changes.ts';

/** Of the days on which a wait is in doubt, so many are played. */
const DAYS_TRIED = 3;

/** The first run of a root jobnet that keeps its date, and that an edit leaves waiting in vain. */
export interface BlockedRun {
  /** The unit that waits. */
  readonly path: UnitPath;
  readonly date: string;
  /** What `yakan why` will say of it. */
  readonly answer: Message;
  /** The units that the answer tells of. */
  readonly through: readonly UnitPath[];
}

interface Compared {
  readonly was: ServiceView;
  readonly is: ServiceView;
  readonly changes: ReadonlyMap<UnitPath, StartChanges>;
  readonly startsOf: ReturnType<typeof comingStarts>;
}

/** The changed dates only say which days are worth asking about. Whether a unit starts on one is for the engine to say. */
export function* blockedRuns(compared: Compared, roots: readonly UnitPath[]): Slices<BlockedRun[]> {
  const found: BlockedRun[] = [];
  for (const root of roots) {
    for (const [path, day] of yield* doubts(compared, root)) {
      const after = yield* obstacle(compared.is, root, path, day);
      if (!after || (yield* obstacle(compared.was, root, path, day))) continue;
      const through = after.causes.map((cause) => cause.path);
      found.push({ path, date: formatDay(day), answer: after.answer, through });
      break;
    }
  }
  return found;
}

function* doubts({ was, is, changes, startsOf }: Compared, root: UnitPath): Slices<[UnitPath, Day][]> {
  const found: [UnitPath, Day][] = [];
  const keyOf = ({ targets }: Waiter): string => targets.join('\n');
  const daysOf = (paths: readonly UnitPath[], kind: 'added' | 'removed'): Set<Day> =>
    new Set(paths.flatMap((path) => changes.get(path)?.[kind] ?? []).map(({ executionDay }) => executionDay));
  const old = new Set(waitersOf(was.definitions, root).map(keyOf));
  const gained = daysOf([root], 'added');
  for (const [key, waiter] of new Map(waitersOf(is.definitions, root).map((each) => [keyOf(each), each]))) {
    const targets = targetRoots(is.definitions, waiter);
    const [lost, matched] = [daysOf(targets, 'removed'), daysOf(targets, 'added')];
    if (old.has(key) && lost.size + gained.size === 0) continue;
    const [starts = []] = yield* startsOf(is, root, [root]);
    const days = new Set(starts.map(({ executionDay }) => executionDay));
    const doubted = [...days].filter(
      (day) => !old.has(key) || lost.has(day) || (gained.has(day) && !matched.has(day)),
    );
    for (const day of doubted.slice(0, DAYS_TRIED)) found.push([waiter.path, day]);
  }
  return found;
}

function* obstacle(view: ServiceView, root: UnitPath, path: UnitPath, day: Day): Slices<Finding | undefined> {
  const question = { path, candidates: [{ root, path }], day, isAboutNow: false };
  const { findings } = yield* explainUnitInSlices(view, question, { ofDay: [], lastEvents: [] });
  return findings.find(({ verdict }) => verdict === 'not-expected');
}
