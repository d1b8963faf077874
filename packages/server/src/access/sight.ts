/**
 * What a caller may view. An operation's queries get a view that carries the caller's rights, and the
 * functions that select units ask it. The state behind it is whole: a jobnet's schedule and waits may
 * depend on units that the caller cannot see, and must come out the same for everybody.
 */
import { EVERY_GROUP, findUnit, type JobGroup, type UnitPath } from '@yakan/core-model';
import type { ServiceView } from '@yakan/scheduler';
import type { Rights } from './rights.ts';
import { groupsToView, groupsWithin } from './unit-groups.ts';

/** The rights of one caller against the definitions of one moment. It may be kept beyond its turn. */
export class Sight {
  constructor(
    private readonly definitions: JobGroup,
    private readonly rights?: Rights,
  ) {}

  /** What no longer exists has no group to go by, so it is for those who view every group. */
  sees(path: UnitPath): boolean {
    return !this.rights || !this.hidden(groupsToView(this.definitions, path) ?? [EVERY_GROUP]);
  }

  /** The unit with all that is below it. */
  seesWhole(path: UnitPath): boolean {
    return this.sees(path) && !this.hidden(this.within(path));
  }

  /** A name that means no unit is left for the operation to refuse. */
  require(path: UnitPath): void {
    if (!this.rights) return;
    for (const group of groupsToView(this.definitions, path) ?? []) this.rights.require('view', group, path);
  }

  requireUnlessGroup(path: UnitPath): void {
    if (this.rights && findUnit(this.definitions, path)?.kind !== 'job-group') this.require(path);
  }

  requireWhole(path: UnitPath): void {
    this.require(path);
    for (const group of this.within(path)) this.rights?.require('view', group, path);
  }

  private within(path: UnitPath): readonly string[] {
    const unit = this.rights && findUnit(this.definitions, path);
    return unit ? groupsWithin(unit) : [];
  }

  private hidden(groups: readonly string[]): boolean {
    return groups.some((group) => this.rights?.holds('view', group) === false);
  }
}

const viewers = new WeakMap<ServiceView, Rights>();

export function viewedBy(rights: Rights, view: ServiceView): ServiceView {
  if (!rights.holds('view', EVERY_GROUP)) viewers.set(view, rights);
  return view;
}

/** The manager's own views, such as those of its timers, see everything. */
export function sightOf(view: ServiceView): Sight {
  return new Sight(view.definitions, viewers.get(view));
}
