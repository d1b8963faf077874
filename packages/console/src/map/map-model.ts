import { grouped, parentPath, type UnitPath } from '@yakan/core-model';
import type { Response } from '../api/call.ts';

export type JobnetMap = Response<'console/map'>;
export type MapBox = JobnetMap['boxes'][number];
export type MapLine = JobnetMap['lines'][number];
export type Result = Response<'console/results'>['units'][number];
export type Results = ReadonlyMap<UnitPath, Result>;

export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export type Way = 'upstream' | 'downstream';
export type Direction = 'left' | 'right' | 'up' | 'down';

/** What is worked out once for a map, whatever becomes of its statuses. */
export interface MapModel extends JobnetMap {
  readonly byPath: ReadonlyMap<UnitPath, MapBox>;
  /** By relations, and by wait conditions within the map. */
  readonly neighbours: Record<Way, ReadonlyMap<UnitPath, readonly UnitPath[]>>;
  readonly contents: ReadonlyMap<UnitPath, readonly UnitPath[]>;
}

/** The height of the title of an open jobnet, which is the part of it that stands for it. */
const HEAD_PX = 52;

export function modelOf(map: JobnetMap): MapModel {
  const byPath = new Map(map.boxes.map((box) => [box.path, box]));
  const waits = map.boxes.flatMap(({ path, wait }) =>
    (wait?.targets ?? []).filter((from) => byPath.has(from)).map((from) => ({ from, to: path })),
  );
  const links = [...map.lines, ...map.implied, ...waits];
  return {
    ...map,
    byPath,
    neighbours: {
      upstream: grouped(links.map(({ from, to }) => [to, from])),
      downstream: grouped(links.map(({ from, to }) => [from, to])),
    },
    contents: grouped(map.boxes.map(({ path }) => [parentPath(path), path])),
  };
}

/**
 * Where an arrow key leads. Left and right follow a relation, and where there is none leave an open jobnet or go
 * to the nearest unit on that side. Up and down go to the nearest, so every unit can be reached.
 */
export function moveFrom(model: MapModel, from: MapBox, direction: Direction): MapBox | undefined {
  const isLevel = direction === 'left' || direction === 'right';
  const sign = direction === 'left' || direction === 'up' ? -1 : 1;
  const ahead = (box: MapBox): number => sign * (isLevel ? box.x - from.x : box.y - from.y);
  const aside = (box: MapBox): number => Math.abs(isLevel ? box.y - from.y : box.x - from.x);
  const nearest = (boxes: readonly MapBox[]): MapBox | undefined => {
    const cost = (box: MapBox): number => Math.abs(ahead(box)) + 4 * aside(box);
    return boxes.reduce<MapBox | undefined>(
      (best, box) => (best && cost(best) <= cost(box) ? best : box),
      undefined,
    );
  };
  const boxesOf = (paths: readonly UnitPath[] = []): MapBox[] =>
    paths.flatMap((path) => model.byPath.get(path) ?? []);
  const siblings = (): MapBox[] =>
    boxesOf(model.contents.get(parentPath(from.path))).filter((box) => ahead(box) > 0);
  const frame = model.byPath.get(parentPath(from.path));
  if (!isLevel) {
    const inside = direction === 'down' ? nearest(boxesOf(model.contents.get(from.path))) : undefined;
    return inside ?? nearest(siblings()) ?? (direction === 'up' ? frame : frame && below(model, frame));
  }
  const related = nearest(boxesOf(model.neighbours[sign < 0 ? 'upstream' : 'downstream'].get(from.path)));
  return related ?? (frame && moveFrom(model, frame, direction)) ?? nearest(siblings());
}

function below(model: MapModel, frame: MapBox): MapBox | undefined {
  const contents = new Map(model.contents).set(frame.path, []);
  return moveFrom({ ...model, contents }, frame, 'down');
}

export function headOf({ x, y, width }: MapBox): Area {
  return { x, y, width: Math.min(width, 6 * HEAD_PX), height: HEAD_PX };
}

export function overlaps(a: Area, b: Area): boolean {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;
}

/** The unit under a point. The inside of an open jobnet is background. */
export function boxAt({ boxes }: MapModel, x: number, y: number): MapBox | undefined {
  const point = { x, y, width: 0, height: 0 };
  return boxes.findLast((box) => overlaps({ ...box, height: HEAD_PX }, point));
}
