import {
  childPath,
  childrenOf,
  findUnit,
  isWithin,
  leafName,
  parentPath,
  type PlacedUnit,
  requireUnit,
  type UnitPath,
  walkUnits,
  YakanError,
} from '@yakan/core-model';
import { buildUnit } from '@yakan/definition-parser';
import type { ServiceView } from '@yakan/scheduler';
import type { Selection } from '../operation/request-parts.ts';
import { unitExists } from './faults.ts';
import { selectBranches } from './selected-units.ts';
import type { TreeEdit } from './tree-edit.ts';

interface CopyRequest {
  readonly unit: UnitPath;
  readonly select?: Selection;
  readonly to: UnitPath;
  readonly into?: boolean;
  readonly move?: boolean;
  readonly mode?: string;
}

interface CopyPlan {
  readonly edits: TreeEdit[];
  readonly units: { readonly from: UnitPath; readonly to: UnitPath }[];
}

/** As with `cp`, a destination that exists is the new parent, and any other is the new name. Nothing is replaced. */
export function planCopy(
  view: ServiceView,
  { unit: operand, select, to, into, move, mode }: CopyRequest,
): CopyPlan {
  const sources = selectBranches(view, operand, select);
  const holder =
    into || sources.length > 1 ? requireUnit(view.definitions, to) : findUnit(view.definitions, to);
  if (holder && !('children' in holder)) throw unitExists(to);

  const taken = new Set<UnitPath>();
  const plan: CopyPlan = { edits: [], units: [] };
  for (const source of sources) {
    const path = holder ? childPath(to, source.unit.name) : to;
    if (taken.has(path) || findUnit(view.definitions, path)) throw unitExists(path);
    taken.add(path);
    plan.units.push({ from: source.path, to: path });
    plan.edits.push(...(move ? moved(source, path) : [copied(source, path)]));
    if (mode === undefined) continue;
    for (const below of walkUnits(source.unit, path)) {
      const rewritten = { ...below.unit.source, name: leafName(below.path), mode };
      plan.edits.push({ kind: 'rewrite', path: below.path, source: rewritten });
    }
  }
  return plan;
}

function copied({ unit }: PlacedUnit, path: UnitPath): TreeEdit {
  const copy = buildUnit({ ...unit.source, name: leafName(path) }, childrenOf(unit));
  return { kind: 'put', parent: parentPath(path), unit: copy };
}

function moved(source: PlacedUnit, path: UnitPath): TreeEdit[] {
  if (isWithin(path, source.path)) {
    throw new YakanError('bad-argument', {
      en: `${source.path} cannot be moved into itself.`,
      ja: `${source.path} を自身の配下には移動できません。`,
    });
  }
  return parentPath(path) === parentPath(source.path)
    ? [{ kind: 'rename', path: source.path, name: leafName(path) }]
    : [{ kind: 'remove', path: source.path }, copied(source, path)];
}
