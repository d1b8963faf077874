import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform, zoomTransform } from 'd3-zoom';
import { type RefObject, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { Area } from './map-model.ts';

const MOST_SCALE = 2;
/** From here names can be read. */
const READABLE_SCALE = 0.5;
const MARGIN_PX = 24;
/** What is drawn reaches up to this far beyond the edges, and changes only when the view has moved that far. */
const TILE_PX = 200;

/** What is to be drawn. It changes in steps, so most frames of a pan or a zoom only move what is there. */
export interface Sight extends Area {
  /** The scale, to within a third. */
  readonly scale: number;
}

export interface Viewport {
  readonly zoomBy: (factor: number) => void;
  readonly fit: () => void;
  /** The whole map if it can then be read, and otherwise the part around this area. */
  readonly begin: (area: Area) => void;
  /** Moves only if the area is out of sight or too small to read. */
  readonly reveal: (area: Area) => void;
  readonly toMap: (clientX: number, clientY: number) => [x: number, y: number];
  readonly toWindow: (area: Area) => DOMRect;
}

interface Viewing {
  readonly frame: RefObject<HTMLDivElement | null>;
  readonly sheet: RefObject<HTMLDivElement | null>;
  readonly sight: Sight | undefined;
  readonly viewport: Viewport;
}

/** Dragging, the wheel and pinching move a sheet of this size within its frame, without rendering anything. */
export function useViewport(width: number, height: number): Viewing {
  const frame = useRef<HTMLDivElement>(null);
  const sheet = useRef<HTMLDivElement>(null);
  const [sight, setSight] = useState<Sight>();
  const [behaviour] = useState(() => zoom<HTMLDivElement, unknown>().clickDistance(4));

  useLayoutEffect(() => {
    const [outer, inner] = [frame.current, sheet.current];
    if (!outer || !inner) return;
    let size = outer.getBoundingClientRect();
    const show = (transform: ZoomTransform): void => {
      inner.style.transform = `translate(${transform.x}px, ${transform.y}px) scale(${transform.k})`;
      const next = sightOf(transform, size);
      setSight((last) => (JSON.stringify(last) === JSON.stringify(next) ? last : next));
    };
    const measure = (): void => {
      size = outer.getBoundingClientRect();
      behaviour.scaleExtent([Math.min(READABLE_SCALE, fitted(size, width, height).k) / 2, MOST_SCALE]);
      show(zoomTransform(outer));
    };
    behaviour
      .on('zoom', ({ transform }: D3ZoomEvent<HTMLDivElement, unknown>) => show(transform))
      .on('start end', ({ type }: D3ZoomEvent<HTMLDivElement, unknown>) =>
        outer.toggleAttribute('data-moving', type === 'start'),
      );
    select(outer).call(behaviour).on('dblclick.zoom', null);
    const observer = new ResizeObserver(measure);
    observer.observe(outer);
    return () => observer.disconnect();
  }, [behaviour, width, height]);

  const viewport = useMemo((): Viewport => {
    const size = (): DOMRect => frame.current?.getBoundingClientRect() ?? new DOMRect();
    const now = (): ZoomTransform => (frame.current ? zoomTransform(frame.current) : zoomIdentity);
    const moveTo = (to: ZoomTransform): void => {
      if (frame.current) behaviour.transform(select(frame.current), to);
    };
    const centreOn = (area: Area, scale: number): void => {
      const offset = (room: number, whole: number, middle: number): number =>
        whole * scale < room
          ? (room - whole * scale) / 2
          : Math.min(MARGIN_PX, Math.max(room - whole * scale - MARGIN_PX, room / 2 - middle * scale));
      const x = offset(size().width, width, area.x + area.width / 2);
      moveTo(zoomIdentity.translate(x, offset(size().height, height, area.y + area.height / 2)).scale(scale));
    };
    const fit = (): void => moveTo(fitted(size(), width, height));
    const toWindow: Viewport['toWindow'] = (area) => {
      const [{ left, top }, { k, x, y }] = [size(), now()];
      return new DOMRect(left + x + area.x * k, top + y + area.y * k, area.width * k, area.height * k);
    };
    return {
      fit,
      toWindow,
      zoomBy(factor) {
        if (frame.current) behaviour.scaleBy(select(frame.current), factor);
      },
      begin: (area) => (fitted(size(), width, height).k >= READABLE_SCALE ? fit() : centreOn(area, 0.8)),
      reveal(area) {
        const [{ left, right, top, bottom }, room, { k }] = [toWindow(area), size(), now()];
        if (k < READABLE_SCALE) centreOn(area, 0.8);
        else if (left < room.left || right > room.right || top < room.top || bottom > room.bottom)
          centreOn(area, k);
      },
      toMap: (clientX, clientY) => now().invert([clientX - size().left, clientY - size().top]),
    };
  }, [behaviour, width, height]);
  return { frame, sheet, sight, viewport };
}

function fitted(room: DOMRect, width: number, height: number): ZoomTransform {
  const scale = Math.min(
    1,
    Math.max(1, room.width - MARGIN_PX) / width,
    Math.max(1, room.height - MARGIN_PX) / height,
  );
  return zoomIdentity
    .translate((room.width - width * scale) / 2, (room.height - height * scale) / 2)
    .scale(scale);
}

function sightOf({ x, y, k }: ZoomTransform, room: DOMRect): Sight {
  const scale = 2 ** (Math.round(Math.log2(k) * 2) / 2);
  const tile = TILE_PX / scale;
  const [left, top] = [Math.floor(-x / k / tile), Math.floor(-y / k / tile)];
  const [right, bottom] = [Math.ceil((room.width - x) / k / tile), Math.ceil((room.height - y) / k / tile)];
  return {
    x: left * tile,
    y: top * tile,
    width: (right - left) * tile,
    height: (bottom - top) * tile,
    scale,
  };
}
