import type { UnitPath } from '@yakan/core-model';
import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffectEvent,
  useId,
  useLayoutEffect,
  useMemo,
} from 'react';
import { Button } from '../parts/button.tsx';
import { toneOf } from '../parts/status.tsx';
import { useSay } from '../words/language.ts';
import { useTimes } from '../words/times.ts';
import type { Highlight } from './highlight.ts';
import { Lines, Sketch } from './map-layers.tsx';
import {
  boxAt,
  type Direction,
  headOf,
  type MapBox,
  type MapModel,
  moveFrom,
  overlaps,
  type Results,
} from './map-model.ts';
import { MapNode } from './map-node.tsx';
import { useViewport } from './use-viewport.ts';

/** With more in sight than this, names are too small to read and the units are sketched. */
const MOST_NODES = 250;
const ZOOM_STEP = 1.4;

const ARROWS: Partial<Record<string, Direction>> = {
  ArrowLeft: 'left',
  ArrowRight: 'right',
  ArrowUp: 'up',
  ArrowDown: 'down',
};

export interface MapActions {
  readonly select: (path: UnitPath | undefined) => void;
  readonly enter: (box: MapBox) => void;
  readonly leave: () => void;
  readonly fold: (box: MapBox) => void;

  readonly menu: (path: UnitPath, rect: DOMRect, opener: Element) => void;
}

interface CanvasProps {
  readonly model: MapModel;
  readonly results: Results | undefined;
  readonly selected: MapBox | undefined;
  readonly highlight: Highlight;
  readonly actions: MapActions;
}

/** The focus stays on the canvas, since the unit that has it may be panned out of the page. */
export function MapCanvas({ model, results, selected, highlight, actions }: CanvasProps): ReactNode {
  const say = useSay();
  const times = useTimes();
  const id = useId();
  const idOf = ({ x, y }: MapBox): string => `${id}${x}-${y}`;
  const { frame, sheet, sight, viewport } = useViewport(model.width, model.height);
  const seen = useMemo(() => model.boxes.filter((box) => sight && overlaps(box, sight)), [model, sight]);
  const isSketch = seen.length > MOST_NODES;
  const nodes = isSketch ? [] : [...seen];
  if (selected && !nodes.includes(selected)) nodes.unshift(selected);

  const firstToSee = (): MapBox | undefined => {
    const inTone = (tone: string): MapBox | undefined =>
      model.boxes.find(({ path }) => toneOf(results?.get(path)?.status ?? 'no plan') === tone);
    return selected ?? inTone('abnormal') ?? inTone('held') ?? inTone('running') ?? model.boxes[0];
  };
  const begin = useEffectEvent(() => {
    const box = firstToSee();
    if (box) viewport.begin(headOf(box));
  });
  const reveal = useEffectEvent(() => {
    if (selected) viewport.reveal(headOf(selected));
  });
  useLayoutEffect(() => begin(), [model.path, viewport]);
  useLayoutEffect(() => reveal(), [selected?.path]);

  const under = ({ clientX, clientY }: MouseEvent): MapBox | undefined =>
    boxAt(model, ...viewport.toMap(clientX, clientY));
  const isOnFold = ({ target }: MouseEvent): boolean =>
    target instanceof Element && !!target.closest('.map-fold');

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = ARROWS[event.key];
    const keys: Partial<Record<string, () => void>> = {
      Enter: () => selected && actions.enter(selected),
      ' ': () => selected && actions.fold(selected),
      Backspace: actions.leave,
      Escape: () => actions.select(undefined),
      '+': () => viewport.zoomBy(ZOOM_STEP),
      '=': () => viewport.zoomBy(ZOOM_STEP),
      '-': () => viewport.zoomBy(1 / ZOOM_STEP),
      '0': viewport.fit,
      ContextMenu() {
        if (selected) viewport.reveal(headOf(selected));
        const { left, top } = event.currentTarget.getBoundingClientRect();
        const rect = selected ? viewport.toWindow(headOf(selected)) : new DOMRect(left, top);
        actions.menu(selected?.path ?? model.path, rect, event.currentTarget);
      },
    };
    const act = keys[event.key === 'F10' && event.shiftKey ? 'ContextMenu' : event.key];
    if (direction)
      actions.select((selected ? (moveFrom(model, selected, direction) ?? selected) : firstToSee())?.path);
    if (act ?? direction) event.preventDefault();
    act?.();
  };

  return (
    <div className="map-room">
      <div
        ref={frame}
        className="map-frame"
        role="listbox"
        tabIndex={0}
        aria-label={say({ en: `Map of ${model.path}`, ja: `${model.path} のマップ` })}
        aria-activedescendant={selected && idOf(selected)}
        onKeyDown={onKeyDown}
        onClick={(event) => {
          // The first click of two may have moved the map, to bring its unit into sight.
          if (event.detail > 1) return;
          const box = under(event);
          if (box && isOnFold(event)) actions.fold(box);
          else actions.select(box?.path);
        }}
        onDoubleClick={(event) => {
          if (selected && !isOnFold(event)) actions.enter(selected);
        }}
        onContextMenu={(event) => {
          event.preventDefault();
          const path = under(event)?.path;
          actions.select(path);
          actions.menu(path ?? model.path, new DOMRect(event.clientX, event.clientY), event.currentTarget);
        }}
      >
        <div ref={sheet} className="map-sheet" data-sketch={isSketch || undefined}>
          {sight && <Lines lines={model.lines} sight={sight} isSketch={isSketch} isLit={highlight.isLit} />}
          {sight && isSketch && (
            <Sketch boxes={seen} sight={sight} results={results} emphasisOf={highlight.emphasisOf} />
          )}
          {nodes.map((box) => (
            <MapNode
              key={box.path}
              id={idOf(box)}
              box={box}
              result={results?.get(box.path)}
              emphasis={highlight.emphasisOf(box.path)}
              times={times}
            />
          ))}
        </div>
      </div>
      <div className="map-zoom card">
        <Button
          look="quiet"
          icon={ZoomOut}
          label={say({ en: 'Zoom out (−)', ja: '縮小（−）' })}
          onClick={() => viewport.zoomBy(1 / ZOOM_STEP)}
        />
        <Button
          look="quiet"
          icon={ZoomIn}
          label={say({ en: 'Zoom in (+)', ja: '拡大（+）' })}
          onClick={() => viewport.zoomBy(ZOOM_STEP)}
        />
        <Button
          look="quiet"
          icon={Maximize}
          label={say({ en: 'Fit (0)', ja: '全体を表示（0）' })}
          onClick={viewport.fit}
        />
      </div>
    </div>
  );
}
