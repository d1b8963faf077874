import {
  EVERY_GROUP,
  findChild,
  findUnit,
  isJobnet,
  lineage,
  pathNames,
  ROOT_PATH,
  type Unit,
  type UnitPath,
} from '@yakan/core-model';
import type { ExecId, Input, ServiceView } from '@yakan/scheduler';
import { groupsWithin } from '../loop/unit-groups.ts';
import { checkDefinitionChange } from './check-definitions.ts';
import type { Need } from './needs.ts';
import type { Rights, UnitRight } from './rights.ts';
import { visibilityOf } from './visibility.ts';

/**
 * Refuses a step that touches a unit which the caller may not. It is asked in the turn of the step itself,
 * so wildcards, planning groups and generations are resolved, and nothing changes in between.
 */
export function checkInput(view: ServiceView, rights: Rights, need: Need, input: Input): void {
  if (rights.areUnlimited) return;
  const touch = (right: UnitRight, path: UnitPath, execId?: ExecId): void => {
    visibilityOf(view).require(path);
    for (const group of touchedGroups(view, path, execId)) rights.require(right, group, path);
  };
  switch (input.kind) {
    case 'define':
      return checkDefinitionChange(rights, view.definitions, input.definitions, ROOT_PATH);
    case 'book-release':
      visibilityOf(view).require(input.source);
      touch('edit', input.path);
      return checkRelease(view, rights, input.path, input.source);
    case 'cancel-release':
      return touch('edit', input.path);
    case 'register':
    case 'leave':
    case 'suspend':
    case 'resume':
      return touch('operate', input.path);
    case 'change-plan':
      return touch('operate', input.path, input.execId);
    case 'kill':
      return touch('operate', input.unit.path, input.unit.execId);
    case 'change-status':
      return touch(
        'operate',
        input.goOn ? view.run(input.unit.execId).path : input.unit.path,
        input.unit.execId,
      );
    // These reach other units of the run than the one named.
    case 'rerun':
    case 'interrupt':
      return touch('operate', view.run(input.unit.execId).path, input.unit.execId);
    default:
      // A step whose units are not known here is taken to touch them all.
      if (need === 'view' || need === 'edit' || need === 'operate')
        rights.require(need, EVERY_GROUP, input.kind);
  }
}

/** The resource groups of the unit, of all in it and of the jobnets around it: today, and as the run knows them. */
export function touchedGroups(view: ServiceView, path: UnitPath, execId: ExecId | undefined): string[] {
  const today = lineage(view.definitions, path)?.map(({ unit }) => unit);
  const lines = [today ?? []];
  if (execId !== undefined) {
    const names = pathNames(path.slice(view.run(execId).path.length));
    lines.push(lineBelow(view.jobnetOf(execId), names));
  }
  return lines.flatMap((line) =>
    line.flatMap((unit, depth) => {
      if (depth === line.length - 1) return groupsWithin(unit);
      return isJobnet(unit) ? [unit.source.resourceGroup] : [];
    }),
  );
}

function lineBelow(unit: Unit, [name, ...rest]: readonly string[]): Unit[] {
  const child = name === undefined ? undefined : findChild(unit, name);
  return [unit, ...(child ? lineBelow(child, rest) : [])];
}

/** A release puts the source in the jobnet's place, only later. */
function checkRelease({ definitions }: ServiceView, rights: Rights, path: UnitPath, source: UnitPath): void {
  const [before, after] = [findUnit(definitions, path), findUnit(definitions, source)];
  if (before && after) checkDefinitionChange(rights, before, after, path);
}
