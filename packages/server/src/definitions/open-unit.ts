import {
  childPath,
  childrenOf,
  isJobnet,
  messageKey,
  type PatternDialect,
  ROOT_PATH,
  type Unit,
  unitNotFound,
  type UnitPath,
  type UnitSource,
} from '@yakan/core-model';
import {
  buildUnit,
  checkUnit,
  checkUnitAlone,
  type Placement,
  setParameter,
  type UnitDiagnostic,
  withChildRenamed,
  withChildren,
  withoutChildren,
} from '@yakan/definition-parser';

/**
 * A unit while it is being edited. Only the units on the way to an edit are opened, and each is rebuilt
 * and checked once however many edits it takes. All others are shared with the old tree.
 */
export class OpenUnit {
  source: UnitSource;
  private children: Map<string, Unit>;
  private readonly opened = new Map<string, OpenUnit>();
  private readonly added = new Map<string, Unit>();
  private readonly unchecked = new Set<string>();
  private readonly removed: string[] = [];

  constructor(
    private readonly before: Unit,
    private readonly path: UnitPath,
  ) {
    this.source = before.source;
    this.children = new Map(childrenOf(before).map((child) => [child.name, child]));
  }

  open(name: string): OpenUnit {
    const child = this.opened.get(name) ?? new OpenUnit(this.require(name), childPath(this.path, name));
    this.opened.set(name, child);
    return child;
  }

  put(unit: Unit, checked = false): void {
    this.children.set(unit.name, unit);
    this.opened.delete(unit.name);
    this.added.set(unit.name, unit);
    if (!checked) this.unchecked.add(unit.name);
  }

  remove(name: string): void {
    this.require(name);
    for (const names of [this.children, this.opened, this.added]) names.delete(name);
    this.removed.push(name);
  }

  rename(oldName: string, name: string): void {
    const old = this.require(oldName);
    const renamed = buildUnit({ ...old.source, name }, childrenOf(old));
    const siblings = [...this.children.values()].map((child) => (child === old ? renamed : child));
    this.children = new Map(siblings.map((child) => [child.name, child]));
    this.unchecked.add(name);
    this.source = withChildRenamed(this.source, oldName, name);
    for (const sibling of siblings) {
      if (!isJobnet(sibling) || sibling.schedule.exclusiveJobnet !== oldName) continue;
      const excluded = this.open(sibling.name);
      excluded.source = setParameter(excluded.source, 'ejn', name);
    }
  }

  /** The edited unit. The faults that the edits brought are added to `faults`. `/` has no placement. */
  close(faults: UnitDiagnostic[], dialect: PatternDialect | undefined, placement?: Placement): Unit {
    const ancestors = [...(placement?.ancestors ?? []), this.before.kind];
    const below: Placement = { parent: this.path, ancestors, existing: (name) => this.children.get(name) };
    const children = [...this.children].map(
      ([name, child]) => this.opened.get(name)?.close(faults, dialect, below) ?? child,
    );
    const removed = new Set<string | undefined>(this.removed);
    for (const child of children) {
      if (this.unchecked.has(child.name)) {
        for (const fault of checkUnit(child, below, dialect)) faults.push(fault);
      } else if (isJobnet(child) && removed.has(child.schedule.exclusiveJobnet)) {
        faults.push(...checkUnitAlone(child, below).filter(({ key }) => key === 'ejn'));
      }
    }
    const unit = buildUnit(this.listingChildren(), children);
    if (this.source !== this.before.source || this.added.size + this.removed.length > 0) {
      const known = new Set(
        checkUnitAlone(this.before, placement, dialect).map(({ message }) => messageKey(message)),
      );
      for (const fault of checkUnitAlone(unit, placement, dialect))
        if (!known.has(messageKey(fault.message))) faults.push(fault);
    }
    return unit;
  }

  /** `/` is never printed, so it needs no `el` lines. */
  private listingChildren(): UnitSource {
    if (this.path === ROOT_PATH) return this.source;
    const pruned = this.removed.length > 0 ? withoutChildren(this.source, this.removed) : this.source;
    return this.added.size > 0 ? withChildren(pruned, [...this.added.values()]) : pruned;
  }

  private require(name: string): Unit {
    const child = this.children.get(name);
    if (!child) throw unitNotFound(childPath(this.path, name));
    return child;
  }
}
