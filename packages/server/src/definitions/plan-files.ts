import {
  childPath,
  childrenOf,
  findChild,
  requireUnit,
  rootJobnetPath,
  type Unit,
  type UnitPath,
  YakanError,
} from '@yakan/core-model';
import { sameSource, withChildren } from '@yakan/definition-parser';
import type { ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { visibilityOf } from '../access/visibility.ts';
import type { TreeEdit } from './tree-edit.ts';

/** What becomes of units that the files lack: kept; deleted from the files' job groups; or from the parent too. */
export const pruning = z.enum(['none', 'within', 'all']);

export interface FilePlan {
  readonly edits: TreeEdit[];
  /** Only in the service, and left there. */
  readonly kept: { readonly path: UnitPath; readonly type: string; readonly prunedBy: 'within' | 'all' }[];
}

/**
 * The fewest edits that give the service these units. Job groups are merged. A jobnet is taken whole, since
 * a job that stayed behind without its relations would start at once.
 */
export function planFiles(
  view: ServiceView,
  top: UnitPath,
  units: readonly Unit[],
  prune: z.output<typeof pruning>,
): FilePlan {
  const visibility = visibilityOf(view);
  const plan: FilePlan = { edits: [], kept: [] };
  const merge = (
    parent: UnitPath,
    existing: Unit,
    wanted: readonly Unit[],
    level: 'within' | 'all',
  ): void => {
    const names = new Set(wanted.map(({ name }) => name));
    const prunes = prune === 'all' || prune === level;
    for (const { name, type } of childrenOf(existing).filter((child) => !names.has(child.name))) {
      const path = childPath(parent, name);
      if (prunes) {
        visibility.requireWhole(path);
        plan.edits.push({ kind: 'remove', path });
      } else if (visibility.sees(path)) plan.kept.push({ path, type, prunedBy: level });
    }
    for (const unit of wanted) {
      const path = childPath(parent, unit.name);
      const old = findChild(existing, unit.name);
      if (old?.kind === 'job-group' && unit.kind === 'job-group') {
        visibility.require(path);
        const staying = prune === 'none' ? old.children.filter(({ name }) => !findChild(unit, name)) : [];
        const source = withChildren(unit.source, [...unit.children, ...staying]);
        if (![unit.source, source].some((each) => sameSource(each, old.source)))
          plan.edits.push({ kind: 'rewrite', path, source });
        merge(path, old, unit.children, 'within');
        continue;
      }
      visibility.requireWhole(path);
      if (old?.kind === 'job-group' && old.children.length > 0 && prune === 'none') throw wouldEmpty(path);
      if (!old || !sameTree(old, unit)) plan.edits.push({ kind: 'put', parent, unit, checked: true });
    }
  };
  if (rootJobnetPath(view.definitions, top) !== undefined) visibility.require(top);
  merge(top, requireUnit(view.definitions, top), units, 'all');
  return plan;
}

function sameTree(a: Unit, b: Unit): boolean {
  const [first, second] = [childrenOf(a), childrenOf(b)];
  return (
    sameSource(a.source, b.source) &&
    first.length === second.length &&
    first.every((child, at) => second[at] && sameTree(child, second[at]))
  );
}

function wouldEmpty(path: UnitPath): YakanError {
  return new YakanError(
    'unit-exists',
    {
      en: `${path} is a job group in the service and not in the files, so all that it holds would be deleted.`,
      ja: `${path} はサービスではジョブグループですが、ファイルでは別の種別のため、配下のユニットがすべて削除されます。`,
    },
    { en: 'Give --prune if that is meant.', ja: '削除してよい場合は --prune を指定してください。' },
  );
}
