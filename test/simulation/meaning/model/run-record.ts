import { FIRST_DAY, type Place, placesOf, type Root, withContents, withJobnets } from '../blueprint.ts';

/** What the model knows of one unit in one run. */
export interface UnitRecord {
  /**
   * `due` has still to run. A jobnet is `running` from its turn on, and its contents say how it went.
   * `passed` was not wanted when its turn came, and `excused` is a failure or a debt that an operator let go.
   */
  state: 'due' | 'running' | 'well' | 'warning' | 'failed' | 'passed' | 'excused';
  /** The attempt whose result counts. */
  attemptId?: string;
  hasEverRun?: boolean;
  /** An operator has given it a status, which stands in place of its own. */
  wasRelabelled?: boolean;
  /** A judgment job's verdict. */
  holds?: boolean;
  /** A running connector whose target has no run. */
  mayPass?: boolean;
  /** An operator told it to start, whatever became of its predecessors. */
  isForced?: boolean;
  /** An operator marked it as done although it never ran. */
  isDoneByHand?: boolean;
  /** It needs no running, but what comes before it does, so it lets nothing pass yet. */
  isEarly?: boolean;
  isLeftOut?: boolean;
  /** A jobnet that was killed or interrupted, which is a failure whatever its jobs did. */
  wasStopped?: boolean;
  /** How it stood when it was left out. */
  was?: UnitRecord['state'];
  isHeld?: boolean;
  /** It has been through its wait condition, which a rerun does not ask again. */
  hasWaited?: boolean;
  waitsOff?: string[];
}

/** One generation, as the model remembers it. Retention never deletes one of these. */
export class RunRecord {
  units = new Map<string, UnitRecord>();
  /** The execution date and the number within it, by which waits pair runs. */
  day: number;
  number: number;
  /** The execution date before any move. */
  firstDay: number;
  /** Absent while it has no plan. */
  at?: number;
  phase: 'pending' | 'started' | 'skipped' = 'pending';
  /** An operator or an edit took it away, as retention does not. */
  isRemoved = false;
  /** From its start, or from a rerun, it no longer follows edits. */
  keepsDefinition = false;
  /** It was skipped while the clock was too far on. */
  isToComeBack = false;
  /** On a run that watches a start condition. */
  monitoring?: { files: number; isOver: boolean };

  constructor(
    readonly execId: string,
    readonly path: string,
    /** The definition that it goes by. */
    public root: Root,
    readonly method: string,
    /** What it is the run of: a jobnet's date, or one request for an extra run. */
    readonly occurrence: string,
    /** The run whose start condition triggers it. */
    readonly monitor?: RunRecord,
  ) {}

  get isExtra(): boolean {
    return this.occurrence.includes('@');
  }

  get places(): Map<string, Place> {
    return placesOf(this.root);
  }

  unit(path: string): UnitRecord {
    if (!this.units.has(path)) this.units.set(path, { state: 'due' });
    return this.units.get(path);
  }

  /** A job that was renamed is still the same work. */
  takeDefinition(root: Root): void {
    if (root === this.root) return;
    const workOf = ({ part }: Place): string => part.firstName ?? part.name;
    const known = new Map([...this.places.values()].map((place) => [workOf(place), this.unit(place.path)]));
    this.root = root;
    this.units = new Map(
      [...this.places.values()].map((place) => [place.path, known.get(workOf(place)) ?? { state: 'due' }]),
    );
  }

  /** By an operator, or by a nested jobnet's own rule, which only the runs that the root's rule gives go by. */
  isLeftOut(place: Place): boolean {
    const hasRule =
      place.part.kind === 'jobnet' && withJobnets(place).some(({ part }) => part.runsEveryOtherDay);
    const { isExtra, firstDay } = this.monitor ?? this;
    return this.unit(place.path).isLeftOut || (hasRule && !isExtra && (firstDay - FIRST_DAY) % 2 === 1);
  }

  /** A jobnet that is left out runs all the same if an operator reruns something in it. */
  private isExcused(place: Place): boolean {
    const { state } = this.unit(place.path);
    return state === 'excused' || (state !== 'running' && this.isLeftOut(place));
  }

