import {
  childPath,
  childrenOf,
  isJobnet,
  type Jobnet,
  parentPath,
  type Relation,
  type Unit,
  unitNotFound,
  type UnitPath,
  walkUnits,
} from '@yakan/core-model';
import { layOut, type Size } from '@yakan/definition-tools/diagram/lay-out.ts';
import { flowGraph, orderControlOf, type ServiceView } from '@yakan/scheduler';
import { z } from 'zod';
import { runOperation } from '../ledger/run-operation.ts';
import { unitPath } from '../operation/request-parts.ts';
import { rootOf } from './root-of.ts';

const BOX: Size = { width: 168, height: 52 };
/** Above the contents of a jobnet that is opened in place. */
const TITLE_HEIGHT = 40;

export interface MapUnit {
  readonly path: UnitPath;
  /** The `ty` code. */
  readonly type: string;
  readonly comment: string | null;
  /** How many units are directly in it. Null for what cannot hold any. */
  readonly holds: number | null;
  readonly wait: { readonly method: 'and' | 'or'; readonly targets: readonly string[] } | null;
  /** A connector's target, or a root jobnet's connector. `service` and `host` are null for this one. */
  readonly connection: {
    readonly path: string;
    readonly service: string | null;
    readonly host: string | null;
  } | null;
}

/** In pixels from the top left corner of the map. */
export interface MapBox extends MapUnit {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** It is a frame, and the boxes of its contents follow it. */
  readonly isOpen: boolean;
}

export interface MapLine {
  readonly from: UnitPath;
  readonly to: UnitPath;
  readonly kind: Relation['kind'];
  readonly points: readonly { readonly x: number; readonly y: number }[];
}

export interface JobnetMap extends MapUnit {
  readonly root: UnitPath;
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly MapBox[];
  readonly lines: readonly MapLine[];
  /** Order that no line shows: what follows a judgment job also follows its dependent unit. */
  readonly implied: readonly { readonly from: UnitPath; readonly to: UnitPath }[];
  /** The other units below the root jobnet, for searching. */
  readonly undrawn: readonly { readonly path: UnitPath; readonly comment: string | null }[];
}

/** The map of the jobnet that is or holds `unit`, without statuses: as a run knows it, or as it is defined. */
export const showMap = runOperation(
  { name: 'console/map', need: 'view' },
  {
    unit: unitPath,
    execId: z.string().optional(),
    open: z.array(unitPath).or(z.literal('all')).default([]).describe('Nested jobnets to open in place.'),
    automatic: z.boolean().default(false).describe("Ignore the definition's icon positions."),
  },
  async ({ service }, { unit: asked, execId, open, automatic }): Promise<JobnetMap> => {
    const { root, jobnet, control } = await service.read((view) => subject(view, asked, execId));
    // Units never change, so the work is done outside the service's turn.
    const units = new Map([...walkUnits(jobnet, root)].map(({ path, unit }) => [path, unit]));
    const found = units.get(asked);
    const path = found && 'children' in found ? asked : parentPath(asked);
    const unit = found && units.get(path);
    if (!unit) throw unitNotFound(asked);

    const opened = new Set(open === 'all' ? units.keys() : open);
    const { place, ...size } = arrange(unit, path, opened, automatic);
    const parts: Parts = { boxes: [], lines: [] };
    place(parts, 0, 0);
    const drawn = new Set([root, ...parts.boxes.map((box) => box.path)]);
    return {
      ...describe(unit, path),
      ...(path === root && { connection: connection(control?.connector, control?.elsewhere) }),
      root,
      ...size,
      ...parts,
      implied: [...flowGraph(jobnet, root).values()]
        .filter((node) => drawn.has(node.path) && node.predecessors.length > node.inputs.length)
        .flatMap(({ path: to, predecessors, inputs }) =>
          predecessors.filter((before) => !inputs.includes(before)).map(({ path: from }) => ({ from, to })),
        ),
      undrawn: [...units]
        .filter(([other]) => !drawn.has(other))
        .map(([other, { comment }]) => ({ path: other, comment: comment ?? null })),
    };
  },
);

interface Subject {
  readonly root: UnitPath;
  readonly jobnet: Jobnet;
  readonly control: ReturnType<typeof orderControlOf>;
}

function subject(view: ServiceView, unit: UnitPath, execId: string | undefined): Subject {
  const root = execId === undefined ? rootOf(view, unit) : view.run(execId).path;
  const jobnet = execId === undefined ? view.jobnet(root) : view.jobnetOf(execId);
  return { root, jobnet, control: orderControlOf(view.definitions, root) };
}

interface Parts {
  readonly boxes: MapBox[];
  readonly lines: MapLine[];
}

interface Arranged extends Size {
  readonly place: (parts: Parts, left: number, top: number) => void;
}

/** Sizes are found from the inside out, and places from the outside in. */
function arrange(parent: Unit, path: UnitPath, opened: ReadonlySet<UnitPath>, automatic: boolean): Arranged {
  const children = new Map(childrenOf(parent).map((child) => [child.name, child]));
  const insides = new Map<string, Arranged>();
  for (const [name, child] of children) {
    if (childrenOf(child).length > 0 && opened.has(childPath(path, name)))
      insides.set(name, arrange(child, childPath(path, name), opened, automatic));
  }
  const sizeOf = ({ name }: Unit): Size => {
    const inside = insides.get(name);
    return inside ? { width: inside.width, height: inside.height + TITLE_HEIGHT } : BOX;
  };
  const layout = layOut(parent, { automatic, sizeOf });
  return {
    width: layout.width,
    height: layout.height,
    place(parts, left, top) {
      for (const { from, to, kind, points } of layout.lines) {
        const moved = points.map(({ x, y }) => ({ x: x + left, y: y + top }));
        parts.lines.push({ from: childPath(path, from), to: childPath(path, to), kind, points: moved });
      }
      for (const { name, width, height, ...box } of layout.boxes) {
        const [child, inside, x, y] = [children.get(name), insides.get(name), box.x + left, box.y + top];
        if (!child) continue;
        parts.boxes.push({
          ...describe(child, childPath(path, name)),
          x,
          y,
          width,
          height,
          isOpen: !!inside,
        });
        inside?.place(parts, x, y + TITLE_HEIGHT);
      }
    },
  };
}

function describe(unit: Unit, path: UnitPath): MapUnit {
  const wait = 'hold' in unit ? unit.wait : undefined;
  return {
    path,
    type: unit.type,
    comment: unit.comment ?? null,
    holds: isJobnet(unit) || unit.kind === 'start-condition' ? unit.children.length : null,
    wait: wait ? { method: wait.method, targets: wait.targets } : null,
    connection: unit.kind === 'connector' ? connection(unit.target, unit.elsewhere) : null,
  };
}

function connection(
  path: string | undefined,
  { service, host }: { readonly service?: string; readonly host?: string } = {},
): MapUnit['connection'] {
  return path ? { path, service: service ?? null, host: host ?? null } : null;
}
