import {
  childPath,
  childrenOf,
  findUnit,
  hasEnded,
  isWithin,
  leafName,
  parentPath,
  ROOT_PATH,
  type Unit,
  type UnitPath,
  type UnitSource,
  walkUnits,
  YakanError,
} from '@yakan/core-model';
import { buildUnit, quoteValue } from '@yakan/definition-parser';
import { isPending, type ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { visibilityOf } from '../access/visibility.ts';
import { unitPath } from '../operation/request-parts.ts';
import { referenceOf } from './lost-references.ts';
import { type FilePlan, planFiles, type pruning } from './plan-files.ts';
import type { TreeEdit } from './tree-edit.ts';

/** The unit whose text the file is. Under another name it is renamed, or with `copy` left beside the new one. */
export const editOf = z.strictObject({ unit: unitPath, copy: z.boolean().default(false) });

export interface TextPlan extends FilePlan {
  readonly renamed?: { readonly from: UnitPath; readonly to: UnitPath };
}

interface TextRequest {
  readonly parent: UnitPath;
  readonly prune: z.output<typeof pruning>;
  readonly editOf?: z.output<typeof editOf>;
}

/** As `planFiles`, but the edited text of one unit may rename it, and never replaces another. */
export function planText(view: ServiceView, units: readonly Unit[], request: TextRequest): TextPlan {
  const { parent, prune, editOf: edited } = request;
  if (!edited) return planFiles(view, parent, units, prune);
  const from = edited.unit;
  if (from === ROOT_PATH || parentPath(from) !== parent) throw notAChild(from, parent);
  const paths = units.map(({ name }) => childPath(parent, name));
  const taken = paths.find((path) => path !== from && findUnit(view.definitions, path));
  if (taken) throw clash(from, taken);

  const [unit, ...others] = units;
  if (!unit || edited.copy || paths.includes(from)) return planFiles(view, parent, units, prune);
  const to = childPath(parent, unit.name);
  visibilityOf(view).requireWhole(from);
  requireNotAwaited(view, from);
  const edits: TreeEdit[] = [
    ...mendedReferences(view, from, to),
    { kind: 'rename', path: from, name: unit.name },
    { kind: 'put', parent, unit: withReferencesMoved(unit, from, to) },
    ...others.map((each) => ({ kind: 'put' as const, parent, unit: each, checked: true })),
  ];
  return { edits, kept: [], renamed: { from, to } };
}

/** Wait conditions, connectors and calendars name a unit in full, from anywhere. */
function mendedReferences(view: ServiceView, from: UnitPath, to: UnitPath): TreeEdit[] {
  const visibility = visibilityOf(view);
  return [...walkUnits(view.definitions, ROOT_PATH)].flatMap(({ path, unit }) => {
    if (isWithin(path, from) || !refersTo(unit, from)) return [];
    if (visibility.sees(path)) return { kind: 'rewrite', path, source: movedSource(unit, from, to) };
    throw new YakanError('not-permitted', {
      en: `${from} cannot be renamed, because a unit that you may not view refers to it.`,
      ja: `参照権限のないユニットから参照されているため、${from} の名前は変更できません。`,
    });
  });
}

function refersTo(unit: Unit, path: UnitPath): boolean {
  return unit.source.parameters.some((line) => {
    const target = referenceOf(unit, line);
    return target !== undefined && isWithin(target, path);
  });
}

function movedSource(unit: Unit, from: UnitPath, to: UnitPath): UnitSource {
  const parameters = unit.source.parameters.map((line) => {
    const target = referenceOf(unit, line);
    if (target === undefined || !isWithin(target, from)) return line;
    const moved = to + target.slice(from.length);
    return { key: line.key, value: line.value.startsWith('"') ? quoteValue(moved) : moved };
  });
  return { ...unit.source, parameters };
}

function withReferencesMoved(unit: Unit, from: UnitPath, to: UnitPath): Unit {
  const children = childrenOf(unit).map((child) => withReferencesMoved(child, from, to));
  return buildUnit(movedSource(unit, from, to), children);
}

/** A run keeps the definition that it started with, so it would go on waiting for the old name. */
function requireNotAwaited(view: ServiceView, path: UnitPath): void {
  for (const run of view.runs.values()) {
    if (isPending(run) || hasEnded(run.root.status)) continue;
    const units = [...walkUnits(view.jobnetOf(run.execId), run.path)];
    if (!units.some(({ unit }) => refersTo(unit, path))) continue;
    const name = visibilityOf(view).sees(run.path) ? `${run.path} (${run.execId})` : run.execId;
    throw new YakanError(
      'wrong-state',
      {
        en: `${path} cannot be renamed now, because the running ${name} refers to it as ${leafName(path)}.`,
        ja: `実行中の ${name} が ${leafName(path)} の名前で参照しているため、いまは ${path} の名前を変更できません。`,
      },
      { en: 'Rename it once that run has ended.', ja: 'その世代の終了後に変更してください。' },
    );
  }
}

function clash(edited: UnitPath, taken: UnitPath): YakanError {
  return new YakanError(
    'unit-exists',
    {
      en: `${taken} exists already, and the text of ${edited} would replace it.`,
      ja: `${taken} はすでに存在するため、${edited} のテキストで上書きされてしまいます。`,
    },
    { en: 'Choose another name.', ja: '別の名前を指定してください。' },
  );
}

function notAChild(unit: UnitPath, parent: UnitPath): YakanError {
  return new YakanError('bad-argument', {
    en: `editOf names ${unit}, which is not directly in ${parent}.`,
    ja: `editOf の ${unit} は ${parent} の直下にありません。`,
  });
}
