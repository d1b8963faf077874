import {
  atOnce,
  childPath,
  childrenOf,
  type JobGroup,
  type PatternDialect,
  ROOT_PATH,
  sliceEvery,
  type Slices,
  type Unit,
  type UnitPath,
} from '@yakan/core-model';
import { checkChildren } from '../check/check-children.ts';
import { checkHeader } from '../check/check-header.ts';
import { checkPatterns } from '../check/check-patterns.ts';
import { checkPlacement } from '../check/check-placement.ts';
import { checkRunnable } from '../check/check-runnable.ts';
import { type Placement, TOP_LEVEL } from '../check/placement.ts';
import type { UnitCheck } from '../check/unit-check.ts';
import { excerpt, type Fault, SEVERITIES, type UnitDiagnostic } from '../diagnostic.ts';
import { UnitValues } from '../keys/unit-values.ts';
import { checkKind } from '../kinds/kind-table.ts';
import { DEFINITION_LIMITS } from '../limits.ts';
import { checkParameters } from './check-parameters.ts';

export const UNITS_A_SLICE = 500;

const CHECKS = [
  checkHeader,
  checkPlacement,
  checkParameters,
  checkKind,
  checkPatterns,
  checkChildren,
  checkRunnable,
];

export const TOO_MANY_FINDINGS: Fault = {
  code: 'too-many-errors',
  message: {
    en: `There are more than ${DEFINITION_LIMITS.findings} errors and warnings. The rest are not reported.`,
    ja: `エラーと警告が ${DEFINITION_LIMITS.findings} 件を超えました。以降は報告しません。`,
  },
};

export interface UnitFault {
  readonly fault: Fault;
  readonly unit: Unit;
  readonly path: UnitPath;
  /** The index of the parameter at fault. */
  readonly parameter?: number;
}

/**
 * Every check of a definition file, for a unit and all below it that were built or edited in another way.
 * Without a placement, the unit is `/` itself or goes directly under it.
 */
export function checkUnit(
  unit: Unit,
  placement?: Placement,
  patternDialect?: PatternDialect,
): UnitDiagnostic[] {
  const isRoot = !placement && unit.kind === 'job-group' && unit.name === '';
  return (
    isRoot
      ? rootGroupFaults(unit)
      : atOnce(findFaults([unit], placement ?? TOP_LEVEL, childrenOf, { patternDialect }))
  ).map(locateByPath);
}

/** The same for one unit whose own lines or list of children changed. What is below it is left out. */
export function checkUnitAlone(
  unit: Unit,
  placement?: Placement,
  patternDialect?: PatternDialect,
): UnitDiagnostic[] {
  if (!placement) return checkUnit(unit, undefined, patternDialect);
  return atOnce(findFaults([unit], placement, childrenOf, { alone: true, patternDialect })).map(locateByPath);
}

/** The job group `/` has no name, no parent and no `el` lines, so only its calendar is checked. */
function rootGroupFaults(root: JobGroup): UnitFault[] {
  const faults: UnitFault[] = [];
  const check: UnitCheck = {
    unit: root,
    values: new UnitValues(root.source),
    path: ROOT_PATH,
    ancestors: [],
    children: [],
    sibling: () => undefined,
    report: (fault, parameter) => faults.push({ fault, unit: root, path: ROOT_PATH, parameter }),
  };
  checkParameters(check);
  checkKind(check);
  return faults;
}

function locateByPath({ fault, unit, path, parameter }: UnitFault): UnitDiagnostic {
  return {
    path,
    key: unit.source.parameters[parameter ?? -1]?.key,
    severity: SEVERITIES[fault.code],
    ...fault,
  };
}

interface CheckOptions {
  /** Leaves out what is below the units. */
  readonly alone?: boolean;
  readonly patternDialect?: PatternDialect;
}

/** Checks sibling units and all below them. */
export function* findFaults(
  units: readonly Unit[],
  placement: Placement,
  writtenChildren: (unit: Unit) => readonly Unit[],
  { alone = false, patternDialect }: CheckOptions = {},
): Slices<UnitFault[]> {
  const faults: UnitFault[] = [];
  const isSliceFull = sliceEvery(UNITS_A_SLICE);
  function* visit(siblings: readonly Unit[], { parent, ancestors, existing }: Placement): Slices<void> {
    const byName = new Map(siblings.toReversed().map((unit) => [unit.name, unit]));
    const sibling = (name: string): Unit | undefined => byName.get(name) ?? existing?.(name);
    for (const unit of siblings) {
      if (isSliceFull()) yield;
      // A name far too long is an error already, and must not be copied into every path below it.
      const path = childPath(parent, excerpt(unit.name));
      const children = writtenChildren(unit);
      const report: UnitCheck['report'] = (fault, parameter) => {
        const room = DEFINITION_LIMITS.findings - faults.length;
        if (room >= 0) faults.push({ fault: room > 0 ? fault : TOO_MANY_FINDINGS, unit, path, parameter });
      };
      if (byName.get(unit.name) !== unit) report(duplicateUnit(path));

      const values = new UnitValues(unit.source);
      const check = { unit, values, path, ancestors, children, sibling, patternDialect, report };
      for (const run of CHECKS) run(check);
      if (children.length > 0 && !alone)
        yield* visit(children, { parent: path, ancestors: [...ancestors, unit.kind] });
    }
  }
  yield* visit(units, placement);
  return faults;
}

function duplicateUnit(path: UnitPath): Fault {
  return {
    code: 'duplicate-unit',
    message: { en: `${path} is defined more than once.`, ja: `${path} が重複して定義されています。` },
    hint: {
      en: 'Units with the same parent need different names.',
      ja: '同じ階層のユニットには別の名前を付けてください。',
    },
  };
}
