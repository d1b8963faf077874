import {
  childPath,
  childrenOf,
  isJobnet,
  isProgramJob,
  jobEvent,
  type Jobnet,
  type Jp1User,
  lineage,
  macroNames,
  type Message,
  type PlacedUnit,
  type Unit,
  type UnitPath,
  whyNotSendable,
  YakanError,
} from '@yakan/core-model';
import type { Task } from '@yakan/protocol/agent/protocol.ts';
import { isEventJob, watchOrder } from '../engine/events/event-jobs.ts';
import { destinationOf, NEEDS_ONE_SOURCE, taskOf } from '../engine/jobs/start-job.ts';
import { whyNoQueue } from '../engine/queues/enqueue.ts';
import { checkConnectorUse } from '../engine/registration/registrable.ts';
import { orFault } from '../engine/registration/timetable.ts';
import { type FlowGraph, flowGraph, type FlowNode } from '../state/flow-graph.ts';
import type { Destination } from '../state/service-state.ts';
import type { ServiceView } from '../state/service-view.ts';
import { examineTies, type Ties } from './examine-ties.ts';
import type { Obstacle } from './obstacle.ts';
import { waitCycles } from './wait-cycles.ts';

export interface Examination extends PlacedUnit, Ties {
  /** The root jobnet that is, or holds, the unit. */
  readonly root?: UnitPath;
  /** The manager that runs it, if it is in a remote jobnet. */
  readonly peer?: string;
  /** What a run would dispatch. Macro variables are as they were written. */
  readonly work?: { readonly destination: Destination; readonly task: Task };
}

interface Surroundings {
  readonly root?: UnitPath;
  readonly graph?: FlowGraph;
  /** The nearest unit of the flow, which the jobs of a start condition are not. */
  readonly node?: FlowNode;
}

type Registrant = Omit<Jp1User, 'host'>;

/**
 * What the engine's rules make of some units and all below them, without running any. `user` stands for
 * the one who registers them.
 */
export function examineUnits(view: ServiceView, tops: readonly UnitPath[], user: Registrant): Examination[] {
  const all: Examination[] = [];
  const visit = (placed: PlacedUnit, above: Surroundings): void => {
    const around = enter(above, placed);
    const { root, node } = around;
    const ties = examineTies(view, placed);
    const work = root === undefined ? undefined : workOf(view, placed.unit, node, user);
    ties.obstacles.push(...ownObstacles(view, placed, around, work?.destination));
    const remote = node?.remote?.unit;
    const peer = remote && isJobnet(remote) ? (remote.remoteManager ?? '') : undefined;
    all.push({ ...placed, ...ties, root, peer, work });
    for (const unit of childrenOf(placed.unit))
      visit({ path: childPath(placed.path, unit.name), unit }, around);
  };
  for (const top of tops) {
    const line = lineage(view.definitions, top) ?? [];
    const last = line.pop();
    if (last) visit(last, line.reduce(enter, {}));
  }

  if (all.some(({ reliesOn }) => reliesOn.length > 0)) {
    const cycles = waitCycles(view.definitions);
    for (const { path, obstacles } of all) {
      const cycle = cycles.get(path);
      if (cycle) obstacles.push(cycle);
    }
  }
  return all;
}

function enter(above: Surroundings, { path, unit }: PlacedUnit): Surroundings {
  const graph = above.graph ?? (isJobnet(unit) ? flowGraph(unit, path) : undefined);
  return graph ? { root: above.root ?? path, graph, node: graph.get(path) ?? above.node } : above;
}

function workOf(
  { rules, now }: ServiceView,
  unit: Unit,
  node: FlowNode | undefined,
  registrant: Registrant,
): Examination['work'] {
  const owner = 'runAs' in unit && unit.runAs === 'owner' ? unit.source.owner : '';
  const user = { ...registrant, name: owner || registrant.name, host: rules.hostName };
  const agent = ('hold' in unit ? unit.agent : undefined) ?? node?.agent;
  if (isEventJob(unit))
    return watchOrder(unit, agent, {
      repeats: false,
      since: now,
      dialect: rules.patternDialect,
      user,
      macros: {},
    });
  if (unit.kind === 'judgment-job' && unit.judgment.kind === 'file')
    return {
      destination: { kind: 'manager' },
      task: { kind: 'file-test', file: unit.judgment.file, user, macros: {} },
    };
  if (!isProgramJob(unit)) return undefined;

  const priority = node?.priority ?? rules.defaultPriority;
  const destination: Destination =
    unit.kind === 'queue-job'
      ? { kind: 'queue', name: unit.queue ?? '', host: unit.queueHost || undefined, priority, queuedAt: now }
      : destinationOf({ agent }, unit, {});
  return { destination, task: { ...taskOf(unit, user, {}), priority, variables: {} } };
}

function ownObstacles(
  view: ServiceView,
  { path, unit }: PlacedUnit,
  { root, node }: Surroundings,
  destination: Destination | undefined,
): Obstacle[] {
  if (!node) return [];
  if (isJobnet(unit)) return jobnetObstacles(unit, node, path === root);
  const cannotStart = (reason: Message | undefined): Obstacle[] =>
    reason ? [{ code: 'cannot-start', reason }] : [];
  // A macro variable has its value only in a run.
  const isKnown = (text = ''): boolean => macroNames(text).length === 0;
  if (destination?.kind === 'queue' && !node.remote && isKnown(destination.host)) {
    const obstacles = cannotStart(whyNoQueue(destination, view.rules.hostName));
    return obstacles.map(({ reason }) => ({ code: 'bad-queue', key: 'qm', reason }));
  }
  if (unit.kind === 'event-sending-job') {
    const attributes = unit.attributes.filter(({ name }) => isKnown(name));
    return cannotStart(whyNotSendable(jobEvent({ ...unit, attributes }, {}, {}).content));
  }
  if (unit.kind !== 'passing-information-job') return [];
  const [source, another] = node.inputs;
  const makesNoAttempt = !source || isJobnet(source.unit) || source.unit.kind === 'connector';
  return cannotStart(makesNoAttempt || another ? NEEDS_ONE_SOURCE : undefined);
}

function jobnetObstacles(jobnet: Jobnet, { path, cycle }: FlowNode, isRoot: boolean): Obstacle[] {
  const obstacles: Obstacle[] = [];
  if (cycle) {
    const loop = cycle.join(' -> ');
    const reason = { en: `its relations form a loop: ${loop}`, ja: `関連がループしています: ${loop}` };
    obstacles.push({ code: 'relation-cycle', key: 'ar', reason });
  }
  const refusal = isRoot ? orFault(() => checkConnectorUse(jobnet, path)) : undefined;
  if (refusal instanceof YakanError) obstacles.push({ code: 'cannot-register', reason: refusal.text });
  return obstacles;
}