  /** The first job, this one or within it, that has neither run well nor been left out. */
  owed(place: Place): Place | undefined {
    if (place.part.kind === 'jobnet') {
      for (const child of place.children) {
        const owed = child.part.isRecovery ? undefined : this.owed(child);
        if (owed) return owed;
      }
      return undefined;
    }
    const { state, mayPass } = this.unit(place.path);
    if (state === 'due') return withJobnets(place).some((each) => this.isExcused(each)) ? undefined : place;
    return state === 'failed' || (state === 'running' && !mayPass) ? place : undefined;
  }

  hasHadTurn({ path }: Place): boolean {
    const { state, isEarly } = this.unit(path);
    return state !== 'due' && !isEarly;
  }

  /** What keeps those who follow the unit, or wait for it, from going on. */
  unfinished(place: Place): Place | undefined {
    return this.owed(place) ?? (this.hasHadTurn(place) ? undefined : place);
  }

  /** What stands in the unit's way. A recovery job needs a failure or an unfinished jobnet, and any other unit a good end. */
  obstacle(place: Place): Place | undefined {
    if (this.unit(place.path).isForced) return undefined;
    if (place.parent && !this.hasHadTurn(place.parent)) return place.parent;
    const hasFailed = (each: Place): boolean =>
      withContents(each).some(
        ({ path, part }) =>
          !part.isRecovery &&
          (this.unit(path).state === 'failed' ||
            this.unit(path).wasStopped ||
            (path !== each.path && this.unit(path).state === 'due' && this.hasHadTurn(each))),
      );
    if (place.part.isRecovery) return place.before.find((each) => !hasFailed(each));
    return place.before.map((each) => this.unfinished(each)).find(Boolean);
  }

  /** Whether it is a dependent job whose judgment does not hold. */
  isUnwanted({ part, path, before }: Place): boolean {
    return part.isDependent && !this.unit(path).isForced && !this.unit(before[0].path).holds;
  }

  /** Gives their turn to the units that need no running, as far as their predecessors allow. */
  passOver(): void {
    for (const place of this.places.values()) {
      const unit = this.unit(place.path);
      if (!place.parent || this.hasHadTurn(place) || this.obstacle(place)) continue;
      unit.isEarly = false;
      if (unit.state !== 'due') continue;
      if (!this.owed(place) || this.isUnwanted(place)) unit.state = 'passed';
    }
  }

  /** A failure within it no longer counts. */
  leaveOut(place: Place): void {
    this.unit(place.path).isLeftOut = true;
    for (const { path } of withContents(place)) this.unit(path).wasRelabelled = true;
    for (const { path } of withContents(place)) {
      const unit = this.unit(path);
      if (unit.state === 'failed' || (unit.state === 'running' && path === place.path))
        Object.assign(unit, { state: 'excused', was: unit.state });
    }
  }

  dependentsOf(judgment: Place): Place[] {
    return (
      judgment.parent?.children.filter(({ part, before }) => part.isDependent && before[0] === judgment) ?? []
    );
  }

  takeBackIn(place: Place): void {
    this.unit(place.path).isLeftOut = false;
    for (const { path } of [...withContents(place), ...this.dependentsOf(place)]) {
      const unit = this.unit(path);
      if (unit.isLeftOut) continue;
      const isInLeftOut = withJobnets(place.parent).some((each) => this.unit(each.path).isLeftOut);
      if (isInLeftOut && unit.state === 'excused') continue;
      if (unit.state === 'passed') unit.state = 'due';
      if (unit.state === 'excused') unit.state = unit.was ?? 'passed';
      // A job that was left out while it ran has lost that attempt, and is owed.
      if (unit.state === 'running' && !unit.attemptId && this.places.get(path).part.kind === 'job')
        unit.state = 'due';
    }
  }

  /** All that comes after these units, or after the jobnets that hold them. */
  downstream(from: readonly Place[]): Place[] {
    const passed = new Set(from.flatMap(withJobnets));
    const found: Place[] = [];
    for (const place of this.places.values()) {
      if (!place.before.some((each) => passed.has(each)) && !found.includes(place.parent)) continue;
      passed.add(place);
      found.push(place);
    }
    return found;
  }

  /** Takes on what an operator has changed for another run. */
  inherit(from: Pick<RunRecord, 'units'>): void {
    for (const [path, { isLeftOut, waitsOff }] of from.units) {
      if (!this.places.has(path)) continue;
      const unit = this.unit(path);
      unit.isLeftOut ||= isLeftOut;
      unit.waitsOff ??= waitsOff;
    }
  }
}
