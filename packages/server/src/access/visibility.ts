/**
 * What a caller may view. An operation's queries get a view that carries the caller's rights, and the
 * functions that select units ask it. The state behind it is whole: a jobnet's schedule and waits may
 * depend on units that the caller cannot see, and must come out the same for everybody.
 */
import {
  childPath,
  EVERY_GROUP,
  findUnit,
  type JobGroup,
  parentPath,
  type PlacedUnit,
  ROOT_PATH,
  type UnitPath,
} from '@yakan/core-model';
import { buildUnit, withoutChildren } from '@yakan/definition-parser';
import type { ServiceView } from '@yakan/scheduler';
import { groupsToView, groupsWithin } from '../loop/unit-groups.ts';
import type { Rights } from './rights.ts';

/** The rights of one caller against the definitions of one moment. It may be kept beyond its turn. */
export class Visibility {
  constructor(
    private readonly definitions: JobGroup,
    private readonly rights?: Rights,
    /** The units and execution ID that the request names, the main one first. */
    private readonly named: readonly string[] = [],
  ) {}

  knows(path: UnitPath): boolean {
    return groupsToView(this.definitions, path) !== undefined;
  }

  /** What no longer exists has no group to go by, so it is for those who view every group. */
  sees(path: UnitPath): boolean {
    return !this.rights || !this.hidden(groupsToView(this.definitions, path) ?? [EVERY_GROUP]);
  }

  /** The unit with all that is below it. */
  seesWhole(path: UnitPath): boolean {
    return this.sees(path) && !this.hidden(this.within(path));
  }

  /** A job group without the units in it that are hidden, and without its `el` lines for them. */
  narrow({ path, unit }: PlacedUnit): PlacedUnit {
    if (unit.kind !== 'job-group' || this.seesWhole(path)) return { path, unit };
    const seen = unit.children.filter(({ name }) => this.sees(childPath(path, name)));
    const others = unit.children.flatMap(({ name }) => (this.sees(childPath(path, name)) ? [] : name));
    return { path, unit: buildUnit(withoutChildren(unit.source, others), seen) };
  }

  /**
   * A name that means no unit is left for the operation to refuse. The refusal names only what the request
   * did, since the name of a unit that it led to is as hidden as the rest of that unit.
   */
  require(path: UnitPath): void {
    if (!this.rights) return;
    const subject = this.named.includes(path) ? path : (this.named[0] ?? this.seenAbove(path));
    for (const group of groupsToView(this.definitions, path) ?? [])
      this.rights.require('view', group, subject);
  }

  requireUnlessGroup(path: UnitPath): void {
    if (this.rights && findUnit(this.definitions, path)?.kind !== 'job-group') this.require(path);
  }

  requireWhole(path: UnitPath): void {
    this.require(path);
    for (const group of this.within(path)) this.rights?.require('view', group, path);
  }

  private seenAbove(path: UnitPath): UnitPath {
    return path === ROOT_PATH || this.sees(path) ? path : this.seenAbove(parentPath(path));
  }

  private within(path: UnitPath): readonly string[] {
    const unit = this.rights && findUnit(this.definitions, path);
    return unit ? groupsWithin(unit) : [];
  }

  private hidden(groups: readonly string[]): boolean {
    return groups.some((group) => this.rights?.holds('view', group) === false);
  }
}

const viewers = new WeakMap<ServiceView, { readonly rights: Rights; readonly named: readonly string[] }>();

export function viewedBy(rights: Rights, view: ServiceView, named: readonly string[] = []): ServiceView {
  if (!rights.holds('view', EVERY_GROUP)) viewers.set(view, { rights, named });
  return view;
}

/** The manager's own views, such as those of its timers, see everything. */
export function visibilityOf(view: ServiceView): Visibility {
  const viewer = viewers.get(view);
  return new Visibility(view.definitions, viewer?.rights, viewer?.named);
}
