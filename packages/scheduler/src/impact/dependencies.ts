import {
  childPath,
  childrenOf,
  findUnit,
  isJobnet,
  type JobGroup,
  type OtherService,
  type PlacedUnit,
  resolvePath,
  ROOT_PATH,
  rootJobnetPaths,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
import { candidatesFor } from '../engine/flow/paired-run.ts';
import { orderControlOf } from '../engine/flow/root-gates.ts';
import { flowGraph } from '../state/flow-graph.ts';

export type Tie = 'relation' | 'nesting' | 'start-condition' | 'wait-condition' | 'connector' | 'event';

/** A jobnet's start comes before its units and its end after them, so the two have different neighbours. */
export interface Moment {
  readonly path: UnitPath;
  readonly at: 'start' | 'end';
}

/** `to` cannot come before `from`. A unit's own start and end are tied by nothing. */
export interface Dependency {
  readonly from: Moment;
  readonly to: Moment;
  readonly tie?: Tie;
}

/** A tie whose other end is not in the definitions at hand, or need not be. */
export interface OpenEnd {
  readonly path: UnitPath;
  readonly tie: Tie;
  /** `[host:][service:]name`, or the ID of a JP1 event: `*` for any. */
  readonly target: string;
}

const start = (path: UnitPath): Moment => ({ path, at: 'start' });
const end = (path: UnitPath): Moment => ({ path, at: 'end' });

/** Every dependency that definitions state, resolved as the engine resolves it. */
export class Dependencies {
  readonly all: Dependency[] = [];
  readonly openEnds: OpenEnd[] = [];
  private readonly senders = new Map<number | undefined, UnitPath[]>();

  constructor(private readonly root: JobGroup) {
    const units = [...walkUnits(root, ROOT_PATH)];
    for (const { path, unit } of units) {
      if (unit.kind !== 'event-sending-job') continue;
      const paths = this.senders.get(unit.eventId) ?? [];
      this.senders.set(unit.eventId, paths);
      paths.push(path);
    }
    const roots = new Set(rootJobnetPaths(root, ROOT_PATH));
    for (const placed of units) {
      if (roots.has(placed.path)) this.addFlow(placed);
      this.addTies(placed);
    }
  }

  private add(from: Moment, to: Moment, tie?: Tie): void {
    this.all.push({ from, to, tie });
  }

  private addFlow({ path: rootPath, unit: jobnet }: PlacedUnit): void {
    if (!isJobnet(jobnet)) return;
    for (const { path, parent, predecessors } of flowGraph(jobnet, rootPath).values()) {
      this.add(start(path), end(path));
      for (const predecessor of predecessors) this.add(end(predecessor.path), start(path), 'relation');
      if (!parent) continue;
      this.add(start(parent.path), start(path), 'nesting');
      this.add(end(path), end(parent.path), 'nesting');
    }
    for (const condition of jobnet.children.filter(({ kind }) => kind === 'start-condition')) {
      for (const { name } of childrenOf(condition))
        this.add(
          end(childPath(childPath(rootPath, condition.name), name)),
          start(rootPath),
          'start-condition',
        );
    }
    const { connector, elsewhere } = orderControlOf(this.root, rootPath) ?? {};
    if (
      connector !== undefined &&
      (elsewhere || candidatesFor(this.root, resolvePath(connector)).length === 0)
    )
      this.openEnds.push({ path: rootPath, tie: 'connector', target: fullName(connector, elsewhere) });
  }

  private addTies({ path, unit }: PlacedUnit): void {
    for (const target of ('hold' in unit && unit.wait?.targets) || []) {
      for (const awaited of this.resolve(path, 'wait-condition', target))
        this.add(end(awaited), start(path), 'wait-condition');
    }
    if (unit.kind === 'connector' && unit.target !== undefined) {
      for (const target of this.resolve(path, 'connector', unit.target, unit.elsewhere)) {
        this.add(end(target), end(path), 'connector');
        if (orderControlOf(this.root, target)?.synchronous) this.add(start(path), start(target), 'connector');
      }
    }
    if (unit.kind === 'event-reception-job') {
      const id = unit.eventId?.basic;
      const senders = id === undefined ? [] : (this.senders.get(id) ?? []);
      for (const sender of senders) this.add(end(sender), end(path), 'event');
      // Any program may send it too.
      const target = id === undefined ? '*' : id.toString(16).toUpperCase().padStart(8, '0');
      this.openEnds.push({ path, tie: 'event', target });
    }
  }

  private resolve(path: UnitPath, tie: Tie, target: string, elsewhere?: OtherService): UnitPath[] {
    const found = elsewhere
      ? []
      : candidatesFor(this.root, resolvePath(target))
          .map((candidate) => candidate.path)
          .filter((each) => findUnit(this.root, each));
    if (found.length === 0) this.openEnds.push({ path, tie, target: fullName(target, elsewhere) });
    return found;
  }
}

export function fullName(name: string, elsewhere?: OtherService): string {
  return [elsewhere?.host, elsewhere?.service, name].filter((part) => part !== undefined).join(':');
}
