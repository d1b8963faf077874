import { isDeepStrictEqual } from 'node:util';
import {
  childPath,
  childrenOf,
  EVERY_GROUP,
  findChild,
  findUnit,
  isWithin,
  ROOT_PATH,
  type Unit,
  type UnitPath,
} from '@yakan/core-model';
import type { Input, ServiceView } from '@yakan/scheduler';
import type { AuditScope, ChangedUnit, StoredAuditRecord } from '@yakan/store';
import { groupsToView, groupsWithin } from '../loop/unit-groups.ts';
import type { Manager } from '../manager.ts';
import { visibilityByService } from './guarded-service.ts';
import type { Rights } from './rights.ts';

/** Whose business a step is. It is stored with the record, since the units may be gone when that is read. */
export function auditScope(
  { definitions }: ServiceView,
  target: UnitPath | undefined,
  input: Input,
): AuditScope | undefined {
  if (target === undefined) return undefined;
  const changed = input.kind === 'define' ? changesOf(definitions, input.definitions, ROOT_PATH) : [];
  const named = findUnit(definitions, target);
  const groups = [
    ...(groupsToView(definitions, target) ?? (changed.length > 0 ? [] : [EVERY_GROUP])),
    ...(named ? groupsWithin(named) : []),
    ...changed.flatMap((unit) => unit.groups),
  ];
  return { groups: [...new Set(groups)], changed };
}

/** The job groups and root jobnets that differ. A job group does not differ by what it holds. */
function changesOf(before: Unit | undefined, after: Unit | undefined, path: UnitPath): ChangedUnit[] {
  const unit = after ?? before;
  if (!unit || before === after) return [];
  const isDeleted = after ? undefined : true;
  if (unit.kind !== 'job-group') return [{ path, groups: groupsWithin(unit), isDeleted }];
  const old = before?.kind === 'job-group' ? before : undefined;
  const names = new Set(
    [old, after].flatMap((each) => (each ? childrenOf(each).map(({ name }) => name) : [])),
  );
  return [
    ...(isDeepStrictEqual(ownSource(before), ownSource(after))
      ? []
      : [{ path, groups: [unit.source.resourceGroup], isDeleted }]),
    ...[...names].flatMap((name) =>
      changesOf(old && findChild(old, name), after && findChild(after, name), childPath(path, name)),
    ),
  ];
}

function ownSource(unit: Unit | undefined): object | undefined {
  return unit && { ...unit.source, parameters: unit.source.parameters.filter(({ key }) => key !== 'el') };
}

/**
 * What a caller is shown of an audit record, in a search for the records of `asked`. Users see their own records,
 * and those of units that they view with all inside. Of a change that reached further they see only which of
 * their units it changed. What concerns no unit, such as users and agents, is for administrators.
 */
export async function auditVisibility(
  call: { readonly manager: Manager; readonly rights: Rights },
  asked: UnitPath = ROOT_PATH,
): Promise<(record: StoredAuditRecord) => StoredAuditRecord | undefined> {
  const { rights } = call;
  if (rights.holds('administer', EVERY_GROUP)) return (record) => record;
  const visibilities = await visibilityByService(call);
  const views = (groups: readonly string[]): boolean => groups.every((group) => rights.holds('view', group));
  return (record) => {
    const { service, user, target, scope } = record;
    if (user === rights.user) return record;
    if (target === undefined) return undefined;
    if (views([EVERY_GROUP])) return record;
    const visibility = visibilities.get(service);
    if (!visibility) return undefined;
    // A unit must be theirs both then and now, since a name may pass from one group to another.
    const isWhole = scope
      ? views(scope.groups) && (!visibility.knows(target) || visibility.seesWhole(target))
      : visibility.seesWhole(target);
    if (isWhole) return record;
    const own = (scope?.changed ?? namedIn(record)).filter(
      ({ path, groups }) =>
        views(groups) && (visibility.knows(path) ? visibility.sees(path) : scope !== undefined),
    );
    if (!own.some(({ path }) => isWithin(path, asked) || isWithin(asked, path))) return undefined;
    const pathsOf = (isDeleted: boolean): UnitPath[] =>
      own.flatMap((unit) => ((unit.isDeleted ?? false) === isDeleted ? unit.path : []));
    return {
      ...record,
      target: visibility.sees(target) ? target : undefined,
      details: { units: pathsOf(false), deleted: pathsOf(true) },
    };
  };
}

/** A record of Yakan 0.1 has no scope, but one of defining or applying lists its units. */
function namedIn({ details }: StoredAuditRecord): ChangedUnit[] {
  const units: unknown[] = 'units' in details && Array.isArray(details.units) ? details.units : [];
  return units.flatMap((path) => (typeof path === 'string' ? { path, groups: [] } : []));
}
