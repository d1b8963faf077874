import {
  findUnit,
  hasEnded,
  isJobnet,
  type JobGroup,
  type Jobnet,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
import { candidatesFor } from '../engine/flow/paired-run.ts';
import { orderControlOf } from '../engine/flow/root-gates.ts';
import type { ServiceView } from '../state/service-view.ts';

/** A unit that cannot start before other units, which it names, have done their part. */
export interface Waiter {
  readonly path: UnitPath;
  readonly targets: readonly UnitPath[];
}

// Units never change, and every preview looks through all that are registered.
const known = new WeakMap<Jobnet, { readonly root: UnitPath; readonly waiters: readonly Waiter[] }>();

/** Those of a root jobnet as it is defined: by wait conditions, by connectors, and by its own order control. */
export function waitersOf(definitions: JobGroup, root: UnitPath): Waiter[] {
  const jobnet = findUnit(definitions, root);
  if (!jobnet || !isJobnet(jobnet)) return [];
  const connector = orderControlOf(definitions, root)?.connector;
  return [
    ...(connector === undefined ? [] : [{ path: root, targets: [connector] }]),
    ...waitersIn(jobnet, root),
  ];
}

export function targetRoots(definitions: JobGroup, { targets }: Waiter): UnitPath[] {
  return targets.flatMap((target) => candidatesFor(definitions, target).map(({ root }) => root));
}

/** These root jobnets, and all that their waits and connectors lead to, in any definition that they run by. */
export function rootsTiedTo(view: ServiceView, first: readonly UnitPath[]): UnitPath[] {
  const roots = new Set(first);
  for (const path of roots) {
    const open = view.runsOf(path).filter(({ root }) => !hasEnded(root.status));
    const others = new Set([
      ...open.map(({ execId }) => view.jobnetOf(execId)),
      ...(view.releases.get(path) ?? []).flatMap(({ jobnet }) => jobnet ?? []),
    ]);
    const waiters = [waitersOf(view.definitions, path), ...[...others].map((each) => waitersIn(each, path))];
    for (const waiter of waiters.flat())
      for (const root of targetRoots(view.definitions, waiter)) roots.add(root);
  }
  return [...roots];
}

function waitersIn(jobnet: Jobnet, root: UnitPath): readonly Waiter[] {
  const found = known.get(jobnet);
  if (found?.root === root) return found.waiters;
  const waiters = [...walkUnits(jobnet, root)].flatMap(({ path, unit }) => {
    const targets =
      unit.kind === 'connector' ? unit.target && [unit.target] : 'hold' in unit && unit.wait?.targets;
    return targets ? [{ path, targets }] : [];
  });
  known.set(jobnet, { root, waiters });
  return waiters;
}
