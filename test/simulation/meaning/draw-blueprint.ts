import type { Dice } from '../world/dice.ts';
import { type Blueprint, FIRST_DAY, type Part, pathOf, placesOf, type Root } from './blueprint.ts';

/** Some have passed when the story begins at 09:00, and some lie in the night after their date. */
export const START_TIMES = [8, 10, 20, 21, 23, 26].map((hours) => hours * 60);

/** One to three root jobnets. Each waits only for those before it, so no waits form a loop. */
export function drawBlueprint(dice: Dice): Blueprint {
  const roots: Root[] = [];
  for (const name of ['A', 'B', 'C'].slice(0, dice.pick([1, 2, 2, 2, 3])))
    roots.push(drawRoot(dice, name, roots));
  return { roots, closedDays: dice.chance(0.3) ? [FIRST_DAY + dice.between(0, 3)] : [] };
}

function drawRoot(dice: Dice, name: string, earlier: Root[]): Root {
  let count = 0;
  const part = (kind: Part['kind'], after: string[], more: Partial<Part> = {}): Part => ({
    name: `${more.isRecovery ? 'rec' : { job: 'j', jobnet: 'net', judgment: 'if', connector: 'con' }[kind]}${++count}`,
    kind,
    after,
    children: [],
    ...more,
  });

  function drawChildren(depth: number): Part[] {
    const parts: Part[] = [];
    for (let left = dice.between(1, depth === 0 ? 4 : 2); left > 0; left--) {
      const ordinary = parts.filter(({ isRecovery, isDependent }) => !isRecovery && !isDependent);
      const after = ordinary
        .filter((each) => dice.chance(each === ordinary.at(-1) ? 0.8 : 0.2))
        .map((each) => each.name);
      const added =
        depth < 2 && dice.chance(0.22)
          ? part('jobnet', after, { children: drawChildren(depth + 1), runsEveryOtherDay: dice.chance(0.2) })
          : part('job', after, { isRetried: dice.chance(0.06) });
      added.isHeld = dice.chance(0.03);
      parts.push(added);
      if (dice.chance(0.15)) parts.push(part('job', [added.name], { isRecovery: true }));
      if (added.kind !== 'job' || !dice.chance(0.12)) continue;
      const judgment = part('judgment', [added.name]);
      parts.push(judgment, part('job', [judgment.name], { isDependent: true }));
    }
    return parts;
  }

  const root: Root = {
    name,
    kind: 'jobnet',
    after: [],
    children: drawChildren(0),
    rule: {
      firstDay: FIRST_DAY + dice.pick([0, 0, 0, 1]),
      everyDays: dice.pick([1, 1, 1, 2, 7]),
      minutes: dice.pick(START_TIMES),
      onClosedDay: dice.pick(['ca', 'ca', 'no', 'af']),
    },
    condition: dice.chance(0.2) ? { files: dice.between(1, 3), minutes: dice.pick([120, 600]) } : undefined,
    isInUtc: dice.chance(0.08),
    keys: dice.pick([[], [], [], [], ['ms=mlt'], ['ms=mlt', 'mp=y'], ['cd=un'], ['ha=a']]),
  };

  const free = earlier.filter(({ condition, connector }) => !condition && !connector);
  if (!root.condition && free.length > 0 && dice.chance(0.3)) {
    const target = dice.pick(free);
    const connector = part('connector', [], { target: pathOf(target) });
    target.connector = { path: `${pathOf(root)}/${connector.name}`, isSynchronous: dice.chance(0.3) };
    root.children[0].after.push(connector.name);
    root.children.unshift(connector);
  }

  const canWait = ({ kind, isDependent }: Part): boolean =>
    (kind === 'job' || kind === 'jobnet') && !isDependent;
  const targets = earlier
    .flatMap((each) => [...placesOf(each).values()])
    .filter(({ part: each }) => canWait(each) && !each.isRecovery);
  if (targets.length > 0 && dice.chance(0.7)) {
    const drawTarget = (): string =>
      dice.chance(0.6) ? pathOf(dice.pick(earlier)) : dice.pick(targets).path;
    (dice.chance(0.5) ? root : dice.pick(root.children.filter(canWait))).wait = {
      targets: [...new Set(dice.chance(0.25) ? [drawTarget(), drawTarget()] : [drawTarget()])],
      needsAll: dice.chance(0.7),
      startsWithoutRun: dice.chance(0.2),
    };
  }
  return root;
}
