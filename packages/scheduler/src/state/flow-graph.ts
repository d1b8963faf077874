import {
  childPath,
  findCycle,
  isJobnet,
  type Jobnet,
  type Priority,
  type Unit,
  type UnitPath,
} from '@yakan/core-model';

/** A unit of a root jobnet, linked to its neighbours. */
export interface FlowNode {
  readonly path: UnitPath;
  readonly unit: Unit;
  readonly parent?: FlowNode;
  /** Without the start condition, which is not part of the flow. */
  readonly children: FlowNode[];
  /** What must end first: `inputs`, and the dependent units of the judgment jobs among them. */
  predecessors: FlowNode[];
  successors: FlowNode[];
  /** The predecessors that relations name, whose return codes it is told. */
  inputs: FlowNode[];
  /** The judgment job that it depends on. */
  judgedBy?: FlowNode;
  /** On a jobnet: names along a loop among its children. */
  cycle?: string[];
  /** The outermost remote jobnet that is, or holds, the unit. */
  remote?: FlowNode;
  /** `ex` and `pr`, its own or inherited. */
  readonly agent?: string;
  readonly priority?: Priority;
}

/** Parents come first, in the order of definition. */
export type FlowGraph = ReadonlyMap<UnitPath, FlowNode>;

const graphs = new WeakMap<Jobnet, Map<UnitPath, FlowGraph>>();

/** Built once for each definition, and shared by its runs. */
export function flowGraph(root: Jobnet, path: UnitPath): FlowGraph {
  const known = graphs.get(root)?.get(path);
  if (known) return known;
  const graph = new Map<UnitPath, FlowNode>();
  addNode(graph, root, path, undefined);
  graphs.set(root, new Map(graphs.get(root)).set(path, graph));
  return graph;
}

/** The node and all below it. */
export function* subtree(node: FlowNode): Generator<FlowNode> {
  yield node;
  for (const child of node.children) yield* subtree(child);
}

/** The enclosing jobnets, nearest first. */
export function* ancestors(node: FlowNode): Generator<FlowNode> {
  for (let above = node.parent; above; above = above.parent) yield above;
}

function addNode(
  graph: Map<UnitPath, FlowNode>,
  unit: Unit,
  path: UnitPath,
  parent: FlowNode | undefined,
): FlowNode {
  const own = 'hold' in unit ? unit : undefined;
  const node: FlowNode = {
    path,
    unit,
    parent,
    children: [],
    predecessors: [],
    successors: [],
    inputs: [],
    agent: own?.agent ?? parent?.agent,
    priority: own?.priority ?? parent?.priority,
  };
  node.remote = parent?.remote ?? (unit.kind === 'remote-jobnet' ? node : undefined);
  graph.set(path, node);
  if (isJobnet(unit)) {
    for (const child of unit.children) {
      if (child.kind !== 'start-condition')
        node.children.push(addNode(graph, child, childPath(path, child.name), node));
    }
    linkChildren(node, unit);
  }
  return node;
}

function linkChildren(node: FlowNode, jobnet: Jobnet): void {
  const byName = new Map(node.children.map((child) => [child.unit.name, child]));
  const dependents = new Map<FlowNode, FlowNode>();
  const edges = new Map<string, { from: string; to: string }>();
  const link = (from: FlowNode, to: FlowNode): boolean => {
    const key = `${from.unit.name}/${to.unit.name}`;
    if (edges.has(key)) return false;
    edges.set(key, { from: from.unit.name, to: to.unit.name });
    from.successors.push(to);
    to.predecessors.push(from);
    return true;
  };

  for (const relation of jobnet.relations) {
    const [from, to] = [byName.get(relation.from), byName.get(relation.to)];
    if (!from || !to || !link(from, to)) continue;
    to.inputs.push(from);
    if (relation.kind === 'conditional') {
      to.judgedBy = from;
      dependents.set(from, to);
    }
  }

  // A judgment job is an "if" without "else": what follows it also follows its dependent unit.
  for (const [judgment, first] of dependents) {
    const chain = new Set([first]);
    for (const dependent of chain) chain.add(dependents.get(dependent) ?? dependent);
    for (const next of [...judgment.successors]) {
      if (chain.has(next) || next.unit.recovery !== judgment.unit.recovery) continue;
      for (const dependent of chain)
        if (dependent.unit.recovery === next.unit.recovery) link(dependent, next);
    }
  }
  // Copies have none of the room that growing arrays keep in hand, which would be half of a graph's memory.
  for (const child of node.children) {
    child.predecessors = child.predecessors.slice();
    child.successors = child.successors.slice();
    child.inputs = child.inputs.slice();
  }
  node.cycle = findCycle([...edges.values()]);
}
