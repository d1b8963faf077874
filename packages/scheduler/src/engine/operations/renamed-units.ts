import { isJobnet, type UnitPath } from '@yakan/core-model';
import type { FlowGraph, FlowNode } from '../../state/flow-graph.ts';

/** Keys that say when a job runs or how its end is judged, and not what it does. */
const INCIDENTAL_KEYS = new Set(
  'cm etm fd ha pr jd jdf wth tho abr rjs rje rec rei eun mm nmg ega uem'.split(' '),
);

/**
 * The units that an edit has renamed or moved, as old paths by new. A job that has gone and one that has come are
 * the same work if they agree in all keys that say what they do. A jobnet goes where its jobs went.
 */
export function renamedUnits(before: FlowGraph, after: FlowGraph): Map<UnitPath, UnitPath> {
  const onlyIn = (graph: FlowGraph, other: FlowGraph): FlowNode[] =>
    [...graph.values()].filter(({ path, unit }) => !isJobnet(unit) && !other.has(path));
  const renamed = new Map<UnitPath, UnitPath>();
  const taken = new Set<UnitPath>();
  const pair = (old: FlowNode | undefined, fresh: FlowNode | undefined): void => {
    if (!old || !fresh || after.has(old.path) || before.has(fresh.path)) return;
    if (taken.has(old.path) || renamed.has(fresh.path)) return;
    taken.add(old.path);
    renamed.set(fresh.path, old.path);
    pair(old.parent, fresh.parent);
  };

  // Among jobs that are alike, one that kept its name or its predecessors is the likelier match.
  const likenesses: ((node: FlowNode) => unknown)[] = [
    ({ unit }) => unit.name,
    ({ parent, inputs }) => [parent?.path, inputs.map(({ unit }) => unit.name)],
    () => null,
  ];
  for (const likeness of likenesses) {
    const keyOf = (node: FlowNode): string => JSON.stringify([keysOf(node), likeness(node)]);
    const gone = new Map<string, FlowNode[]>();
    for (const old of onlyIn(before, after).filter(({ path }) => !taken.has(path))) {
      const key = keyOf(old);
      gone.set(key, [...(gone.get(key) ?? []), old]);
    }
    for (const fresh of onlyIn(after, before).filter(({ path }) => !renamed.has(path)))
      pair(gone.get(keyOf(fresh))?.shift(), fresh);
  }
  return renamed;
}

function keysOf({ unit }: FlowNode): string[] {
  return unit.source.parameters
    .filter(({ key }) => !INCIDENTAL_KEYS.has(key))
    .map(({ key, value }) => `${key}=${value}`)
    .sort();
}
